import { diagonalOf, smallest } from '../../../linalg/index.ts';
import { CHECK_LIMITS, type Check, brief, defineCheck } from '../../declaration/index.ts';
import { pushes } from '../../units/index.ts';
import type { WeightedPlant } from '../../plant/index.ts';
import type { Assessment } from '../h2/index.ts';

export const dualityGap = defineCheck(
  'duality gap',
  CHECK_LIMITS.dualityGap,
  'The share by which `objective` may be above the least possible, by a lower bound from a Riccati equation.',
);

export const polishedGap = defineCheck(
  'polished gap',
  CHECK_LIMITS.dualityGap,
  'After polishing, the same for `cost` among the designs that use only what is `selected`.',
);

/** A cost is as good as none if it is this share of the cheapest feedback that matters. */
const NEGLIGIBLE = 1e-6;

/** What is known of the least objective. */
export interface Bound {
  least: number;
  /** An objective that need not be told from zero. */
  negligible: number;
}

/** Feedback matters if it moves the state by a deviation in the time that the loop takes to settle. */
export function negligibleCost({ B, R }: WeightedPlant, { X, margin }: Assessment): number {
  const deviations = diagonalOf(X).map((variance) => Math.sqrt(variance) || Infinity);
  const costs = pushes(B, deviations).map((push, i) => R.get(i, i) * (margin / push) ** 2);
  const cheapest = smallest(costs);
  return cheapest < Infinity ? NEGLIGIBLE * cheapest : 0;
}

/** With nothing known, the bound is zero. */
export function gapOf(
  objective: number,
  { least, negligible }: Bound = { least: 0, negligible: 0 },
): number {
  return objective === least ? 0 : (objective - least) / Math.max(objective, negligible);
}

/**
 * Checks an objective, and a polished cost if there is one, against their bounds. A design whose
 * optimality is not shown is a design all the same, so it gets a message, and no failed check.
 */
export function checkOptimality(
  gap: number,
  polished?: number,
): { checks: Check[]; message?: string } {
  const checks = [dualityGap.judge(gap)];
  if (polished !== undefined) checks.push(polishedGap.judge(polished));
  const open = checks.find(({ passed }) => !passed);
  if (!open) return { checks };
  const subject = open === checks[0] ? 'objective' : 'polished cost';
  const room =
    open.value < 1 ? `: the least may be up to ${brief(100 * open.value, 2)}% lower` : '';
  return {
    checks: checks.filter(({ passed }) => passed),
    message: `the ${subject} could not be shown to be the least possible${room}`,
  };
}
