import { describe, expect, test } from 'vitest';
import { diagonal, fromRows, identity, range, zeros } from '../../../core/linalg/index.ts';
import { readFields } from '../../../core/methods/declaration/index.ts';
import { runFiniteLoop } from '../../../core/methods/simulation/finite-runs.ts';
import { planChecks } from '../../../core/methods/stationary/receding-covariance/checks.ts';
import { recedingCovariance } from '../../../core/methods/stationary/receding-covariance/index.ts';
import {
  fields,
  toTransfer,
} from '../../../core/methods/stationary/receding-covariance/problem.ts';
import { splineThrough } from '../../../core/methods/stationary/receding-covariance/spline.ts';
import { inOtherUnits, randomUnits } from '../../support/units.ts';
import { drag, expectNear, expectRefusal, inputOf, randomPlant, solved } from './support.ts';

const thesis = inputOf(recedingCovariance, 'thesis-plan');
const noisy = inputOf(recedingCovariance, 'noisy-fixed-time');
const solve = (input) => solved(recedingCovariance, input);

describe('the plan', () => {
  test('an integrator takes all of maxT, at the constant gain of its closed form', () => {
    const design = solve({ A: 0, B: 1, W: 0, Sigma0: 4, SigmaN: 1, maxT: 5 });
    expect(design.T).toBe(5);
    expectNear(design.K[77], Math.log(2) / 5, 1e-7);
    expect(design.message).toMatch(/local.*maxT/);
  });

  test('the Hamiltonian is the rate at which the cost falls with T', () => {
    const [short, middle, long] = [0.99, 1, 1.01].map((T) => solve({ ...thesis, T }));
    expectNear((short.cost - long.cost) / 0.02, middle.hamiltonian, 1e-3);
  });

  test('the unit of time does not matter', () => {
    const [A, B] = [thesis.A, thesis.B].map((M) => fromRows(M).times(1000));
    expectNear(solve({ ...thesis, A, B }).T, solve(thesis).T / 1000, 1e-6);
  });

  test('states in mixed units reach their target', () => {
    const S = (first, second) => diagonal([100 * first, second]);
    const plant = {
      A: [
        [0, 10],
        [-0.1, -0.2],
      ],
      B: [0, 1],
      W: S(0, 0.1),
    };
    const design = solve({ ...plant, Sigma0: S(1, 0.5), SigmaN: S(0.1, 0.2), T: 3 });
    // From an independent Python program.
    expectNear(design.cost, 0.3436118335, 1e-6);
  });

  test('a covariance that the plant keeps by itself costs nothing', () => {
    expect(solve({ A: -1, B: 1, Sigma0: 0.5, SigmaN: 0.5, T: 1 }).cost).toBeLessThan(1e-20);
  });

  test('a drag starts from the last costate', () => {
    const { warm, cold } = drag(recedingCovariance, thesis, {
      ...thesis,
      Sigma0: diagonal([2.1, 2]),
    });
    expectNear(warm.cost, cold.cost, 1e-7);
    expect(warm.steps).toBeLessThan(cold.steps / 5);
    expect(warm.scan).toBeUndefined();
  });

  test('the checks fail on gains that are slightly wrong, and on a time that is not the best', () => {
    const transfer = toTransfer(readFields(fields, thesis));
    const passes = (plan) => planChecks(transfer, plan, true).map((check) => check.passed);
    const design = solve(thesis);
    expect(passes({ ...design, K: design.K.map((K) => K.times(1.01)) })[0]).toBe(false);
    expect(passes(solve({ ...thesis, T: 1.3 }))).toEqual([true, false]);
  });
});

describe('a mode that no input reaches', () => {
  const plant = { A: diagonal([0, -1]), B: [1, 0], Sigma0: diagonal([1, 0.5]) };

  test.each([2, null])('is no obstacle if it ends on its target by itself, at T = %s', (T) => {
    expectNear(
      solve({ ...plant, SigmaN: diagonal([0.2, 0.5]), T }).Sigma.at(-1),
      diagonal([0.2, 0.5]),
      1e-6,
    );
    const missed = recedingCovariance.run({ ...plant, SigmaN: diagonal([0.2, 0.4]), T });
    expectRefusal(missed, 'infeasible', 'B', /misses SigmaN/);
  });

  test('rules nothing out if it passes its target on the way', () => {
    const passing = { ...plant, Sigma0: identity(2), SigmaN: diagonal([0.2, 0.7]) };
    expect(recedingCovariance.run(passing).status).not.toBe('infeasible');
  });
});

// The cost is on the gain, so only a factor that is common to all states leaves the problem as it is.
describe.each([
  [
    'a light mode',
    {
      A: [
        [0, 1],
        [-1, -0.01],
      ],
      B: [[0], [1]],
      R: [[1]],
      T: 3,
      updateTime: 0.1,
    },
  ],
  [
    'two integrators',
    {
      A: [
        [0, 1],
        [0, 0],
      ],
      B: [[0], [1]],
      R: [[1]],
      maxT: 4,
    },
  ],
  [
    'two actuators on one axis',
    {
      A: [
        [0, 1],
        [-1, -0.2],
      ],
      B: [
        [0, 0],
        [1, 2],
      ],
      R: [
        [1, 0],
        [0, 3],
      ],
      T: 3,
      updateTime: 0.1,
    },
  ],
])('in other units, %s', (_, plant) => {
  const input = {
    ...plant,
    W: [
      [0, 0],
      [0, 0.1],
    ],
    Sigma0: [
      [1, 0],
      [0, 0.5],
    ],
    SigmaN: [
      [0.1, 0],
      [0, 0.2],
    ],
  };

  test.each([1, 2])('costs the same, seed %i', (seed) => {
    const units = randomUnits(seed, 2, plant.R.length, { timed: true, alike: true });
    const times = { T: '/t', maxT: '/t', updateTime: '/t' };
    const { cost } = solve(inOtherUnits(input, units, times));
    expectNear(cost * units.t * units.x[0] ** 2, solve(input).cost, 1e-6);
  });
});

describe('the loop', () => {
  test('shorter intervals cost less, and the holding mode lasts until duration', () => {
    const loops = [0.1, 0.05, 0.025].map(
      (updateTime) => solve({ ...thesis, updateTime, duration: 2 }).loop,
    );
    expect(loops.map(({ cost }) => cost.toFixed(4))).toEqual(['0.7806', '0.7639', '0.7602']);
    for (const { time, K, holdGain } of loops) {
      expect(time.findIndex((t) => t >= 2)).toBe(K.length);
      expect(K.at(-1)).toEqual(holdGain);
    }
  });

  test('one that does not arrive is stalled, with everything returned', () => {
    const result = recedingCovariance.run({ ...thesis, updateTime: 0.4 });
    expect(result).toMatchObject({
      status: 'stalled',
      message: expect.stringMatching(/shorter updateTime/),
    });
    expect(result.loop.switchDivergence).toBeGreaterThan(1);
  });

  test.each([0.1, null])(
    'simulated runs end with the target variances, at updateTime %s',
    (updateTime) => {
      const input = { ...noisy, updateTime };
      const end = runFiniteLoop(recedingCovariance.loop(input, solve(input)), 3000, 1).x.at(-1);
      expectNear(end.timesTransposed(end).times(1 / 3000), noisy.SigmaN, 0.08);
    },
  );
});

test.each([
  [{ ...thesis, dt: 0.1 }, 'invalid', 'dt', /continuous time/],
  [{ ...thesis, SigmaN: thesis.Sigma0 }, 'invalid', 'SigmaN', /Give T/],
  [{ ...thesis, updateTime: 1e-9 }, 'invalid', 'updateTime', /at least/],
  [{ ...thesis, updateTime: 0.1, duration: 1e9 }, 'invalid', 'updateTime', /duration/],
  [{ ...randomPlant(11, 2), Sigma0: 2, SigmaN: 1 }, 'invalid', 'A', /too large/],
  [{ ...thesis, A: identity(2) }, 'infeasible', 'B', /not controllable/],
  [{ A: 0, B: 1, W: zeros(1), Sigma0: 1, SigmaN: 1e-300, T: 1 }, 'stalled', undefined, /may exist/],
])('refusal %#', (input, status, field, words) => {
  expectRefusal(recedingCovariance.run(input), status, field, words);
});

test('the spline reproduces a cubic', () => {
  const cubic = (t) => 1 + t - 4 * t ** 2 + 3 * t ** 3;
  const spline = splineThrough(range(8).map((k) => fromRows([[cubic(k / 7)]])));
  for (const t of [0, 0.05, 0.5, 0.93, 1]) expectNear(spline(t), cubic(t), 1e-13);
});

test('the curve of cost against T is drawn for a free time, and is lowest at the chosen one', () => {
  const design = solve(thesis);
  expect(Math.min(...design.scan.cost)).toBeGreaterThan(0.9999 * design.cost);
  expect(recedingCovariance.pictures(thesis, design)).toHaveLength(4);
  expect(recedingCovariance.pictures(noisy, solve(noisy))).toHaveLength(3);
});

describe('a model', () => {
  const { A, B, SigmaN, ...rest } = noisy;
  const plant = {
    A,
    B,
    stateNames: ['place', 'speed'],
    stateUnits: ['m', 'm/s'],
    inputNames: 'push',
  };

  test('gives what its matrices give, with the target under either name', () => {
    expect(solve({ plant, SigmaTarget: SigmaN, ...rest }).cost).toBe(solve(noisy).cost);
  });

  test('is refused if it is discrete', () => {
    const outcome = recedingCovariance.run({ plant: { ...plant, dt: 0.1 }, SigmaN, ...rest });
    expect(outcome).toMatchObject({ status: 'invalid', message: expect.stringMatching(/d2c/) });
  });

  test('names every picture, and shows each deviation in its own unit', () => {
    const input = { plant, SigmaN, ...rest };
    const pictures = recedingCovariance.pictures(input, recedingCovariance.run(input));
    expect(JSON.stringify(pictures)).not.toMatch(/(state|input) \d/i);
    const speed = pictures.find(({ panelOf, y }) => panelOf && y.label === 'speed (m/s)');
    expectNear(
      speed.marks.find(({ kind }) => kind === 'line').y.at(-1),
      Math.sqrt(SigmaN[1][1]),
      1e-3,
    );
  });
});
