import { type Matrix, requireCholesky, solveLowerTransposed, svd } from '../../../linalg/index.ts';

/** States x = T z in which z has unit covariance, and a row's norm only weighs its entries. */
export interface Whitening {
  /** axes · diag(lengths), where the axes are orthonormal */
  T: Matrix;
  inverse: Matrix;
  axes: Matrix;
  lengths: Float64Array;
}

/**
 * T = L E, where X = L L' and E holds the right singular vectors of L. Unlike the eigenvectors of X,
 * that whitens the small variances as exactly as the large. X must be positive definite.
 */
export function whiteningOf(X: Matrix): Whitening {
  const L = requireCholesky(X);
  const { U: axes, values: lengths, V: E } = svd(L);
  return { T: L.times(E), inverse: solveLowerTransposed(L, E).T, axes, lengths };
}
