// How near a cost is shown to be to the least.
import type { ConicPoint, ConicProblem } from '../../conic/index.ts';

/** What is known of the least cost. */
export interface LowerBound {
  least: number;
  /** A cost below this need not be told from zero. */
  negligible?: number;
}

/** The share by which a cost may exceed the least. One below the bound refutes it, and is no better. */
export function dualityGap(cost: number, { least, negligible = 0 }: LowerBound): number {
  return cost === least ? 0 : Math.abs(cost - least) / Math.max(Math.abs(cost), negligible);
}

/**
 * The dual objective constant − x'Px/2 − b'z at a solution's multipliers. What they leave of
 * P x + q + A'z = 0 is paid for at each variable's size, and at no less than 1, so the variables must
 * be in units in which the optimum is not far larger than that.
 *
 * The problem may be looser than the one that was solved, so long as its rows are the same. A margin,
 * a floor or a pull that helped the solver is then no part of what is proved.
 */
export function dualBound({ P, q, constant, A, b }: ConicProblem, { x, z }: ConicPoint): number {
  const slope = P.times(x);
  const residual = q.map((price, j) => price + slope[j]);
  A.multiplyAddTransposed(1, z, residual);
  let bound = constant;
  for (let i = 0; i < b.length; i++) bound -= b[i] * z[i];
  for (let j = 0; j < x.length; j++) {
    bound -= (x[j] * slope[j]) / 2 + Math.abs(residual[j]) * Math.max(Math.abs(x[j]), 1);
  }
  return bound;
}
