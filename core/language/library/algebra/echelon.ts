import { EPSILON, type Matrix, infinityNorm, range, tabulate } from '../../../linalg/index.ts';
import { requireRoom } from '../../values/index.ts';

/**
 * The reduced row echelon form R and its pivot columns, by Gauss–Jordan elimination with partial
 * pivoting. Rounding can pass for a pivot, so the singular values are a safer guide to the rank.
 */
export function echelon(
  A: Matrix,
  tolerance = Math.max(A.rows, A.columns) * EPSILON * infinityNorm(A),
): { R: Matrix; pivots: number[] } {
  const rows = range(A.rows).map((i) => A.block(i, 0, 1, A.columns));
  const pivots: number[] = [];
  for (let j = 0; j < A.columns && pivots.length < A.rows; j++) {
    const top = pivots.length;
    const size = (i: number): number => Math.abs(rows[i].data[j]);
    const best = range(A.rows)
      .slice(top)
      .reduce((a, b) => (size(b) > size(a) ? b : a));
    if (size(best) <= tolerance) {
      for (const row of rows.slice(top)) row.data[j] = 0;
      continue;
    }
    const scaled = rows[best].map((entry) => entry / rows[best].data[j]);
    rows[best] = rows[top];
    rows.forEach((row, i) => (rows[i] = i === top ? scaled : row.plus(scaled, -row.data[j])));
    pivots.push(j);
  }
  return { R: A.map((_, i, j) => rows[i].data[j] + 0), pivots };
}

/** A solution of A x = 0 for each free variable, in which that one is 1 and the others are 0. */
export function echelonNullSpace(A: Matrix): Matrix {
  const { R, pivots } = echelon(A);
  const free = range(A.columns).filter((j) => !pivots.includes(j));
  requireRoom([A.columns, free.length]);
  return tabulate(A.columns, free.length, (i, k) => {
    const row = pivots.indexOf(i);
    return row < 0 ? Number(i === free[k]) : 0 - R.get(row, free[k]);
  });
}
