// Whether a design is shown to cost the least.
import { CHECK_LIMITS, type Verdict, brief, defineCheck } from '../../declaration/index.ts';
import { dualityGap } from '../../optimisation/index.ts';

export const DUALITY_GAP = defineCheck(
  'duality gap',
  CHECK_LIMITS.dualityGap,
  'The distance from what the controller achieves to a lower bound for all controllers of its kind, against the former. Without it, the message says that the least is not shown.',
);

export interface Bracket {
  /** What was minimised, as the controller achieves it. It cannot be negative. */
  achieved: number;
  lowerBound: number;
  /** Values below this need not be told from zero. */
  negligible?: number;
}

export interface Claim extends Bracket {
  /** What a message calls it. */
  name: string;
  /** What to say in place of that message, where the search claims less than the optimum. */
  caveat?: string;
}

function gapOf({ achieved, lowerBound, negligible }: Bracket): number {
  return dualityGap(achieved, { least: lowerBound > 0 ? lowerBound : 0, negligible });
}

export function isShownLeast(bracket: Bracket): boolean {
  return DUALITY_GAP.judge(gapOf(bracket)).passed;
}

/** Adds the duality gap if it shows the least value, and otherwise a message that nothing does. */
export function withLeastCost<V extends Verdict>(verdict: V, claim: Claim): V {
  const { achieved, lowerBound, name } = claim;
  const check = DUALITY_GAP.judge(gapOf(claim));
  if (check.passed) return { ...verdict, checks: [...verdict.checks, check] };
  const isInformative = lowerBound > 0 && lowerBound < achieved;
  const room = isInformative ? `, which may be up to ${brief(100 * check.value, 2)}% lower` : '';
  const caveat = claim.caveat ?? `The ${name} is not shown to be the least${room}.`;
  return { ...verdict, message: [verdict.message, caveat].filter(Boolean).join(' ') };
}
