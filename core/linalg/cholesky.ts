import { diagonalOf, sum } from './construct.ts';
import { NumericalError } from './errors.ts';
import { workspace } from './kernels/workspace.ts';
import { Matrix } from './matrix.ts';
import { requireSquare } from './norms.ts';
import { solveLower, solveLowerTransposed } from './triangular.ts';

/** Columns factored between two matrix products. */
const BLOCK = 8;

/**
 * The lower triangular L with L L' = A, from the lower triangle of A.
 * `null` if A is not positive definite in floating point, or not finite.
 */
export function cholesky(A: Matrix): Matrix | null {
  requireSquare(A);
  const n = A.rows;
  const L = n > 2 * BLOCK ? factorByBlocks(A.data, n) : factorAtOnce(A.data, n);
  if (!L) return null;
  for (let i = 0; i < n; i++) {
    for (let j = i + 1; j < n; j++) L[i * n + j] = 0;
  }
  return new Matrix(n, n, L);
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

function factorAtOnce(A: Float64Array, n: number): Float64Array | null {
  const L = A.slice();
  return factorColumns(L, n, 0, n) ? L : null;
}

function factorByBlocks(A: Float64Array, n: number): Float64Array | null {
  const { heap, multiplyAdd } = workspace(n * n);
  heap.set(A);
  for (let first = 0; first < n; first += BLOCK) {
    const width = Math.min(BLOCK, n - first);
    const factored = first * n;
    multiplyAdd(n - first, width, first, -1, factored, n, 1, factored, 1, n, factored + first, n);
    if (!factorColumns(heap, n, first, first + width)) return null;
  }
  return heap.slice(0, n * n);
}

/** Factors the columns from `first` up to `end`, from which earlier ones have been eliminated. */
function factorColumns(L: Float64Array, n: number, first: number, end: number): boolean {
  for (let j = first; j < end; j++) {
    let square = L[j * n + j];
    for (let k = first; k < j; k++) square -= L[j * n + k] * L[j * n + k];
    if (!(square > 0 && square < Infinity)) return false;
    const pivot = Math.sqrt(square);
    L[j * n + j] = pivot;
    for (let i = j + 1; i < n; i++) {
      let total = L[i * n + j];
      for (let k = first; k < j; k++) total -= L[i * n + k] * L[j * n + k];
      L[i * n + j] = total / pivot;
    }
  }
  return true;
}
