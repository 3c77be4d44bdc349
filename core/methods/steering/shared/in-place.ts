// Small-matrix operations that allocate nothing, for loops over long horizons.
import { Matrix, type Transposition, gemm, range } from '../../../linalg/index.ts';

/** out ← A B, with either one transposed. */
export function multiply(
  out: Matrix,
  A: Matrix,
  B: Matrix,
  transposed: Transposition = 'none',
): Matrix {
  const depth = transposed === 'left' ? A.rows : A.columns;
  gemm(out.rows, out.columns, depth, A.data, B.data, out.data, transposed);
  return out;
}

export function symmetrise({ rows: n, data }: Matrix): void {
  for (let i = 1; i < n; i++) {
    for (let j = 0; j < i; j++) {
      data[i * n + j] = data[j * n + i] = (data[i * n + j] + data[j * n + i]) / 2;
    }
  }
}

/** Adds a square block to the diagonal, from row `first` on. */
export function addCorner({ columns, data }: Matrix, block: Matrix, first = 0): void {
  const size = block.rows;
  for (let i = 0; i < size; i++) {
    const start = (first + i) * columns + first;
    for (let j = 0; j < size; j++) data[start + j] += block.data[i * size + j];
  }
}

/** Fills `out` with the block of the source whose top left entry is at (row, column). */
export function copyInto(out: Matrix, source: Matrix, row = 0, column = 0): Matrix {
  const { rows, columns, data } = out;
  for (let i = 0; i < rows; i++) {
    const start = (row + i) * source.columns + column;
    for (let j = 0; j < columns; j++) data[i * columns + j] = source.data[start + j];
  }
  return out;
}

/** Scratch matrices in three slots, since allocating them would take longer than using them. */
export function roomFor(side: number): (slot: 0 | 1 | 2, rows: number, columns: number) => Matrix {
  const slots = range(3).map(() => new Float64Array(side * side));
  return (slot, rows, columns) =>
    new Matrix(rows, columns, slots[slot].subarray(0, rows * columns));
}
