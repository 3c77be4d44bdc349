// The sparse designs on hard plants, and on the same plants in other units.
import { describe, expect, test } from 'vitest';
import { lqr } from '../../../core/control/index.ts';
import { Matrix, identity, range, rowLengths, sum } from '../../../core/linalg/index.ts';
import { assess } from '../../../core/methods/networks/h2/index.ts';
import {
  completeCovariance,
  selectActuators,
  selectSensors,
  sparseLqr,
} from '../../../core/methods/networks/index.ts';
import { inOtherUnits, randomUnits } from '../../support/units.ts';
import { expectRelative, hardPlant, solved } from './plants.ts';

const STATES = 6;
const PLANTS = ['stiff', 'integrators', 'light modes'].flatMap((kind, seed) =>
  [0.01, 0].map((floor) => ({ kind, seed: seed + 1, floor })),
);

const asJson = (input) =>
  Object.fromEntries(
    Object.entries(input).map(([name, M]) => [name, M instanceof Matrix ? M.to2DArray() : M]),
  );

/** Prices at which the penalty on a witness of this size is a small and a large part of its cost. */
const gammasFor = (cost, size) => [0.01, 0.3].map((share) => (share * cost) / size);

function expectSameInOtherUnits(method, input, units, weights, checkName) {
  const given = asJson(input);
  const [usual, other] = [given, inOtherUnits(given, units, { weights })].map((problem) =>
    solved(method, problem),
  );
  expectRelative(other.objective, usual.objective, 1e-4);
  expect(other.count).toBe(usual.count);
  for (const { checks } of [usual, other]) {
    expect(checks.map(({ name }) => name)).toContain(checkName);
  }
  return usual;
}

describe.each(PLANTS)('$kind, with noise of $floor on every state', ({ kind, seed, floor }) => {
  const plant = hardPlant(kind, STATES, seed, floor);
  const { A, B, W, Q } = plant;
  const { K } = lqr(plant);
  const { X, cost } = assess({ ...plant, noise: W }, K);
  // A norm across the states is free of units only if they share one.
  const unitsFor = (inputs) => randomUnits(seed, STATES, inputs, { timed: true, alike: true });

  test('selectActuators', () => {
    const gamma = gammasFor(cost, sum(rowLengths(K.times(X))));
    const input = { ...plant, gamma, weights: [1, 1] };
    const best = expectSameInOtherUnits(
      selectActuators,
      input,
      unitsFor(2),
      '/u*/x',
      'duality gap',
    );
    expect(best.objective).toBeLessThan(1.3 * cost);
  });

  test('selectSensors', () => {
    const gamma = gammasFor(cost, sum(rowLengths(K.times(X))));
    const input = { A: A.T, C: B.T, W: Q, Q: W, V: identity(2), gamma, weights: [1, 1] };
    expectSameInOtherUnits(selectSensors, input, unitsFor(2), 'x', 'duality gap');
  });

  test('completeCovariance', () => {
    const [I, feedback] = [identity(STATES), B.times(K)];
    const effort = feedback.times(X).inner(feedback);
    const input = {
      ...{ A, W, B: I, C: I, R: I },
      observed: X.map((entry, i, j) => (i === j ? entry : NaN)),
      gamma: gammasFor(effort, sum(rowLengths(feedback.times(X)))),
      weights: range(STATES).fill(1),
    };
    const units = unitsFor(STATES);
    const best = expectSameInOtherUnits(completeCovariance, input, units, '/u*/x', 'duality gap');
    expect(best.objective).toBeLessThan(1.3 * effort);
  });

  test('sparseLqr', () => {
    const gamma = gammasFor(cost, sum(K.data.map(Math.abs)));
    const input = { ...plant, gamma, weights: K.map(() => 1) };
    const units = randomUnits(seed, STATES, 2, { timed: true });
    const best = expectSameInOtherUnits(sparseLqr, input, units, '/u x', 'stationary');
    expect(best.objective).toBeLessThan(1.3 * cost);
  });
});

test.each([1, 2])('sparseLqr solves a stiff plant of 26 states (seed %i)', (seed) => {
  const plant = hardPlant('stiff', 26, seed);
  const { K, X: P } = lqr(plant);
  const cost = P.inner(plant.W);
  const gamma = gammasFor(cost, sum(K.data.map(Math.abs)));
  const { objective, count } = solved(sparseLqr, { ...plant, gamma });
  expect(objective).toBeLessThan(1.3 * cost);
  expect(count).toBeLessThan(K.size);
});
