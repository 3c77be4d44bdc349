import { describe, expect, test } from 'vitest';
import { congruence, diagonal, fromRows, zeros } from '../../../core/linalg/index.ts';
import { runFiniteLoop } from '../../../core/methods/simulation/finite-runs.ts';
import { assignOutputCovariance as method } from '../../../core/methods/steering/output-covariance/index.ts';
import { regulator } from '../../../core/methods/steering/shared/riccati.ts';
import { readCase } from '../../support/cases.ts';

const inputOf = (name) => readCase('assignOutputCovariance', name).input;
const funnel = inputOf('funnel');
const filtered = inputOf('estimator-and-ellipses');
const scalar = { A: 1, B: 1, W: 0.1, Sigma0: 1, N: 1 };

function solved(input, context?) {
  const result = method.run(input, context);
  expect(result.status, result.message).toBe('solved');
  return result;
}

describe('the optimum', () => {
  test('of one step is the least gain that meets the limit', () => {
    const result = solved({ ...scalar, maxVariance: 0.35 });
    expect(result.K[0].get(0, 0)).toBeCloseTo(0.5, 7);
    expect(result.outputWeight[0].get(0, 0)).toBeCloseTo(1, 6);
  });

  test('is the plain regulator where no limit binds', () => {
    expect(solved({ ...scalar, maxVariance: 2 })).toMatchObject({ cost: 0, iterations: 0 });
  });

  test('is the regulator for the weights that are returned', () => {
    const { K, outputWeight, inputWeight } = solved({ ...funnel, maxInputVariance: 0.17 });
    expect(inputWeight.max()).toBeGreaterThan(0.01);
    const [A, B] = [funnel.A, funnel.B].map((M) => K.map(() => fromRows(M)));
    const R = K.map((_, k) => diagonal([1 + inputWeight.get(k, 0)]));
    const steps = regulator({ A, B, R, Q: [zeros(2), ...outputWeight] }, outputWeight.at(-1));
    steps.forEach((step, k) => expect(step.K.minus(K[k]).norm()).toBeLessThan(1e-10));
  });

  test('falls with a limit at the rate of its weight', () => {
    const { cost, outputWeight } = solved(funnel);
    const raised = funnel.maxVariance.map(([position, speed]) => [position + 1e-5, speed]);
    const price = outputWeight.reduce((total, weight) => total + weight.get(0, 0), 0);
    const fall = cost - solved({ ...funnel, maxVariance: raised }).cost;
    expect(fall / 1e-5 / price).toBeCloseTo(1, 2);
  });

  test.each([1e-12, 1e12])('does not depend on units, with R = %d', (R) => {
    const T = diagonal([1e5, 1e-4]);
    const result = solved({
      ...{ N: 25, R, G: T, W: funnel.W, C: diagonal([1e-5, 1e4]), maxVariance: funnel.maxVariance },
      A: T.times(fromRows(funnel.A)).times(diagonal([1e-5, 1e4])),
      B: T.times(fromRows(funnel.B)),
      Sigma0: congruence(T, fromRows(funnel.Sigma0)),
    });
    expect(result.cost / R).toBeCloseTo(1.39730103, 6);
  });

  test('is found where the uncontrolled variance overflows', () => {
    const result = solved({ A: 3, B: 1, N: 400, Sigma0: 1, maxVariance: 2 });
    // Far from the end this is the cheapest gain that stabilises, which reflects the pole to 1/3.
    expect(result.variance.get(200, 0)).toBeCloseTo(9 / 8, 5);
    expect(result.K[200].get(0, 0)).toBeCloseTo(8 / 3, 5);
  });

  test('takes fewer steps from a warm start', () => {
    let warmStart;
    solved(funnel, { remember: (memo) => (warmStart = memo) });
    const moved = { ...funnel, maxVariance: funnel.maxVariance.map(([a, b]) => [1.02 * a, b]) };
    const [cold, warm] = [solved(moved), solved(moved, { warmStart })];
    expect(warm.cost).toBeCloseTo(cold.cost, 6);
    expect(warm.iterations).toBeLessThan(cold.iterations);
    expect(solved(filtered, { warmStart }).cost).toBeCloseTo(2.0689651, 6);
  });
});

describe('exact limits', () => {
  test('take a negative weight to raise a variance', () => {
    const result = solved({ ...scalar, maxVariance: 4.1, exact: true });
    expect(result.K[0].get(0, 0)).toBeCloseTo(-1, 6);
    expect(result.outputWeight[0].get(0, 0)).toBeCloseTo(-0.5, 6);
    expect(result.dither).toBeUndefined();
  });

  test('take dither where there is nothing to feed back', () => {
    const result = solved({ ...scalar, Sigma0: 0, maxVariance: 0.6, exact: true });
    expect(result.dither[0].get(0, 0)).toBeCloseTo(0.5, 6);
    expect(result.cost).toBeCloseTo(0.5, 6);
  });

  test('assign a whole covariance', () => {
    const target = fromRows([
      [0.2, -0.05],
      [-0.05, 0.3],
    ]);
    const maxCovariance = [...Array(24).fill(null), target];
    const { Sigma } = solved({ ...funnel, maxVariance: null, maxCovariance, exact: true });
    expect(Sigma[25].minus(target).norm()).toBeLessThan(1e-7);
  });

  test('conflict where one state would need two variances', () => {
    const result = method.run({ ...scalar, C: [[1], [1]], maxVariance: [0.5, 0.7], exact: true });
    expect(result).toMatchObject({ status: 'infeasible', field: 'maxVariance' });
  });
});

describe('the iteration of the paper', () => {
  test('stops far above its lower bound if it starts high', () => {
    const result = solved({ ...funnel, algorithm: 'caws', initialWeight: 100 });
    expect(result.cost).toBeCloseTo(7.18, 2);
    expect(result.lowerBound).toBeLessThan(1.3974);
  });

  test('takes the known number of sweeps to a looser tolerance', () => {
    const { history } = solved({ ...funnel, algorithm: 'caws', tolerance: 1e-2 });
    expect(history).toHaveLength(105);
    expect([history[0].violations > 0, history.at(-1).violations]).toEqual([true, 0]);
  });

  test('handles matrix limits and a filter', () => {
    expect(solved({ ...filtered, algorithm: 'caws' }).cost).toBeCloseTo(2.069, 1);
  });

  test('proves a conflict', () => {
    const input = { ...inputOf('infeasible-weak-actuator'), algorithm: 'caws' };
    expect(method.run(input).status).toBe('infeasible');
  });
});

test.each(['newton', 'caws'])('%s stalls at maxIterations, with its iterate', (algorithm) => {
  const result = method.run({ ...funnel, algorithm, maxIterations: 3 });
  expect(result).toMatchObject({ status: 'stalled', iterations: 3 });
  expect(result.message).toContain('maxIterations');
  expect(result.K).toHaveLength(25);
});

test.each([
  [{ ...funnel, B: [[0], [0.2]], maxVariance: [1, 1] }, /output 1 at step 1.*cannot reach/],
  [{ ...scalar, maxVariance: 0.05 }, /noise of the step before is alone 2 times/],
  [{ ...scalar, Cm: 1, V: 1, maxVariance: 0.3 }, /filter cannot foresee is alone 2 times/],
])('explains a limit that no feedback can affect (%#)', (input, reason) => {
  expect(method.run(input)).toMatchObject({
    status: 'infeasible',
    message: expect.stringMatching(reason),
  });
});

test.each([
  [{}, 'maxVariance'],
  [{ maxVariance: 0 }, 'maxVariance'],
  [{ maxCovariance: -1 }, 'maxCovariance'],
  [{ maxVariance: 1, exact: true, maxInputVariance: 1 }, 'exact'],
  [{ maxVariance: 1, exact: true, algorithm: 'caws' }, 'exact'],
  [{ maxVariance: 1, Cm: 2 }, 'V'],
  [{ maxVariance: 1, V: 1 }, 'V'],
])('refuses %j', (change, field) => {
  expect(method.run({ ...scalar, ...change })).toMatchObject({ status: 'invalid', field });
});

test.each([funnel, filtered])('runs of the loop have the promised variance (%#)', (input) => {
  const result = solved(input);
  const last = runFiniteLoop(method.loop(input, result), 4000, 1).x[25];
  const variance = last.getRow(0).reduce((total, x) => total + x * x, 0) / 4000;
  expect(variance / result.Sigma[25].get(0, 0)).toBeCloseTo(1, 1);
});

test('each point of a profile has a handle, also without a design', () => {
  const [{ handles }] = method.pictures(funnel, undefined);
  expect(handles).toHaveLength(25);
  expect(handles[3]).toMatchObject({
    at: [4, Math.sqrt(1.158)],
    moves: [{ field: 'maxVariance', entry: [3, 0], value: 1.158 }],
  });
});

test('a covariance limit can be dragged, but not out of the definite matrices', () => {
  const { moves } = method.pictures(filtered, undefined)[0].handles.at(-1);
  expect(moves).toMatchObject([{ field: 'maxCovariance{25}', entry: [0, 0], squared: true }]);
  const [[, covariance], [, variance]] = filtered.maxCovariance[24];
  expect(moves[0].min).toBeGreaterThan(covariance ** 2 / variance);
});

test('an earlier iterate is drawn as it stood', () => {
  const input = { ...funnel, algorithm: 'caws' };
  const [{ marks }] = method.pictures(input, solved(input), { iteration: 5 });
  const { variance } = method.run({ ...input, maxIterations: 5 });
  expect(marks.at(-1).y).toEqual(variance.getColumn(0).map(Math.sqrt));
});

test('averaged weights are shown to break the limits', () => {
  const [{ caption }] = method.pictures(funnel, solved(funnel), { averaged: true });
  expect(Number(/variance is ([\d.]+) times/.exec(caption)[1])).toBeGreaterThan(1.01);
});

test('every limit can be loosened', () => {
  const loosenings = method.loosenings({ ...filtered, maxVariance: [2, null] });
  expect(loosenings.map((loosening) => loosening.edits(3))).toEqual([
    [{ field: 'maxVariance', entry: [0], set: 3 }],
    [{ field: 'maxInputVariance', set: 3 }],
    [{ field: 'maxCovariance', times: 3 }],
  ]);
});
