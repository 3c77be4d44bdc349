import { join } from 'node:path';
import { expect, test } from 'vitest';
import { describeProgress } from '../../cli/progress.ts';
import { ROOT, scratchFolder, sigmapad } from '../support/command.ts';

const { folder, write } = scratchFolder();
const FIXTURE = join(ROOT, 'tests/fixtures/format-1/notebook.md');
const notebookOf = (...cells) => cells.map((cell) => `~~~sigmapad\n${cell}\n~~~\n`).join('\n');

function run(name, content, ...args) {
  write(name, content);
  return sigmapad(['run', name, ...args], { cwd: folder });
}

test('runs every cell, held ones too, and prints the values alone', () => {
  const { exit, json, stderr } = sigmapad(['run', FIXTURE, '--json']);
  expect([exit, json(), stderr]).toEqual([0, { values: { a: 3, K: 8 }, errors: [] }, '']);
});

test('a script is one cell, whose printed text stays out of the JSON', () => {
  const { exit, json } = run(
    'A.M',
    'x = [1 Inf; NaN 2]\r\ndisp(x)\r\n%%\r\noops\r\ny = 1',
    '--json',
  );
  expect(exit).toBe(1);
  expect(json().values).toEqual({
    x: [
      [1, 'Infinity'],
      ['NaN', 2],
    ],
  });
  expect(json().errors).toEqual([{ line: 4, message: expect.stringContaining('oops') }]);
});

test('the summary shows outputs, errors at their lines, and what was not run', () => {
  const cells = ['A = [1 2.5; -30 1e-7]\ns.k = 1 + 2i', 'error("No good.")\nb = 1', 'c = b'];
  const { exit, stdout } = run('broken.md', notebookOf(...cells));
  expect(exit).toBe(1);
  expect(stdout).toBe(`A =
    1   2.5
  -30  1e-7
s =
  k = 1 + 2i

broken.md:7: error: No good.

broken.md:12: not run, since the cell at line 7 failed before it assigned b

2 of 3 cells run, 1 error.
`);
});

test('--set replaces a slider, and all that is computed from it follows', () => {
  const { json } = sigmapad(['run', '--json', '--set', 'a=1 - 1', FIXTURE]);
  expect(json().values).toEqual({ a: 0, K: 4 });
});

test('--set keeps line numbers and later assignments, and may supply a missing name', () => {
  const script = 'A = [1\n2\n3]; A = 2 * A;\nb = A + extra;\noops';
  const { json } = run('set.m', script, '--json', '--set', 'A=5; % five', '--set', 'extra = 1');
  expect(json()).toMatchObject({ values: { A: 10, b: 11 }, errors: [{ line: 5 }] });
});

test.each([
  ['gain = 1', ['--set', 'gian=2'], /no such variable/],
  ['gain = 1', ['--set', 'gain'], /name=expression/],
  ['gain = 1', ['--set', 'gain=[1'], /Cannot set gain/],
  ['gain = 1', ['--set', 'gain=1; b=2'], /one expression/],
  ['for k = 1:2, end', ['--set', 'k=1'], /no plain/],
  ['gain = 1', ['--fast'], /unknown option/],
])('%s with %j is bad usage, in JSON', (script, args, message) => {
  const { exit, json } = run('usage.m', script, '--json', ...args);
  expect([exit, json().values]).toEqual([2, {}]);
  expect(json().errors[0].message).toMatch(message);
});

test.each([
  ['---\nsigmapad: 7\n---\n', /format 7/],
  ['x = 1', /no code cell/],
  ['\n', /is empty/],
])('%j is refused', (content, message) => {
  const { exit, stdout, stderr } = run('refused.md', content);
  expect([exit, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(message);
});

test('a design that is not solved gives exit status 1, though it is hidden', () => {
  const script = 'x = 1;\nd = sparseLqr(A=1, B=0, Q=1, R=1, gamma=1);';
  const { exit, json, stderr } = run('unsolved.m', script, '--json');
  expect([exit, json().errors, json().values.d.status]).toEqual([1, [], 'infeasible']);
  expect(stderr).toMatch(/^unsolved.m:2: d is infeasible\./);
});

test('--help and --version succeed', () => {
  expect(sigmapad(['--help'])).toMatchObject({ exit: 0, stdout: expect.stringContaining('solve') });
  expect(sigmapad(['--version']).stdout).toMatch(/^\d+\.\d+\.\d+\n$/);
});

test('progress has a bar where the fraction is known', () => {
  expect(describeProgress({ stage: 'Path', iteration: 7, fraction: 0.25 })).toBe(
    '[#####               ] Path, iteration 7',
  );
});
