import { spawnSync } from 'node:child_process';

const works = (command, ...args) => spawnSync(command, args).status === 0;

/** Other programs that read what we write. Each is undefined where it is not installed. */
export const PROGRAMS = {
  octave: ['octave-cli', 'octave'].find((command) => works(command, '--version')),
  python: ['python3', '/usr/bin/python3', 'python'].find((command) =>
    works(command, '-c', 'import scipy'),
  ),
  gcc: ['gcc', 'cc'].find((command) => works(command, '--version')),
};

export function output(folder, command, ...args) {
  const env = { ...process.env, OPENBLAS_NUM_THREADS: '1' };
  const run = spawnSync(command, args, { cwd: folder, encoding: 'utf8', env });
  if (run.status !== 0) throw new Error(`${command} failed: ${run.stderr}`);
  return run.stdout;
}
