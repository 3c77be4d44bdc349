import { type Matrix, largest, maxAbs } from '../../../linalg/index.ts';
import { CHECK_LIMITS, type Check, defineCheck } from '../../declaration/index.ts';
import { priceOf } from '../../optimisation/index.ts';
import { laplacian } from '../graph/index.ts';
import { assess } from '../h2/index.ts';
import { leastCycleMean } from './cycles.ts';
import { deviationsOf } from './deviations.ts';
import type { Input } from './fields.ts';
import { typicalNode, weighted } from './optimise.ts';

const stable = defineCheck(
  'stable',
  CHECK_LIMITS.negative,
  'The largest real part of a pole of the deviations from the average.',
);
const balanced = defineCheck(
  'balanced',
  CHECK_LIMITS.linearExcess,
  'The largest column sum of K, over the largest entry of L + K.',
);

const stationarity = defineCheck(
  'stationarity',
  CHECK_LIMITS.stationarity,
  'The steepest fall of the objective as weight shifts round a cycle: per edge, for a typical weight, over the objective.',
);

export const CHECKS = [stable, balanced, stationarity];

/** The cost and the checks of the network with the Laplacian K added. */
export function checkNetwork(input: Input, K: Matrix): { cost: number; checks: Check[] } {
  const { plant, U, L } = deviationsOf(input);
  const loop = assess(plant, K.times(U));
  const imbalance = largest(K.sum('column').map(Math.abs)) / maxAbs(L.plus(K));
  return { cost: loop.cost, checks: [stable.judge(0 - loop.margin), balanced.judge(imbalance)] };
}

/**
 * Every balanced change is a sum of cycles, along which candidates gain weight, and added edges
 * that point the other way lose it. A candidate at an infinite price is ruled out.
 */
export function checkStationary(input: Input, w: Float64Array, prices: Float64Array): Check {
  const { plant, U } = deviationsOf(input);
  const edges = weighted(input.candidates, w);
  const { cost, gradient } = assess(plant, laplacian(U.rows, edges).times(U));
  const Z = gradient().timesTransposed(U);
  const moves = edges.flatMap(({ from, to, weight }, k) => {
    const slope = Z.get(to, to) - Z.get(to, from) + prices[k];
    const more = { from, to, weight: slope };
    return weight > 0 ? [more, { from: to, to: from, weight: -slope }] : [more];
  });
  const fall = Math.max(0, -leastCycleMean(U.rows, moves)) * typicalNode(plant).gain;
  const paid = prices.map((price, k) => (w[k] > 0 ? price : 0));
  return stationarity.judge(fall === 0 ? 0 : fall / Math.abs(cost + priceOf(paid, w)));
}
