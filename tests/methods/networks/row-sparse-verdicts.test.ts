import { describe, expect, test } from 'vitest';
import { lqr } from '../../../core/control/index.ts';
import { diagonal, identity, tabulate, zeros } from '../../../core/linalg/index.ts';
import { weightedPlantOf } from '../../../core/methods/networks/h2/index.ts';
import { completeCovariance, selectActuators } from '../../../core/methods/networks/index.ts';
import { lowerBound } from '../../../core/methods/networks/row-sparse/bound.ts';
import { channelSolver, noObservations } from '../../../core/methods/networks/row-sparse/index.ts';
import { checkSelection } from '../../../core/methods/networks/select/checks.ts';
import { Groups, groupPenalty } from '../../../core/methods/optimisation/index.ts';
import { chain, expectRefusal, expectRelative, randomMatrices, solved } from './plants.ts';

const names = ({ checks }) => checks.map(({ name }) => name);
const variances = (values) =>
  tabulate(values.length, values.length, (i, j) => (i === j ? values[i] : NaN));

describe('the optimality of a selection', () => {
  const plant = weightedPlantOf({
    ...chain(3, 0.3),
    W: identity(3),
    Q: identity(6),
    R: identity(3),
  });
  const problem = { plant, observations: noObservations(6), width: 1 };
  const prices = Float64Array.of(3, 3, 3);
  const { K: central, X: P } = lqr(plant);
  const centralCost = P.inner(plant.noise);
  const solver = channelSolver(problem, central);
  const best = { ...solver.solve('newton', solver.start, prices, () => {}).design, prices };

  test('is shown for the answer', () => {
    const verdict = checkSelection(plant, centralCost, best);
    expect(names(verdict)).toContain('duality gap');
    expect(verdict.message).toBeUndefined();
  });

  test('is not shown for another stabilising gain', () => {
    for (const K of [central, best.K.times(1.1)]) {
      const verdict = checkSelection(plant, centralCost, { ...best, K });
      expect(names(verdict)).not.toContain('duality gap');
      expect(verdict.message).toMatch(/objective could not be shown.*% lower/);
    }
  });

  test('is not shown for a polished gain that is not the best', () => {
    const polished = { K: central.times(1.1), cost: centralCost };
    const verdict = checkSelection(plant, centralCost, best, polished);
    expect(names(verdict)).not.toContain('polished gap');
    expect(verdict.message).toContain('polished cost');
  });

  test('rests on a bound that holds for any multipliers', () => {
    const { objective } = checkSelection(plant, centralCost, best);
    const g = groupPenalty(Groups.rows(3, 6), prices);
    const draw = randomMatrices(1);
    for (const size of [0.01, 0.1, 1, 10]) {
      const U = best.U.times(1 + size).plus(draw(3, 6), size);
      expect(lowerBound(problem, g, { U, multipliers: zeros(0, 1) })).toBeLessThan(objective);
    }
  });

  test.each(['newton', 'proximalGradient', 'admm', 'sdp'])('is checked after %s', (algorithm) => {
    const result = solved(selectActuators, { ...chain(2, 0.3), gamma: 3, algorithm });
    expect(names(result)).toEqual(expect.arrayContaining(['duality gap', 'polished gap']));
  });
});

describe('completion', () => {
  test.each(['newton', 'mm', 'pal', 'admm', 'sdp'])('is shown optimal after %s', (algorithm) => {
    // K = 1 gives the variance 1/4, so the effort is 1/4 and the penalty 2 · 1/4.
    const result = solved(completeCovariance, { A: -1, observed: 0.25, gamma: 2, algorithm });
    expectRelative(result.objective, 0.75, 1e-5);
    expect(names(result)).toEqual(expect.arrayContaining(['duality gap', 'polished gap']));
  });

  test('changes nothing in a model that fits already', () => {
    const input = { A: diagonal([-1, -2]), observed: variances([0.5, 0.25]), gamma: [0, 1] };
    const { cost, message } = solved(completeCovariance, input);
    expect([cost, message]).toEqual([expect.closeTo(0, 12), undefined]);
  });

  test.each([1e-3, 1e-9, 1e-15])('takes a channel of strength %f for a channel', (strength) => {
    const input = { A: diagonal([-1, -1]), B: diagonal([1, strength]) };
    const { K } = solved(completeCovariance, { ...input, observed: variances([0.25, 0.25]) });
    expectRelative(K.get(1, 1), 1 / strength, 1e-4);
  });

  test('calls data infeasible only beyond the tolerance of their check', () => {
    const input = { A: diagonal([-1, -1]), B: [1, 0] };
    const withError = (error) => ({ ...input, observed: variances([0.25, 0.5 * (1 + error)]) });
    solved(completeCovariance, withError(1e-7));
    expectRefusal(completeCovariance.run(withError(1e-3)), 'infeasible', 'observed');
  });

  test('finds correlations infeasible that are possible only in pairs', () => {
    const observed = tabulate(3, 3, (i, j) => (i === j ? 1 : -0.6));
    const outcome = completeCovariance.run({ A: diagonal([-1, -2, -3]), observed });
    expectRefusal(outcome, 'infeasible', 'observed');
  });

  test('spreads the noise to a state that it misses', () => {
    // The cost tends to 2² · 0.3 as the second state loses its damping.
    const input = { A: diagonal([-1, -2]), G: [1, 0], observed: variances([0.5, 0.3]) };
    const { cost, K } = solved(completeCovariance, input);
    expectRelative(cost, 1.2, 1e-3);
    expect(K.get(1, 0)).not.toBe(0);
  });
});
