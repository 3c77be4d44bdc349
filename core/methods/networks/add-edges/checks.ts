import { type Matrix, largest, maxAbs } from '../../../linalg/index.ts';
import { CHECK_LIMITS, type Check, defineCheck } from '../../declaration/index.ts';
import { assess } from '../h2/index.ts';
import { deviationsOf } from './deviations.ts';
import type { Input } from './fields.ts';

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

export const CHECKS = [stable, balanced];

/** The cost and the checks of the network with the Laplacian K added. */
export function checkNetwork(input: Input, K: Matrix): { cost: number; checks: Check[] } {
  const { plant, U, L } = deviationsOf(input);
  const loop = assess(plant, K.times(U));
  const imbalance = largest(K.sum('column').map(Math.abs)) / maxAbs(L.plus(K));
  return { cost: loop.cost, checks: [stable.judge(loop.abscissa), balanced.judge(imbalance)] };
}
