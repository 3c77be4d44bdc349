// Newton systems whose unknowns are entries of symmetric matrices.
import { type Matrix, NumericalError, cholesky, range } from '../../../linalg/index.ts';

/** An entry of a symmetric matrix, in its lower triangle. */
export type Pair = readonly [row: number, column: number];

/** Shares of its diagonal that are added to a block that rounding has left indefinite. */
const BOOSTS = [1e-14, 1e-11, 1e-8, 1e-5, 1e-2];

/** The entries of a packed symmetric block whose first row is `first`. */
export function pairsOf(size: number, first = 0): Pair[] {
  return range(size).flatMap((i) => range(i + 1).map((j): Pair => [first + i, first + j]));
}

/** The factor of e_a e_b' + e_b e_a' in an orthonormal basis of the symmetric matrices. */
export const shareOf = ([a, b]: Pair): number => (a === b ? 0.5 : Math.SQRT1_2);

/** Adds factor · tr(E_c X E_d Z), for the basis matrices of the pairs, to the block that starts at `first`. */
export function addKronecker(
  H: Matrix,
  first: number,
  pairs: readonly Pair[],
  X: Matrix,
  Z: Matrix,
  factor = 1,
): void {
  const { rows: size, data: x } = X;
  const { data: z } = Z;
  for (let i = 0; i < pairs.length; i++) {
    const a = pairs[i][0] * size;
    const b = pairs[i][1] * size;
    const share = factor * shareOf(pairs[i]);
    for (let j = 0; j <= i; j++) {
      const c = pairs[j][0];
      const d = pairs[j][1];
      const trace =
        x[a + c] * z[b + d] + x[a + d] * z[b + c] + x[b + c] * z[a + d] + x[b + d] * z[a + c];
      const term = share * (c === d ? 0.5 : Math.SQRT1_2) * trace;
      H.data[(first + i) * H.columns + first + j] += term;
      if (j < i) H.data[(first + j) * H.columns + first + i] += term;
    }
  }
}

/** The Cholesky factor of H, or of H with as little more on its diagonal as gives it one. */
export function factorNearby(H: Matrix): Matrix {
  for (const boost of BOOSTS) {
    const L = cholesky(H.map((entry, i, j) => (i === j ? Math.abs(entry) * (1 + boost) : entry)));
    if (L) return L;
  }
  throw new NumericalError('The Newton system for the weights is singular.');
}
