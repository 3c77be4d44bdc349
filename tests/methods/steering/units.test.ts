import { describe, expect, test } from 'vitest';
import { findMethod } from '../../../core/methods/index.ts';
import { inOtherUnits, randomUnits } from '../../support/units.ts';
import { PLANTS, robustProblem, softProblem, tubeProblem, varianceProblem } from './plants.ts';

function leastOf(method, input, field) {
  const outcome = findMethod(method).run(input);
  expect(outcome.status, outcome.message).toBe('solved');
  expect(
    outcome.checks.map(({ name }) => name),
    outcome.message,
  ).toContain('duality gap');
  return outcome[field];
}

describe.each(Object.entries(PLANTS))('on %s, units do not move the optimum of', (_, plant) => {
  const draws = (options?) =>
    [1, 2].map((seed) => randomUnits(seed, plant.A.rows, plant.B.columns, options));

  test('steerCovariance', () => {
    const { input, effort } = tubeProblem(plant);
    const cost = leastOf('steerCovariance', input, 'cost');
    expect(cost).toBeLessThan(effort);
    for (const units of draws()) {
      expect(leastOf('steerCovariance', inOtherUnits(input, units), 'cost') / cost).toBeCloseTo(
        1,
        6,
      );
    }
  });

  test('steerWasserstein', () => {
    const input = softProblem(plant);
    const distance = leastOf('steerWasserstein', input, 'distanceSquared');
    for (const units of draws({ alike: true })) {
      const other = leastOf('steerWasserstein', inOtherUnits(input, units), 'distanceSquared');
      expect(other / units.x[0] ** 2 / distance).toBeCloseTo(1, 4);
    }
  });

  test('assignOutputCovariance', () => {
    const input = varianceProblem(plant);
    const cost = leastOf('assignOutputCovariance', input, 'cost');
    for (const units of draws()) {
      const other = inOtherUnits(input, units, { maxVariance: '1' });
      expect(leastOf('assignOutputCovariance', other, 'cost') / cost).toBeCloseTo(1, 6);
    }
  });

  test('steerRobust', () => {
    const input = robustProblem(plant);
    const cost = leastOf('steerRobust', input, 'worstCost');
    for (const units of draws()) {
      const specs = input.specs.map((spec) => inOtherUnits(spec, units, { map: '1 /x' }));
      const other = { ...inOtherUnits(input, units, { Bd: 'x 1' }), specs };
      expect(leastOf('steerRobust', other, 'worstCost') / cost).toBeCloseTo(1, 5);
    }
  });
});
