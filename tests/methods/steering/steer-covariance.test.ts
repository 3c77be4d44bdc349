import { describe, expect, test } from 'vitest';
import {
  blockDiagonal,
  fromRows,
  identity,
  maxAbs,
  range,
  scaleBoth,
  zeros,
} from '../../../core/linalg/index.ts';
import { runFiniteLoop } from '../../../core/methods/simulation/finite-runs.ts';
import { steerCovariance } from '../../../core/methods/steering/steer-covariance/index.ts';
import { readCase } from '../../support/cases.ts';
import { cart } from './plants.ts';

const corridor = readCase('steerCovariance', 'okamoto-corridor').input;
const thrust = { inputNormals: [[1], [-1]], inputBounds: 3.4, inputRisk: 0.05 };

function solved(input, context?) {
  const outcome = steerCovariance.run(input, context);
  expect(outcome.status, outcome.message).toBe('solved');
  return outcome;
}

describe('the Markov and the history program agree', () => {
  test.each([
    ['with input limits', { ...cart, ...thrust }],
    ['with a known start and rank-one noise', { ...cart, Sigma0: 0, G: [0, 1], W: 0.01 }],
    ['with a budget and a state weight', { ...cart, Q: 50, effortBudget: 20 }],
    [
      'on an unstable plant',
      {
        ...cart,
        A: [
          [1.6, 0.2],
          [0, 1.3],
        ],
        N: 25,
        SigmaN: 0.5,
      },
    ],
    ['with limits symmetric about the mean', { ...cart, mu0: [0, 0], ...thrust, inputBounds: 0.9 }],
  ])('%s', (_, input) => {
    const markov = solved(input);
    const history = solved({ ...input, policy: 'history' });
    expect(markov.cost / history.cost).toBeCloseTo(1, 5);
    expect(markov.iterations).toBeGreaterThan(0);
  });

  test('and the history gain is block diagonal', () => {
    const K = blockDiagonal(solved(cart).K);
    const { historyGain } = solved({ ...cart, policy: 'history' });
    expect(maxAbs(historyGain.minus(K))).toBeLessThan(2e-3 * maxAbs(K));
  });
});

test('the units of the states do not matter', () => {
  const units = [1e5, 1e-4, 1, 1e-7];
  const inverse = units.map((unit) => 1 / unit);
  const scaled = (name, left, right) => {
    const M = fromRows(corridor[name]);
    return scaleBoth(M, left ?? range(M.rows).fill(1), right ?? range(M.columns).fill(1));
  };
  const { cost } = solved({
    ...corridor,
    A: scaled('A', units, inverse),
    B: scaled('B', units, null),
    G: scaled('G', units, null),
    Q: scaled('Q', inverse, inverse),
    mu0: corridor.mu0.map((value, i) => value * units[i]),
    Sigma0: scaled('Sigma0', units, units),
    SigmaN: scaled('SigmaN', units, units),
    stateNormals: scaled('stateNormals', null, inverse),
  });
  expect(cost / 102704.009457).toBeCloseTo(1, 6);
});

test('a spread that shrinks by a factor of 1e8 still meets its target', () => {
  const { Sigma } = solved({ ...cart, W: 1e-6, N: 30, Sigma0: 1e4, SigmaN: 1e-4 });
  expect(Sigma[30].get(0, 0)).toBeCloseTo(1e-4, 5);
});

test('an unstable plant reaches its mean over a long horizon', () => {
  const { mu } = solved({
    ...cart,
    A: [
      [1.5, 0.2],
      [0, 1.2],
    ],
    N: 300,
    Q: 1,
    SigmaN: 1,
  });
  expect(Math.abs(mu.get(300, 0))).toBeLessThan(1e-9);
});

test('with no uncertainty, limits are plain bounds on the inputs', () => {
  const { feedforward: v, inputCovariance } = solved({
    ...cart,
    W: 0,
    Sigma0: 0,
    ...thrust,
    inputBounds: 1.8,
  });
  expect(maxAbs(v)).toBeCloseTo(1.8, 4);
  expect(inputCovariance.map(maxAbs)).toEqual(range(8).fill(0));
});

test('a regulator that breaks no constraint is returned exactly', () => {
  const scalar = { A: 1, B: 1, W: 1, N: 2, Q: 1, mu0: 0, Sigma0: 1, SigmaN: 100 };
  const { K, iterations } = solved(scalar);
  expect(K[0].get(0, 0)).toBeCloseTo(0.5, 14);
  expect(K[1].get(0, 0)).toBe(0);
  expect(iterations).toBe(0);
});

test('an exact target wider than a known start needs dither', () => {
  const input = { A: 1, B: 1, W: 1, N: 1, mu0: 0, Sigma0: 0, SigmaN: 5, terminal: 'exact' };
  expect(solved(input).dither[0].get(0, 0)).toBeCloseTo(4, 6);
});

test('a frame of a drag takes one program, and is nearly optimal', () => {
  const gate = readCase('steerCovariance', 'corridor-gate-total-risk').input;
  let warmStart;
  solved(gate, { remember: (memo) => (warmStart = memo) });
  const moved = { ...gate, inputBounds: [3.25, 3.25] };
  const frame = solved(moved, { warmStart });
  expect(frame.iterations).toBe(1);
  expect(frame.cost / solved(moved).cost).toBeCloseTo(1, 3);
});

test.each([
  ['markov', undefined],
  ['history', undefined],
  ['disturbance', 4],
  ['auxiliary', 2],
  ['auxiliary', 8],
])('simulated runs of policy %s with memory %s have the promised spread', (policy, memory) => {
  const input = { ...cart, policy, memory };
  const design = solved(input);
  const last = runFiniteLoop(steerCovariance.loop(input, design), 20000, 1).x[8];
  const sampled = last.times(last.T).times(1 / 20000);
  expect(maxAbs(sampled.minus(design.Sigma[8]))).toBeLessThan(0.04 * maxAbs(design.Sigma[8]));
});

test.each([
  [{ N: 1 }, 'muN', 'cannot be reached in 1 step'],
  [{ W: 0.03 }, 'SigmaN', 'last step alone is 1.5 times'],
  [{ effortBudget: 1 }, 'effortBudget', 'stays within effortBudget'],
  [{ ...thrust, inputBounds: 1 }, 'inputBounds', 'The tightest is input constraint'],
  [{ B: zeros(2, 1), muN: null }, 'SigmaN', 'ends within SigmaN'],
  [
    { stateNormals: [1, 0], stateBounds: [-0.9, ...range(8).fill(9)], stateRisk: 0.1 },
    'stateBounds',
    'initial distribution already breaks',
  ],
])('infeasible: %j', (change, field, words) => {
  const outcome = steerCovariance.run({ ...cart, ...change });
  expect(outcome).toMatchObject({ status: 'infeasible', field });
  expect(outcome.message).toContain(words);
  expect(outcome.feedforward).toBeUndefined();
});

test.each([
  [{ B: [1, 2, 3] }, 'B', 'B must be 2×m (n = 2, from A), but it is 1×3.'],
  [{ A: [identity(2)] }, 'A', 'A must be one matrix or a list of 8 (N = 8), but it is a list of 1'],
  [{ sigmaN: 1 }, 'sigmaN', 'Did you mean SigmaN?'],
  [
    {
      Sigma0: [
        [1, 0.5],
        [0, 1],
      ],
    },
    'Sigma0',
    'entry (1, 2) is 0.5 and entry (2, 1) is 0',
  ],
  [{ N: 1e9 }, 'N', 'at most 100000'],
  [{ memory: 2 }, 'memory', 'needs policy "disturbance" or "auxiliary"'],
  [{ terminal: 'exact', policy: 'history' }, 'terminal', 'needs policy "markov"'],
  [{ stateBounds: 1 }, 'stateBounds', 'without the field that its entries refer to'],
  [{ ...thrust, inputRisk: null }, 'inputBounds', 'Give inputRisk or totalRisk'],
  [{ ...thrust, totalRisk: 0.1 }, 'totalRisk', 'add up to 0.8'],
  [{ N: 2000, policy: 'history' }, 'policy', 'too much memory for 2000 steps'],
])('invalid: %j', (change, field, words) => {
  const outcome = steerCovariance.run({ ...cart, ...change });
  expect(outcome).toMatchObject({ status: 'invalid', field });
  expect(outcome.message).toContain(words);
});
