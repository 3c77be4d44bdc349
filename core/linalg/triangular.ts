import { workspace } from './kernels/workspace.ts';
import { Matrix } from './matrix.ts';
import { requireRows, requireSquare } from './norms.ts';

/** Rows solved by substitution between two matrix products. */
const BLOCK = 8;

export interface Triangle {
  /** The triangle of the stored matrix that is read. */
  stored: 'lower' | 'upper';
  transposed?: boolean;
  /** Takes the diagonal to be ones, whatever is stored there. */
  unitDiagonal?: boolean;
}

/** Solves T X = B for a triangle T of the matrix. A zero on its diagonal gives Inf or NaN. */
export function solveTriangular(T: Matrix, B: Matrix, triangle: Triangle): Matrix {
  requireSquare(T);
  requireRows(B, T.rows);
  const { stored, transposed = false, unitDiagonal = false } = triangle;
  const n = T.rows;
  const system = {
    n,
    m: B.columns,
    rowStride: transposed ? 1 : n,
    columnStride: transposed ? n : 1,
    forward: (stored === 'lower') !== transposed,
    unitDiagonal,
  };
  const solve = n > BLOCK && B.columns >= 4 ? solveByBlocks : solveByEntries;
  return new Matrix(n, B.columns, solve(T.data, B.data, system));
}

/** L⁻¹B */
export function solveLower(L: Matrix, B: Matrix): Matrix {
  return solveTriangular(L, B, { stored: 'lower' });
}

/** L⁻ᵀB */
export function solveLowerTransposed(L: Matrix, B: Matrix): Matrix {
  return solveTriangular(L, B, { stored: 'lower', transposed: true });
}

/** U⁻¹B */
export function solveUpper(U: Matrix, B: Matrix): Matrix {
  return solveTriangular(U, B, { stored: 'upper' });
}

interface System {
  n: number;
  m: number;
  rowStride: number;
  columnStride: number;
  forward: boolean;
  unitDiagonal: boolean;
}

function solveByEntries(T: Float64Array, B: Float64Array, system: System): Float64Array {
  const { n, m, rowStride, columnStride, forward, unitDiagonal } = system;
  const X = B.slice();
  for (let step = 0; step < n; step++) {
    const i = forward ? step : n - 1 - step;
    const known = forward ? 0 : i + 1;
    const pivot = unitDiagonal ? 1 : T[i * n + i];
    for (let j = 0; j < m; j++) {
      let total = X[i * m + j];
      for (let k = known; k < known + step; k++) {
        total -= T[i * rowStride + k * columnStride] * X[k * m + j];
      }
      X[i * m + j] = total / pivot;
    }
  }
  return X;
}

function solveByBlocks(T: Float64Array, B: Float64Array, system: System): Float64Array {
  const { n, m, rowStride, columnStride, forward, unitDiagonal } = system;
  const { heap, axpy, multiplyAdd } = workspace(n * n + n * m);
  const rowOfX = (i: number): number => n * n + i * m;
  heap.set(T);
  heap.set(B, rowOfX(0));
  for (let done = 0; done < n; done += BLOCK) {
    const size = Math.min(BLOCK, n - done);
    const top = forward ? done : n - done - size;
    const known = forward ? 0 : n - done;
    const coupling = top * rowStride + known * columnStride;
    // prettier-ignore
    multiplyAdd(size, m, done, -1, coupling, rowStride, columnStride, rowOfX(known), m, 1, rowOfX(top), m);
    for (let step = 0; step < size; step++) {
      const i = forward ? top + step : top + size - 1 - step;
      const first = forward ? top : i + 1;
      const x = rowOfX(i);
      for (let k = first; k < first + step; k++) {
        axpy(m, -T[i * rowStride + k * columnStride], rowOfX(k), x);
      }
      const pivot = unitDiagonal ? 1 : T[i * n + i];
      if (pivot !== 1) for (let j = 0; j < m; j++) heap[x + j] /= pivot;
    }
  }
  return heap.slice(rowOfX(0), rowOfX(n));
}
