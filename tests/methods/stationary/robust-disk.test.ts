import { describe, expect, test } from 'vitest';
import { hinfnorm } from '../../../core/control/index.ts';
import { diagonal, fromRows, identity, largest, zeros } from '../../../core/linalg/index.ts';
import { runStationaryLoop } from '../../../core/methods/simulation/stationary-runs.ts';
import { diskVariance } from '../../../core/methods/stationary/disk-variance/index.ts';
import { evaluate } from '../../../core/methods/stationary/robust-disk/evaluate.ts';
import { robustDisk } from '../../../core/methods/stationary/robust-disk/index.ts';
import { fields, toProblem } from '../../../core/methods/stationary/robust-disk/problem.ts';
import { readFields } from '../../../core/methods/declaration/index.ts';
import {
  drag,
  expectNear,
  expectRefusal,
  inUnits,
  inputOf,
  randomPlant,
  solved,
} from './support.ts';

const paper = inputOf(robustDisk, 'paper-gain-1');
const discrete = inputOf(robustDisk, 'discrete-static');
const pendulum = inputOf(robustDisk, 'dynamic-pendulum');
const measured = { ...pendulum, C: undefined, Cz: pendulum.C, feedback: 'static' };
const solve = (input) => solved(robustDisk, input);

describe('state feedback', () => {
  test('without uncertainty or maxHinf it is diskVariance', () => {
    const masses = inputOf(diskVariance, 'two-masses');
    const design = solve(masses);
    expectNear(design.cost, solved(diskVariance, masses).cost, 1e-7);
    expect(design.message).toBeUndefined();
  });

  test('a scalar plant has its closed form', () => {
    // The worst pole, 1.5 − k, must reach −2, and the variance there is 1/4.
    const design = solve({ A: 1, B: 1, deltaLeft: 0.5, deltaRight: 1, center: -3, radius: 1 });
    expectNear(design.K, 3.5, 1e-6);
    expectNear(design.cost, 3.5 ** 2 / 4, 1e-6);
    expectNear(design.uncertaintyGain, 1, 1e-4);
  });

  test('a square C only changes the gain', () => {
    const C = fromRows([
      [1, 2],
      [0, 3],
    ]);
    expectNear(solve({ ...measured, C }).K.times(C), solve(measured).K, 1e-6);
  });

  test('a tight maxHinf is met by plants that the checks never sample', () => {
    const { K } = solve({ ...measured, maxHinf: 0.1 });
    const [A, B, M, N, G, C] = ['A', 'B', 'deltaLeft', 'deltaRight', 'G', 'Cz'].map((name) =>
      fromRows(measured[name]),
    );
    for (const F of [-0.9, 0.3, 0.99]) {
      const loop = A.minus(B.times(K)).plus(M.times(N), F);
      expect(hinfnorm({ A: loop, B: G, C }).norm).toBeLessThan(0.1);
    }
  });
});

describe('output feedback', () => {
  test.each([
    ['static', discrete, [1e-3, 1, 1e3]],
    ['dynamic', pendulum, [1e-3, 1e3]],
  ])('%s: the cost does not depend on units, and is said to be local', (_, input, scales) => {
    const design = solve(input);
    expectNear(solve(inUnits(input, scales)).cost, design.cost, 2e-3);
    expect(design.cost).toBeGreaterThan(design.stateFeedbackCost);
    expect(design.message).toMatch(/local.*sample/);
  });

  test('in discrete time a dynamic controller is cheaper than a gain', () => {
    const design = solve({ ...discrete, feedback: 'dynamic' });
    expect(design.cost).toBeLessThan(solve(discrete).cost);
    expect(design.poles.re).toHaveLength(6);
  });

  test('without uncertainty the dynamic search is not called local', () => {
    expect(solve({ ...pendulum, deltaLeft: zeros(2, 1) }).message).toBeUndefined();
  });

  test('the loop of a dynamic controller has the promised variance', () => {
    const design = solve(pendulum);
    const options = { steps: 3, step: 0.5, runs: 4000, seed: 1 };
    const angles = runStationaryLoop(robustDisk.loop(pendulum, design), options).x[3].getRow(0);
    expectNear(angles.reduce((sum, x) => sum + x * x, 0) / 4000, design.variance[0], 0.1);
  });

  test.each([
    ['static', discrete],
    ['dynamic', pendulum],
  ])('%s: a drag takes fewer steps for nearly the same cost', (_, input) => {
    const { warm, cold } = drag(robustDisk, input, { ...input, radius: 1.002 * input.radius });
    expectNear(warm.cost, cold.cost, 0.02);
    expect(warm.steps).toBeLessThan(cold.steps);
  });
});

describe('a given pair', () => {
  test("the corners of U are the paper's gains, and U = 0 is their mean", () => {
    expectNear(
      solve({ ...paper, U: diagonal([1, -1]) }).K,
      [
        [-1.2262, 2],
        [0, 11.4625],
      ],
      1e-5,
    );
    expectNear(
      solve({ ...paper, U: undefined }).K,
      [
        [0, 2],
        [0, 8],
      ],
      1e-9,
    );
  });

  test('the gain does not depend on the units of the states', () => {
    const input = inputOf(robustDisk, 'discrete-pair');
    expectNear(solve(inUnits(input, [1e-4, 1, 1e4])).K, solve(input).K, 1e-8);
  });

  test('with every state driven and measured, U = 0 puts the poles at the centre', () => {
    const A = [
      [1, 2],
      [3, 4],
    ];
    const { K } = solve({ A, B: identity(2), center: -3, radius: 2, SigmaBound: identity(2) });
    expectNear(
      K,
      [
        [4, 2],
        [3, 7],
      ],
      1e-12,
    );
  });
});

test('each check fails on a design that breaks its promise', () => {
  const input = {
    A: 1,
    B: 1,
    deltaLeft: 0.5,
    deltaRight: 1,
    center: -3,
    radius: 1,
    maxHinf: 0.6,
    maxVariance: [0.3],
  };
  const problem = toProblem(readFields(fields, input));
  // The nominal pole, −2.05, meets every goal, and the pole under F = 1 meets none.
  const { checks, poles } = evaluate(problem, {
    law: { K: fromRows([[3.05]]) },
    bound: fromRows([[0.25]]),
  });
  expect(largest(poles.re)).toBeLessThan(-2);
  expect(checks.filter((check) => check.passed)).toEqual([]);
  expectNear(checks.find(({ name }) => name === 'hinf').value, 1 / 1.55 / 0.6, 1e-8);
});

test.each([
  [{ ...paper, epsilon: undefined }, 'invalid', 'epsilon', /needs its multiplier/],
  [{ ...paper, feedback: 'dynamic' }, 'invalid', 'SigmaBound', /static/],
  [{ ...paper, U: diagonal([2, 0]) }, 'invalid', 'U', /norm/],
  [{ ...discrete, epsilon: 1 }, 'invalid', 'epsilon', /needs SigmaBound/],
  [{ ...discrete, deltaLeft: undefined }, 'invalid', 'deltaLeft', /deltaRight/],
  [{ ...randomPlant(60, 2), center: -2, radius: 1.9 }, 'invalid', 'A', /too large.*limit/],
  [{ ...paper, epsilon: 2 }, 'infeasible', 'epsilon', /below 1\./],
  [{ ...paper, maxHinf: 0.1 }, 'infeasible', 'SigmaBound', /no room/],
  [
    { ...paper, center: -5, radius: 2.9, SigmaBound: undefined, epsilon: undefined, U: undefined },
    'infeasible',
    'radius',
    /pole at -2/,
  ],
  [
    { A: diagonal([1, -2]), B: [1, 1], C: [[0, 1]], center: -2, radius: 1 },
    'infeasible',
    'radius',
    /unobservable/,
  ],
  [
    { ...pendulum, maxHinf: 1e-3 },
    'infeasible',
    'maxVariance',
    /cannot be certified.*every state measured.*maxHinf/,
  ],
  [
    { ...pendulum, maxVariance: undefined, maxHinf: 0.02 },
    'infeasible',
    'maxHinf',
    /dynamic controller/,
  ],
  [{ ...pendulum, feedback: 'static' }, 'stalled', undefined, /proves nothing.*dynamic/],
])('refusal %#', (input, status, field, words) => {
  expectRefusal(robustDisk.run(input), status, field, words);
});

test('every constraint can be loosened', () => {
  const loosenings = robustDisk.loosenings(pendulum);
  expect(loosenings.map(({ field }) => field)).toEqual([
    'maxVariance',
    'maxHinf',
    'radius',
    'deltaLeft',
  ]);
  expect(loosenings[3].edits(0.5)).toEqual([{ field: 'deltaLeft', times: 0.5 }]);
});

test('the cloud of poles lies in the disk, and the pictures keep their handles without a design', () => {
  const design = solve(measured);
  const [poles] = robustDisk.pictures(measured, design, { show: 'poles' });
  const { x, y } = poles.marks.find(({ label }) => label === 'Sampled plants');
  expect(x.length).toBeGreaterThan(400);
  expect(largest(x.map((re, k) => Math.hypot(re - measured.center, y[k])))).toBeLessThan(
    1.00001 * measured.radius,
  );
  expect(robustDisk.pictures(measured, undefined).map(({ handles }) => handles.length)).toEqual([
    2, 2, 1,
  ]);
  expect(robustDisk.pictures(measured, design, { show: 'run' })).toHaveLength(2);
});
