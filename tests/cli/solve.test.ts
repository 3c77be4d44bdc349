import { expect, test } from 'vitest';
import { scratchFolder, sigmapad } from '../support/command.ts';

const { folder, write } = scratchFolder();
const lqr = (input) => JSON.stringify({ method: 'lqr', input }, null, 1);
// K = a + sqrt(a^2 + q)
const SOLVABLE = lqr({ A: 3, B: 1, Q: 16, R: 1 });

test.each([
  ['UTF-8', SOLVABLE],
  ['UTF-16 with CRLF', Buffer.from(`\uFEFF${SOLVABLE.replaceAll('\n', '\r\n')}`, 'utf16le')],
])('solves a problem in %s', (_, content) => {
  const { exit, json, stderr } = sigmapad(['solve', write('problem.json', content)]);
  expect([exit, json().status, stderr]).toEqual([0, 'solved', '']);
  expect(json().K[0][0]).toBeCloseTo(8, 10);
});

// Minimise c x subject to [x, 1; 1, x] ⪰ 0 and d x + 5 ≥ 0.
const sdpa = (c, d) =>
  `"A test\n1\n2\n2 -1\n${c}\n0 1 1 2 -1\n0 2 1 1 -5\n1 1 1 1 1\n1 1 2 2 1\n1 2 1 1 ${d}\n`;

test.each([
  [sdpa(2, -1), 0, { status: 'solved', cost: expect.closeTo(2, 6), x: [expect.closeTo(1, 6)] }],
  [sdpa(-1, -1), 0, { status: 'solved', cost: expect.closeTo(-5, 6) }],
  [sdpa(1, -10), 1, { status: 'infeasible' }],
  [sdpa(-1, 1), 1, { status: 'unbounded' }],
  [sdpa('one', 1), 2, { status: 'invalid', message: expect.stringContaining('Line 5') }],
])('solves SDPA file %#', (content, expectedExit, result) => {
  const { exit, json } = sigmapad(['solve', write('problem.dat-s', content)]);
  expect(json()).toMatchObject(result);
  expect(exit).toBe(expectedExit);
});

test('an infeasible problem, here on standard input, exits with 1', () => {
  const { exit, json } = sigmapad(['solve', '-'], { input: lqr({ A: 1, B: 0, Q: 1, R: 1 }) });
  expect([exit, json().status]).toEqual([1, 'infeasible']);
});

test.each([
  ['', /empty/],
  ['{\n"method": "lqr",\n}', /not valid JSON.*line 3/],
  ['[1]', /names no "method"/],
  ['{"method": "lqr"}', /no "input"/],
  ['{"method": "LQR", "input": {}}', /Did you mean lqr\?/],
  [lqr({ A: [[1, 2]], B: 1 }), /A must be/],
  ['{"method": "lqr", "input": {"A": -Infinity}}', /A must be finite/],
  ['{"method": "a \\" NaN"}', /no method "a " NaN"/],
  [Buffer.of(1, 0, 0, 2, 0, 0), /not text/],
])('bad input %j exits with 2, in JSON', (content, message) => {
  const { exit, json } = sigmapad(['solve', write('bad.json', content)]);
  expect([exit, json().status]).toEqual([2, 'invalid']);
  expect(json().message).toMatch(message);
});

test.each([
  [['absent.json'], /no such file/],
  [[folder], /a folder/],
  [[], /missing required argument/],
  [['a.json', '--fast'], /unknown option/],
])('bad usage %# exits with 2, in JSON', (args, message) => {
  const { exit, json } = sigmapad(['solve', ...args]);
  expect([exit, json().status]).toEqual([2, 'invalid']);
  expect(json().message).toMatch(message);
});

test('--sdpa writes the problem behind an LMI as a file that gives the same cost', () => {
  const script = write('ball.m', 'x = sdpvar(2, 1); optimize(norm(x) <= 5, 3*x(1) + 4*x(2));');
  expect(sigmapad(['run', script, '--sdpa', `${folder}/written`]).exit).toBe(0);
  expect(sigmapad(['solve', `${folder}/written/1.dat-s`]).json().cost).toBeCloseTo(-25, 5);
  expect(sigmapad(['solve', script, '--sdpa', `${script}/inside`]).json()).toMatchObject({
    status: 'invalid',
    message: expect.stringContaining('Cannot make the folder'),
  });
});
