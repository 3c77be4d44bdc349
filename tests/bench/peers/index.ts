// The programs that we are measured against. Each time is in ms, and NaN if the peer is missing.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { skip } from '../report.ts';
import { bestOf, run } from '../timing.ts';

export const SCRATCH = mkdtempSync(join(tmpdir(), 'sigmapad-bench-'));
process.on('exit', () => rmSync(SCRATCH, { recursive: true }));

const CVXOPT_SECONDS = 20;
const script = (name) => resolve('tests/bench/peers', name);
const succeeds = (command, args) => run(command, args).status === 0;
const findPython = (module) =>
  ['python3', '/usr/bin/python3'].find((python) => succeeds(python, ['-c', `import ${module}`]));

const PROBES = {
  CSDP: () => !run('csdp', []).error && 'csdp',
  SDPA: () => !run('sdpa', []).error && 'sdpa',
  CVXOPT: () => findPython('cvxopt'),
  SciPy: () => findPython('scipy'),
  Octave: () => succeeds('octave', ['-q', '--eval', 'pkg load control']) && 'octave',
};
const commands = new Map();

/** The peer's command. If it is not installed, that is said once. */
function commandOf(peer) {
  if (!commands.has(peer)) {
    commands.set(peer, PROBES[peer]());
    if (!commands.get(peer)) skip(peer, 'it is not installed');
  }
  return commands.get(peer);
}

export const probe = (...peers) => peers.forEach(commandOf);

/** CSDP prints no times, so a run of no iterations, which only reads the file, is subtracted. */
export function csdp(file) {
  if (!commandOf('CSDP')) return { ms: NaN };
  const parameters = join(SCRATCH, 'param.csdp');
  let output = '';
  const whole = () => {
    const result = run('csdp', [resolve(file)], { cwd: SCRATCH });
    output = result.stdout;
    return result.ms;
  };
  const all = bestOf(whole, { least: 2, seconds: 0.4 });
  const cost = Number(/Primal objective value: (\S+)/.exec(output)?.[1]);
  writeFileSync(parameters, 'maxiter=0\n');
  const reading = bestOf(whole, { least: 2, seconds: 0.2 });
  rmSync(parameters);
  return { ms: all - reading, cost };
}

/** `ms` is its own figure for its main loop, and `whole` the time of the process. */
export function sdpa(file) {
  if (!commandOf('SDPA')) return { ms: NaN, whole: NaN };
  const out = join(SCRATCH, 'sdpa.out');
  let whole = Infinity;
  const ms = bestOf(() => {
    whole = Math.min(whole, run('sdpa', ['-ds', file, '-o', out, '-numThreads', '1']).ms);
    return 1000 * Number(/main loop time = (\S+)/.exec(readFileSync(out, 'utf8'))[1]);
  });
  return { ms, whole };
}

/** Infinity if it takes too long. */
export function cvxopt(file) {
  if (!commandOf('CVXOPT')) return NaN;
  const timeout = 1000 * CVXOPT_SECONDS;
  const result = run(commandOf('CVXOPT'), [script('cvxopt_sdpa.py'), file], { timeout });
  return result.error ? Infinity : Number(result.stdout);
}

/** The times of the dense routines, by name, on the matrices in a folder. */
export function dense(peer, folder) {
  const command = commandOf(peer);
  if (!command) return {};
  const args = peer === 'Octave' ? ['-q', script('dense.m')] : [script('dense.py')];
  return JSON.parse(run(command, args, { cwd: folder }).stdout);
}

/** The time of each case under the Python programs in a folder, by file. */
export function references(folder, files) {
  if (!commandOf('CVXOPT')) return {};
  return JSON.parse(
    run(commandOf('CVXOPT'), ['-B', script('references.py'), folder, ...files]).stdout,
  );
}
