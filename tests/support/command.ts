// Runs the built command line, as a user would.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, onTestFinished } from 'vitest';

export const ROOT = join(import.meta.dirname, '../..');
const BUILT = join(ROOT, 'dist/cli/sigmapad.js');

export function sigmapad(args, { command = BUILT, ...options } = {}) {
  const run = spawnSync(process.execPath, [command, ...args], {
    encoding: 'utf8',
    timeout: 120_000,
    ...options,
  });
  return {
    exit: run.status,
    stdout: run.stdout,
    stderr: run.stderr,
    json: () => JSON.parse(run.stdout),
  };
}

/** Serves on a free port until the test ends, and returns the address. */
export async function serve(args = [], command = BUILT) {
  const server = spawn(process.execPath, [command, '--port', '0', ...args]);
  onTestFinished(() => server.kill());
  const [said] = await Promise.race([once(server.stdout, 'data'), once(server.stderr, 'data')]);
  const address = /http:\S+/.exec(said);
  if (!address) throw new Error(String(said));
  return new URL(address[0]);
}

/** A folder outside the checkout, for the tests of one file. `write` returns the file's path. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'sigmapad-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  function write(name, content) {
    writeFileSync(join(folder, name), content);
    return join(folder, name);
  }
  return { folder, write };
}
