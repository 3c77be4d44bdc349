import { bidiagonalise, diagonaliseBidiagonal } from './bidiagonal.ts';
import { inverseOrder } from './construct.ts';
import type { Matrix } from './matrix.ts';
import { EPSILON, requireRows } from './norms.ts';
import { orthogonalComplement, qr } from './qr.ts';
import { reciprocals, scaleColumns, scaleRows, unitOf } from './scaling.ts';

/** A = U diag(values) V', with min(rows, columns) values in descending order. */
export interface Svd<M = Matrix> {
  U: M;
  values: Float64Array;
  V: M;
}

/**
 * The thin singular value decomposition. Each value is right to a few ε ‖A‖, and a pivoted QR
 * factorisation comes first so that columns of different scales keep their small values too.
 */
export function svd(A: Matrix): Svd {
  if (A.rows < A.columns) {
    const { U, values, V } = svd(A.T);
    return { U: V, values, V: U };
  }
  const { Q, R, order } = qr(A, { thin: true, pivot: true });
  const { U, values, V } = decomposeSquare(R, true);
  return { U: Q.times(U), values, V: V.select(inverseOrder(order), null) };
}

/** In descending order. */
export function singularValues(A: Matrix): Float64Array {
  const { R } = qr(A.rows < A.columns ? A.T : A, { thin: true, pivot: true });
  return decomposeSquare(R, false).values;
}

/** The largest singular value. */
export function spectralNorm(A: Matrix): number {
  return singularValues(A).at(0) ?? 0;
}

/** How many singular values exceed the tolerance, by default max(rows, columns) · ε · the largest. */
export function rank(A: Matrix, tolerance?: number): number {
  return countSignificant(singularValues(A), A, tolerance);
}

/** The Moore–Penrose inverse. The tolerance is that of `rank`. */
export function pseudoInverse(A: Matrix, tolerance?: number): Matrix {
  const { U, values, V } = truncatedSvd(A, tolerance);
  return scaleColumns(V, reciprocals(values)).times(U.T);
}

/** The X of least norm among those that minimise ‖AX − B‖. The tolerance is that of `rank`. */
export function leastSquares(A: Matrix, B: Matrix, tolerance?: number): Matrix {
  requireRows(B, A.rows);
  const { U, values, V } = truncatedSvd(A, tolerance);
  return V.times(scaleRows(U.T.times(B), reciprocals(values)));
}

/** Orthonormal columns that span those of A. The tolerance is that of `rank`. */
export function orthonormalRange(A: Matrix, tolerance?: number): Matrix {
  return truncatedSvd(A, tolerance).U;
}

/** Orthonormal columns that span the solutions of Ax = 0. The tolerance is that of `rank`. */
export function nullSpace(A: Matrix, tolerance?: number): Matrix {
  return orthogonalComplement(truncatedSvd(A, tolerance).V);
}

/** A = U P, where U has orthonormal columns (rows, if A is wide) and P is positive semidefinite. */
export function polar(A: Matrix): { U: Matrix; P: Matrix } {
  const { U, values, V } = svd(A);
  return { U: U.times(V.T), P: scaleColumns(V, values).times(V.T).symmetrised() };
}

/** The part of the decomposition whose values exceed the tolerance, which is that of `rank`. */
export function truncatedSvd(A: Matrix, tolerance?: number): Svd {
  const { U, values, V } = svd(A);
  const count = countSignificant(values, A, tolerance);
  return {
    U: U.block(0, 0, U.rows, count),
    values: values.slice(0, count),
    V: V.block(0, 0, V.rows, count),
  };
}

export function countSignificant(values: Float64Array, A: Matrix, tolerance?: number): number {
  const least = tolerance ?? Math.max(A.rows, A.columns) * EPSILON * values[0];
  return values.filter((value) => value > least).length;
}

function decomposeSquare(R: Matrix, wantVectors: boolean): Svd {
  const unit = unitOf(R);
  const { U, values, V } = diagonaliseBidiagonal(bidiagonalise(R.times(1 / unit), wantVectors));
  return { U, values: values.map((value) => value * unit), V };
}
