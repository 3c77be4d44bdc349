import {
  type Matrix,
  maxAbs,
  nullSpace,
  range,
  scaleColumns,
  scaleRows,
  sum,
  zeros,
} from '../../../linalg/index.ts';
import type { Problem } from './problem.ts';

/** A row whose miss is this small a share of the largest takes no part in a proof. */
const IDLE = 1e-6;
/** The share of its terms by which a proof must hold. */
const MARGIN = 1e-9;

const overLargest = (M: Matrix): number[] =>
  range(M.rows).map((i) => 1 / (maxAbs(M.select([i], null)) || 1));

/**
 * Farkas's lemma: no Tx meets the bounds if T'r = 0 for some r with r'z < 0 all over them. Then the
 * miss Tx − z of a search settles near such an r. It is projected onto T'r = 0, with the rows and
 * columns of T evened out, so that a small entry is not taken for none.
 */
export function provesUnreachable({ T, penalty }: Problem, miss: Matrix): boolean {
  const least = IDLE * maxAbs(miss);
  const rows = range(miss.rows).filter((i) => Math.abs(miss.data[i]) > least);
  if (rows.length === 0) return false;
  const active = T.matrix.select(rows, null);
  const factors = overLargest(active);
  const even = scaleRows(active, factors);
  const Z = nullSpace(scaleColumns(even, overLargest(even.T)).T);
  const evenMiss = miss.select(rows, null).map((value, i) => value / factors[i]);
  const projected = scaleRows(Z.times(Z.transposedTimes(evenMiss)), factors);
  const r = zeros(miss.rows, 1);
  rows.forEach((row, i) => r.set(row, 0, projected.data[i]));
  const terms = penalty.support(r);
  return sum(terms) < -MARGIN * sum(terms.map(Math.abs));
}
