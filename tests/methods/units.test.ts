import { describe, expect, test } from 'vitest';
import { fromRows, identity, maxAbs, range } from '../../core/linalg/index.ts';
import { chooseUnits, fromUnits, toUnits } from '../../core/methods/units/index.ts';
import { inOtherUnits, randomUnits } from '../support/units.ts';

/** The first state only drives the others, and the last is only driven. */
const PLANT = {
  A: [
    [-1, 0, 0],
    [2, -3, 0],
    [0, 5, 0],
  ],
  B: [
    [1, 0],
    [0, 4],
    [0, 0],
  ],
  Q: identity(3).to2DArray(),
  R: identity(2).to2DArray(),
  maxVariance: [Infinity, 9, 0],
  radius: 2,
};

function scaled(plant, cost) {
  const [A, B, Q, R] = [plant.A, plant.B, plant.Q, plant.R].map(fromRows);
  const evidence = { A: [A], B: [B], Q: [Q], R: [R], variances: plant.maxVariance };
  const units = chooseUnits({ ...evidence, rate: plant.radius, cost });
  return [
    toUnits(units, 'dynamics', A),
    toUnits(units, 'actuation', B),
    toUnits(units, 'stateWeight', Q),
    toUnits(units, 'inputWeight', R),
  ];
}

describe('chooseUnits', () => {
  test.each([undefined, 7])('gives one problem in any units, with the cost %s', (cost) => {
    const plain = scaled(PLANT, cost);
    for (const seed of range(20)) {
      const other = scaled(inOtherUnits(PLANT, randomUnits(seed, 3, 2, { timed: true })), cost);
      other.forEach((M, k) => expect(maxAbs(M.minus(plain[k]))).toBeLessThan(1e-12));
    }
  });

  const plant = { A: [fromRows(PLANT.A)], B: [fromRows(PLANT.B)] };

  test('measures a state of unknown size by its neighbours', () => {
    const { state } = chooseUnits({ ...plant, variances: PLANT.maxVariance });
    expect([...state]).toEqual([1.5, 3, 15]);
  });

  test('takes no variance that is only rounding for a unit', () => {
    const { state } = chooseUnits({ ...plant, variances: [1, 1, 1e-40] });
    expect(state[2]).toBeCloseTo(5e-6, 12);
  });

  test('gives a group one unit', () => {
    const { state } = chooseUnits({ ...plant, variances: [1, 49, 4], stateGroups: [0, 0, 1] });
    [5, 5, 2].forEach((unit, i) => expect(state[i]).toBeCloseTo(unit, 12));
  });

  test('converts a gain there and back', () => {
    const units = chooseUnits({ ...plant, variances: [1e-6, 1, 1e6] });
    const K = fromRows(PLANT.B).T;
    const loop = toUnits(units, 'actuation', plant.B[0]).times(toUnits(units, 'gain', K));
    expect(maxAbs(fromUnits(units, 'dynamics', loop).minus(plant.B[0].times(K)))).toBeLessThan(
      1e-13,
    );
  });
});
