import { diagonalOf, sum } from './construct.ts';
import { NumericalError } from './errors.ts';
import type { Workspace } from './kernels/kernels.ts';
import { workspace } from './kernels/workspace.ts';
import { Matrix } from './matrix.ts';
import { requireSquare } from './norms.ts';
import { solveLower, solveLowerTransposed } from './triangular.ts';

/** Columns factored between two matrix products. */
const BLOCK = 4;

/**
 * The lower triangular L with L L' = A, from the lower triangle of A.
 * `null` if A is not positive definite in floating point, or not finite.
 */
export function cholesky(A: Matrix): Matrix | null {
  requireSquare(A);
  const n = A.rows;
  const space = workspace(n * n);
  space.heap.set(A.data);
  return choleskyInPlace(space, 0, n) ? new Matrix(n, n, space.heap.slice(0, n * n)) : null;
}

/**
 * As `cholesky`, overwriting the n by n matrix that starts at `start` in the workspace; the upper
 * triangle becomes zero. Returns whether it is positive definite: if not, it is left spoilt.
 */
export function choleskyInPlace(space: Workspace, start: number, n: number): boolean {
  const { heap, multiplyAdd } = space;
  const block = n < 2 * BLOCK ? n : BLOCK;
  for (let first = 0; first < n; first += block) {
    const width = Math.min(block, n - first);
    const row = start + first * n;
    if (first > 0) multiplyAdd(n - first, width, first, -1, row, n, 1, row, 1, n, row + first, n);
    if (!factorColumns(heap, row + first, n, n - first, width)) return false;
  }
  for (let i = 0; i < n; i++) {
    for (let j = i + 1; j < n; j++) heap[start + i * n + j] = 0;
  }
  return true;
}

/** A⁻¹B, given the Cholesky factor L of A. */
export function solveCholesky(L: Matrix, B: Matrix): Matrix {
  return solveLowerTransposed(L, solveLower(L, B));
}

/** A⁻¹B. Throws a `NumericalError` unless A is positive definite. */
export function solvePositiveDefinite(A: Matrix, B: Matrix): Matrix {
  return solveCholesky(requireCholesky(A), B);
}

/** log det A. Throws a `NumericalError` unless A is positive definite. */
export function logDeterminant(A: Matrix): number {
  return 2 * sum(diagonalOf(requireCholesky(A)).map(Math.log));
}

/** As `cholesky`, but throws a `NumericalError` in place of returning `null`. */
export function requireCholesky(A: Matrix): Matrix {
  const L = cholesky(A);
  if (!L) throw new NumericalError('The matrix is not positive definite.');
  return L;
}

/** Factors the m by `width` block at `corner`, from which earlier columns have been eliminated. */
function factorColumns(
  L: Float64Array,
  corner: number,
  stride: number,
  m: number,
  width: number,
): boolean {
  for (let j = 0, own = corner; j < width; j++, own += stride) {
    let square = L[own + j];
    for (let k = 0; k < j; k++) square -= L[own + k] * L[own + k];
    if (!(square > 0 && square < Infinity)) return false;
    const pivot = Math.sqrt(square);
    L[own + j] = pivot;
    for (let i = j + 1, row = own + stride; i < m; i++, row += stride) {
      let total = L[row + j];
      for (let k = 0; k < j; k++) total -= L[row + k] * L[own + k];
      L[row + j] = total / pivot;
    }
  }
  return true;
}
