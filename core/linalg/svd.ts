import { beside, inverseOrder, range } from './construct.ts';
import { NumericalError } from './errors.ts';
import { workspace } from './kernels/workspace.ts';
import { Matrix } from './matrix.ts';
import { EPSILON, hypot, requireFinite, requireRows } from './norms.ts';
import { orthogonalComplement, qr } from './qr.ts';
import { writeIdentity } from './reflector.ts';
import { reciprocals, scaleColumns, scaleRows, unitOf } from './scaling.ts';

export const JACOBI_SWEEPS = 60;

/** A squared length, in a matrix scaled to 1, below which a row counts as zero. */
export const NEGLIGIBLE_SQUARE = 1e-280;

/** A = U diag(values) V', with min(rows, columns) values in descending order. */
export interface Svd<M = Matrix> {
  U: M;
  values: Float64Array;
  V: M;
}

/**
 * The thin singular value decomposition, by one-sided Jacobi rotations on the triangle of a
 * pivoted QR factorisation (Drmač and Veselić, 2008). Small values keep their relative accuracy
 * when the columns differ in scale; those below 1e-140 of the largest are returned as zero.
 */
export function svd(A: Matrix): Svd {
  if (A.rows < A.columns) {
    const { U, values, V } = svd(A.T);
    return { U: V, values, V: U };
  }
  const { Q, R, order } = qr(A, { thin: true, pivot: true });
  const unit = unitOf(R);
  const { rows, rotation, lengths } = orthogonaliseRows(R.times(1 / unit), true);
  const descending = range(A.columns).sort((i, j) => lengths[j] - lengths[i]);
  const nonzero = descending.filter((i) => lengths[i] > 0);
  let V = scaleRows(rows, reciprocals(lengths)).select(nonzero, inverseOrder(order)).T;
  if (nonzero.length < A.columns) V = beside([V, orthogonalComplement(V)]);
  return {
    U: Q.times(rotation.select(descending, null).T),
    values: Float64Array.from(descending, (i) => lengths[i] * unit),
    V,
  };
}

/** In descending order. */
export function singularValues(A: Matrix): Float64Array {
  requireFinite(A);
  const { R } = qr(A.rows < A.columns ? A.T : A, { thin: true, pivot: true });
  const unit = unitOf(R);
  const { lengths } = orthogonaliseRows(R.times(1 / unit), false);
  return lengths
    .map((length) => length * unit)
    .sort()
    .reverse();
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

/** The tangent of the rotation that makes rows with squared lengths a, b and product c orthogonal. */
export function jacobiTangent(a: number, b: number, c: number): number {
  const zeta = (a - b) / (2 * c);
  return (zeta < 0 ? -1 : 1) / (Math.abs(zeta) + hypot(1, zeta));
}

export function svdDiverged(): NumericalError {
  return new NumericalError('The singular value iteration did not converge.');
}

/** rotation · R = rows, which are mutually orthogonal and have the given lengths. */
function orthogonaliseRows(
  R: Matrix,
  wantRotation: boolean,
): { rows: Matrix; rotation: Matrix; lengths: Float64Array } {
  const n = R.rows;
  const J = n * n;
  const { heap, dot, rotate } = workspace(2 * J);
  heap.set(R.data);
  writeIdentity(heap, J, n, n);
  const squares = new Float64Array(n);
  const tolerance = 2 * Math.sqrt(n) * EPSILON;
  for (let sweep = 0; sweep < JACOBI_SWEEPS; sweep++) {
    let rotated = false;
    for (let i = 0; i < n; i++) squares[i] = dot(n, i * n, i * n);
    for (let i = 0; i < n; i++) {
      for (let j = i + 1; j < n; j++) {
        const a = squares[i];
        const b = squares[j];
        if (a < NEGLIGIBLE_SQUARE || b < NEGLIGIBLE_SQUARE) continue;
        const product = dot(n, i * n, j * n);
        if (Math.abs(product) <= tolerance * Math.sqrt(a) * Math.sqrt(b)) continue;
        const t = jacobiTangent(a, b, product);
        const c = 1 / Math.sqrt(1 + t * t);
        rotate(n, i * n, j * n, c, c * t);
        if (wantRotation) rotate(n, J + i * n, J + j * n, c, c * t);
        // An updated length is trusted unless most of it has cancelled.
        const shift = t * product;
        squares[i] = shift > -a / 2 ? a + shift : dot(n, i * n, i * n);
        squares[j] = shift < b / 2 ? b - shift : dot(n, j * n, j * n);
        rotated = true;
      }
    }
    if (rotated) continue;
    return {
      rows: new Matrix(n, n, heap.slice(0, J)),
      rotation: new Matrix(n, n, heap.slice(J, 2 * J)),
      lengths: squares.map((square) => (square < NEGLIGIBLE_SQUARE ? 0 : Math.sqrt(square))),
    };
  }
  throw svdDiverged();
}
