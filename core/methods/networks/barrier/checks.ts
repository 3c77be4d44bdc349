import type { Matrix } from '../../../linalg/index.ts';
import { CHECK_LIMITS, type Check, defineCheck } from '../../declaration/index.ts';
import { type Region, excessOver } from './region.ts';

export const constraintsMet = defineCheck(
  'constraints met',
  CHECK_LIMITS.linearExcess,
  'The most by which x breaks a bound, the budget or a row of H x ≤ h, relative to the size of its terms.',
);

export const dualityGap = defineCheck(
  'optimality',
  CHECK_LIMITS.dualityGap,
  'The distance from the cost of the convex problem to a lower bound on it, over the cost. Where no bound comes this close, the message says so instead.',
);

export function checkGap(cost: number, bound: number): Check {
  return dualityGap.judge(Math.abs(1 - bound / cost));
}

export function checkConstraints(region: Region, x: Matrix): Check {
  return constraintsMet.judge(excessOver(region, x));
}
