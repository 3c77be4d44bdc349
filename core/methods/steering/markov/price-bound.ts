import { LIMITS } from '../../../limits.ts';
import { type Matrix, range, sum } from '../../../linalg/index.ts';
import { Dual } from '../multipliers/dual.ts';
import type { Setting } from '../shared/setting.ts';
import type { Round, ScaledRow } from './tangents.ts';

/** Rows with less than this share of the prices are left out, which can only lower the bound. */
const UNPRICED = 1e-9;

/**
 * A lower bound on the cost above the plan's, whatever the tangents, from the multipliers of one
 * round. V V' is its price of the target, which must be a bound.
 */
export function priceBound(
  setting: Setting,
  rows: readonly ScaledRow[],
  { r, prices }: Round,
  V: Matrix,
): number {
  const { N, m } = setting.problem;
  const least = UNPRICED * sum(prices);
  const kept = range(rows.length)
    .filter((i) => prices[i] > least)
    .sort((i, j) => rows[j].step - rows[i].step);
  if (!r || kept.length * N * m > LIMITS.matrixEntries) return 0;
  const dual = new Dual(
    setting,
    kept.map((i) => rows[i]),
  );
  const lambda = Float64Array.from(kept, (i) => prices[i] / rows[i].unit);
  // With z = 0 there is no spread, and any tangent will do.
  const tangents = Float64Array.from(kept, (i) => (rows[i].z || 1) * r[i] * rows[i].unit);
  return dual.at({ V, lambda, r: tangents }).lowerBound;
}
