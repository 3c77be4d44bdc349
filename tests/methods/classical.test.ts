import { describe, expect, test } from 'vitest';
import * as la from '../../core/linalg/index.ts';
import { lyapunovChecks, riccatiChecks } from '../../core/methods/classical/checks/equations.ts';
import {
  eigenvalueChecks,
  exponentialChecks,
  samplingChecks,
} from '../../core/methods/classical/checks/identities.ts';
import { h2Checks, peakChecks } from '../../core/methods/classical/checks/norms.ts';
import { classicalMethods } from '../../core/methods/classical/index.ts';

const run = (name, input) => classicalMethods.find(({ info }) => info.name === name).run(input);

const A = la.fromRows([
  [0, 1],
  [-4, -0.4],
]);
const [B, C, Q] = [la.column([0, 1]), la.row([1, 0]), la.identity(2)];
const [R, S, D] = [la.identity(1), la.zeros(2, 1), la.zeros(1)];

test.each([
  ['lyap', { A: la.diagonal([1, -1]), Q }, 'infeasible', /sum to zero/],
  ['dlyap', { A: la.diagonal([2, 0.5]), Q }, 'infeasible', /product of 1/],
  ['care', { A: Q, B, Q, R }, 'infeasible', /no input can move/],
  ['care', { A, B, Q, R: 0 }, 'invalid', /R must be invertible/],
  ['dare', { A, B, Q, R, E: la.ones(2) }, 'invalid', /E must be invertible/],
  ['dare', { A: 2, B: [[1, 1]], Q: 1, R: la.zeros(2) }, 'infeasible', /would be singular/],
  ['lqr', { A, B, Q, R: 0 }, 'invalid', /R must be positive definite/],
  ['lqr', { A: Q.times(0), B: Q, Q: Q.times(0), R: Q }, 'infeasible', /imaginary axis/],
  ['kalman', { A: Q, C, V: 1 }, 'infeasible', /no sensor/],
  ['place', { A: Q, B, poles: [-1, -2] }, 'infeasible', /pole at 1/],
  ['place', { A, B, poles: { re: [-1, -1], im: [1, 2] } }, 'invalid', /conjugate/],
  ['place', { A, B, poles: [-1] }, 'invalid', /poles must be a vector of 2/],
  ['c2d', { A, B, dt: 0 }, 'invalid', /dt must be/],
  ['h2norm', { A, B, C, D: 1 }, 'infeasible', /D must be zero/],
  ['hinfnorm', { A, B, C, dt: 1 }, 'infeasible', /not stable/],
  ['eig', { A: [[NaN]] }, 'invalid', /A must/],
  ['expm', { A: [[1000]] }, 'stalled', /too large/],
])('%s refuses case %# and says why', (name, input, status, message) => {
  expect(run(name, input)).toMatchObject({ status, message: expect.stringMatching(message) });
});

test('poles that no gain in floating point can place are not called placed', () => {
  const poles = la.range(25).map((k) => -1 - k);
  const outcome = run('place', { A: la.diagonal(la.range(25)), B: la.ones(25, 1), poles });
  expect(outcome.status).toBe('stalled');
});

test('a peak at infinity has no frequency, and a system with no output has a norm of zero', () => {
  expect(run('hinfnorm', { A: -1, B: 1, C: -1, D: 1 })).toMatchObject({ norm: 1, frequency: null });
  for (const name of ['h2norm', 'hinfnorm']) {
    expect(run(name, { A, B, C: C.times(0) })).toMatchObject({ status: 'solved', norm: 0 });
  }
});

describe('the checks fail on an answer that is slightly wrong', () => {
  const failed = (checks) => checks.filter((check) => !check.passed).map((check) => check.name);
  const spoilt = (M) => M.copy().set(0, 0, M.get(0, 0) * 1.0001);
  const system = { A, B, C, D, dt: 0 };

  test('of an equation', () => {
    expect(failed(lyapunovChecks(A, Q, spoilt(run('lyap', { A, Q }).X), false))).toEqual([
      'residual',
    ]);
    const { X, K } = run('care', { A, B, Q, R });
    expect(failed(riccatiChecks({ A, B, Q, R, S }, { X, K: spoilt(K) }, false))).toContain('gain');
    const [a, root] = [la.identity(1), la.row([1 - Math.SQRT2])];
    const other = riccatiChecks({ A: a, B: a, Q: a, R, S: D }, { X: root, K: root }, false);
    expect(failed(other)).toEqual(['stability']);
  });

  test('of a norm', () => {
    expect(failed(h2Checks(system, run('h2norm', system).norm * 1.0001))).toEqual(['dual']);
    const { norm, frequency } = run('hinfnorm', system);
    expect(failed(peakChecks(system, norm * 1.0001, frequency))).toEqual(['gain']);
    expect(failed(peakChecks(system, 0.25, 0))).toEqual(['sweep']);
  });

  test('of a matrix function', () => {
    expect(failed(eigenvalueChecks(A, { re: [-0.2, -0.2], im: [-2, 2] }))).toEqual([
      'traceOfSquare',
    ]);
    expect(failed(exponentialChecks(A, la.expm(A).times(1.001)))).toEqual(['trace']);
    const sampled = run('c2d', { A, B, dt: 1 });
    const wrong = { A: sampled.A, B: spoilt(sampled.B), W: spoilt(sampled.W) };
    expect(failed(samplingChecks({ A, B, W: Q }, 1, wrong))).toEqual(['input', 'noise']);
  });
});

describe('a model', () => {
  const matrices = { A: A.times(0.2), B, C, D: 2 };
  const plant = { ...matrices, dt: 0.1 };

  test.each([
    ['lqr', ['A', 'B', 'dt'], { Q, R }],
    ['kalman', ['A', 'C', 'dt'], { V: 1 }],
    ['place', ['A', 'B'], { poles: [0.1, 0.2] }],
    ['h2norm', ['A', 'B', 'C', 'D', 'dt'], {}],
    ['hinfnorm', ['A', 'B', 'C', 'D', 'dt'], {}],
  ])('gives %s its matrices and its time', (name, taken, rest) => {
    const outcome = run(name, { plant, ...rest });
    expect(outcome.status).toBe('solved');
    expect(outcome).toEqual(
      run(name, { ...Object.fromEntries(taken.map((field) => [field, plant[field]])), ...rest }),
    );
  });

  test('is sampled by c2d only if it is continuous', () => {
    const outcome = run('c2d', { plant: { A, B }, dt: 0.5 });
    expect(outcome.status).toBe('solved');
    expect(outcome).toEqual(run('c2d', { A, B, dt: 0.5 }));
    expect(run('c2d', { plant, dt: 0.5 }).message).toMatch(/is discrete/);
    expect(run('c2d', { plant: { A, B } }).message).toMatch(/dt is required/);
  });
});
