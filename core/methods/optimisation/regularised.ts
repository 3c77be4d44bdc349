import { type Matrix, cholesky, diagonalOf, largest, requireCholesky } from '../../linalg/index.ts';

/** The Cholesky factor of a semidefinite M, after adding a trace of its diagonal. */
export function regularisedCholesky(M: Matrix): Matrix {
  const entries = diagonalOf(M);
  const spare = 1e-14 * (largest(entries) || 1);
  const raised = (share: number, floor: number): Matrix => {
    const result = M.copy();
    entries.forEach((entry, i) =>
      result.set(i, i, entry > 0 ? entry * (1 + share) + floor : spare),
    );
    return result;
  };
  return cholesky(raised(1e-12, 0)) ?? requireCholesky(raised(1e-9, spare));
}
