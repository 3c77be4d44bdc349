// What the multipliers of a search's programs prove.
import type { ConicPoint, ConicProblem } from '../../../../conic/index.ts';
import { column, vectorNorm } from '../../../../linalg/index.ts';
import type { LowerBound } from '../../../optimisation/index.ts';

/** The searches always know what cost is negligible. */
export type CostBound = Required<LowerBound>;

/** Whether z shows that no x of a norm up to `reach` is feasible. */
export function rulesOut({ A, b }: ConicProblem, { z }: ConicPoint, reach: number): boolean {
  const residual = new Float64Array(A.columns);
  A.multiplyAddTransposed(1, z, residual);
  return -column(b).inner(column(z)) > reach * vectorNorm(residual);
}
