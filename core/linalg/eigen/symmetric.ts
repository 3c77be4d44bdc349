import { requireCholesky } from '../cholesky.ts';
import { diagonalOf, largest, range } from '../construct.ts';
import type { Matrix } from '../matrix.ts';
import { EPSILON, requireFinite, requireSquare } from '../norms.ts';
import { scaleBoth, scaleColumns, scaleRows, unitOf } from '../scaling.ts';
import { solveLower, solveLowerTransposed } from '../triangular.ts';
import { diagonalise, tridiagonalise } from './tridiagonal.ts';

/** A = vectors · diag(values) · vectors', with the values in ascending order. */
export interface SymmetricEigen<M = Matrix> {
  values: Float64Array;
  vectors: M;
}

/** Of the symmetric part of A. Each value is right to a few ε ‖A‖. */
export function symmetricEigen(A: Matrix): SymmetricEigen {
  return decompose(A, true);
}

/** Of the symmetric part of A, in ascending order. */
export function symmetricEigenvalues(A: Matrix): Float64Array {
  return decompose(A, false).values;
}

/** Solves A x = λ B x, with x'Bx = 1. Throws a `NumericalError` unless B is positive definite. */
export function generalisedSymmetricEigen(A: Matrix, B: Matrix): SymmetricEigen {
  const L = requireCholesky(B);
  const { values, vectors } = symmetricEigen(whitened(A, L));
  return { values, vectors: solveLowerTransposed(L, vectors) };
}

/** The λ of A x = λ B x, ascending. Throws a `NumericalError` unless B is positive definite. */
export function generalisedSymmetricEigenvalues(A: Matrix, B: Matrix): Float64Array {
  return symmetricEigenvalues(whitened(A, requireCholesky(B)));
}

/** V f(Λ) V', exactly symmetric. */
export function symmetricFunction(A: Matrix, f: (eigenvalue: number) => number): Matrix {
  const { values, vectors } = symmetricEigen(A);
  const mapped = values.map((value) => f(value));
  return scaleColumns(vectors, mapped).times(vectors.T).symmetrised();
}

/** The positive semidefinite square root. Negative eigenvalues count as zero. */
export function symmetricRoot(A: Matrix): Matrix {
  return symmetricFunction(A, (value) => Math.sqrt(Math.max(value, 0)));
}

/**
 * An F of full column rank with F F' = S, for a positive semidefinite S. The rank is judged on the
 * correlation matrix, so that units do not matter: its eigenvalues below `tolerance` times the
 * largest are dropped, as are negative ones. The strongest direction comes first.
 */
export function semidefiniteFactor(S: Matrix, tolerance = 16 * S.rows * EPSILON): Matrix {
  requireSquare(S);
  requireFinite(S);
  const deviations = diagonalOf(S).map((variance) => Math.sqrt(Math.max(variance, 0)));
  const weights = deviations.map((deviation) => (deviation > 0 ? 1 / deviation : 0));
  const { values, vectors } = symmetricEigen(scaleBoth(S, weights, weights));
  const least = tolerance * Math.max(largest(values), 0);
  const kept = range(S.rows)
    .filter((i) => values[i] > least)
    .reverse();
  const roots = kept.map((i) => Math.sqrt(values[i]));
  return scaleRows(scaleColumns(vectors.select(null, kept), roots), deviations);
}

/** L⁻¹ A L⁻ᵀ */
function whitened(A: Matrix, L: Matrix): Matrix {
  return solveLower(L, solveLower(L, A).T);
}

function decompose(A: Matrix, wantVectors: boolean): SymmetricEigen {
  requireSquare(A);
  requireFinite(A);
  const unit = unitOf(A);
  const scaled = A.times(1 / unit).symmetrised();
  const { values, vectors } = diagonalise(tridiagonalise(scaled, wantVectors));
  return { values: values.map((value) => value * unit), vectors };
}
