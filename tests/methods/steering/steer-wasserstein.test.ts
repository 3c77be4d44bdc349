import { expect, test } from 'vitest';
import { steerWasserstein } from '../../../core/methods/steering/steer-wasserstein/index.ts';
import { readCase } from '../../support/cases.ts';

const weighted = readCase('steerWasserstein', 'time-varying-weight').input;
const budgeted = { ...weighted, terminalWeight: null, effortBudget: 3 };

test.each([
  ['a weight', weighted],
  ['a budget', budgeted],
  ['both', { ...weighted, effortBudget: 3 }],
])(
  'with %s, the convex–concave procedure on the history reaches the Markov optimum',
  (_, input) => {
    const markov = steerWasserstein.run(input);
    for (const policy of ['history', 'disturbance']) {
      const local = steerWasserstein.run({ ...input, policy });
      expect([markov.status, local.status]).toEqual(['solved', 'solved']);
      expect(local.objective / markov.objective).toBeCloseTo(1, 5);
    }
  },
);

test('less memory never gets nearer', () => {
  const policies = [{}, { policy: 'auxiliary' }, { policy: 'openLoop' }];
  const [markov, auxiliary, blind] = policies.map((policy) => {
    return steerWasserstein.run({ ...budgeted, ...policy }).distanceSquared;
  });
  expect(auxiliary).toBeGreaterThan(markov);
  expect(blind).toBeGreaterThan(auxiliary);
});

test('the open-loop distance of a scalar plant is that of the formula', () => {
  const input = { A: 1, B: 1, W: 3, N: 1, mu0: 0, Sigma0: 1, muN: 5, SigmaN: 1, effortBudget: 4 };
  const { distanceSquared } = steerWasserstein.run({ ...input, policy: 'openLoop' });
  expect(distanceSquared).toBeCloseTo((5 - 2) ** 2 + (2 - 1) ** 2, 9);
});

test('with a budget alone, Q counts in the cost but does not change the design', () => {
  const [plain, heavy] = [0, 100].map((Q) => steerWasserstein.run({ ...budgeted, Q }));
  expect(heavy.distanceSquared).toBe(plain.distanceSquared);
  expect(plain.cost).toBe(plain.effort);
  expect(heavy.cost).toBeGreaterThan(10 * heavy.effort);
});

test('a search that does not settle says so, and returns its design', () => {
  const balci = readCase('steerWasserstein', 'balci-random-system').input;
  const input = { ...balci, N: 20, effortBudget: null, terminalWeight: 1e6, policy: 'history' };
  const outcome = steerWasserstein.run(input);
  expect(outcome).toMatchObject({ status: 'stalled', iterations: 5000 });
  expect(outcome.historyGain.shape).toBe('20×40');
});

test('every budget, from scarce to more than enough, is solved', () => {
  const cart = {
    A: [
      [1, 0.2],
      [0, 1],
    ],
    B: [0.02, 0.2],
    W: 1e-4,
    N: 20,
    mu0: [-3, 0],
    Sigma0: [
      [0.1, 0],
      [0, 0.02],
    ],
    muN: [0, 0],
    SigmaN: 0.01,
  };
  const outcomes = [0.01, 4, 8.4, 8.5, 8.6, 9, 9.5, 10, 1e4].map((effortBudget) =>
    steerWasserstein.run({ ...cart, effortBudget }),
  );
  expect(outcomes.filter(({ status }) => status !== 'solved')).toEqual([]);
  const distances = outcomes.map(({ distanceSquared }) => Math.max(distanceSquared, 1e-12));
  expect(distances).toEqual(distances.toSorted((a, b) => b - a));
  expect(outcomes.at(-1).effort).toBeLessThan(9);
});

test('bounds need the Markov policy', () => {
  const walls = { stateNormals: [1, 0], stateBounds: 9, stateRisk: 0.1, policy: 'history' };
  expect(steerWasserstein.run({ ...weighted, ...walls })).toMatchObject({
    status: 'invalid',
    field: 'policy',
  });
});
