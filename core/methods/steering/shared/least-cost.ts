// Whether a design is shown to cost the least.
import type { Cost, Program, Solution } from '../../../conic/index.ts';
import { CHECK_LIMITS, type Verdict, brief, defineCheck } from '../../declaration/index.ts';

export const DUALITY_GAP = defineCheck(
  'duality gap',
  CHECK_LIMITS.dualityGap,
  'The distance from what the controller achieves to a lower bound for all controllers of its kind, against the former. Without it, the message says that the least is not shown.',
);

/**
 * The dual objective −x'Px/2 − b'z at a solution's multipliers, recomputed from the program. What
 * they leave of P x + q + A'z = 0 is paid for at each variable's size, and at no less than 1, so
 * the variables must be in units in which the optimum is not far larger than that.
 */
export function dualBound(program: Program, cost: Cost, { point: { x, z } }: Solution): number {
  const { P, q, A, b, constant } = program.toProblem(cost);
  const slope = new Float64Array(x.length);
  P.multiplyAdd(1, x, slope);
  const residual = q.map((price, j) => price + slope[j]);
  A.multiplyAddTransposed(1, z, residual);
  let bound = constant;
  for (let i = 0; i < b.length; i++) bound -= b[i] * z[i];
  for (let j = 0; j < x.length; j++) {
    bound -= (x[j] * slope[j]) / 2 + Math.abs(residual[j]) * Math.max(Math.abs(x[j]), 1);
  }
  return bound;
}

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

function gapOf({ achieved, lowerBound, negligible = 0 }: Bracket): number {
  const distance = Math.abs(achieved - (lowerBound > 0 ? lowerBound : 0));
  return distance === 0 ? 0 : distance / Math.max(achieved, negligible);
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
