// What the multipliers z of a solve prove about a program: every feasible x has
//
//     cost(x) ≥ constant − b'z + (q + A'z)'x.
//
// The program may be looser than the one that was solved, so long as its rows are the same. A
// margin, a floor or a pull that helped the solver is then no part of what is proved.
import type { ConicPoint, ConicProblem } from '../../../../conic/index.ts';
import { column, maxAbs, vectorNorm } from '../../../../linalg/index.ts';

/** A lower bound on the cost near x. The residual is charged as if the optimum were as far from x as x is large. */
export function dualBound({ q, constant, A, b }: ConicProblem, { x, z }: ConicPoint): number {
  const residual = q.slice();
  A.multiplyAddTransposed(1, z, residual);
  const charge = vectorNorm(residual) * Math.max(1, maxAbs(column(x)));
  return constant - column(b).inner(column(z)) - charge;
}

/** Whether z shows that no x of a norm up to `reach` is feasible. */
export function rulesOut({ A, b }: ConicProblem, { z }: ConicPoint, reach: number): boolean {
  const residual = new Float64Array(A.columns);
  A.multiplyAddTransposed(1, z, residual);
  return -column(b).inner(column(z)) > reach * vectorNorm(residual);
}

/** What is known of the least cost. */
export interface LowerBound {
  least: number;
  /** A cost below this need not be told from zero. */
  negligible: number;
}

/** The share by which a cost may exceed the least. One below the bound refutes it, and is no better. */
export function dualityGap(cost: number, { least, negligible }: LowerBound): number {
  return Math.abs(cost - least) / Math.max(cost, negligible);
}
