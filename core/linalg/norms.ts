import { NumericalError, ShapeError } from './errors.ts';
import type { Matrix } from './matrix.ts';

/** The distance from 1 to the next number. */
export const EPSILON = Number.EPSILON;

/** Smaller numbers have too few digits to make an orthogonal rotation or reflection from. */
export const NEAR_SUBNORMAL = 1e-300;

/** The largest size of an entry: 0 if there is none, and NaN if any is NaN. */
export function maxAbs({ data }: Matrix): number {
  let most = 0;
  for (let i = 0; i < data.length; i++) {
    const size = Math.abs(data[i]);
    if (size > most) most = size;
    else if (Number.isNaN(size)) return NaN;
  }
  return most;
}

/** The length of `count` numbers from `start` on, free of overflow and underflow. */
export function vectorNorm(x: ArrayLike<number>, start = 0, count = x.length - start): number {
  const end = start + count;
  let squares = 0;
  for (let i = start; i < end; i++) squares += x[i] * x[i];
  if (squares > 1e-280 && squares < Infinity) return Math.sqrt(squares);
  let most = 0;
  for (let i = start; i < end; i++) most = Math.max(most, Math.abs(x[i]));
  if (most === 0 || !Number.isFinite(most)) return most;
  squares = 0;
  for (let i = start; i < end; i++) squares += (x[i] / most) ** 2;
  return most * Math.sqrt(squares);
}

/** √(a² + b²), as safe as `Math.hypot` and several times faster. */
export function hypot(a: number, b: number): number {
  const squares = a * a + b * b;
  return squares > 1e-280 && squares < Infinity ? Math.sqrt(squares) : Math.hypot(a, b);
}

export function frobeniusNorm(A: Matrix): number {
  return vectorNorm(A.data);
}

/** The largest sum of sizes in a column. */
export function oneNorm({ rows, columns, data }: Matrix): number {
  let most = 0;
  for (let j = 0; j < columns; j++) {
    let total = 0;
    for (let i = 0; i < rows; i++) total += Math.abs(data[i * columns + j]);
    most = Math.max(most, total);
  }
  return most;
}

/** The largest sum of sizes in a row. */
export function infinityNorm(A: Matrix): number {
  return oneNorm(A.T);
}

export function isFinite(A: Matrix): boolean {
  return Number.isFinite(maxAbs(A));
}

export function requireFinite(...matrices: Matrix[]): void {
  if (!matrices.every(isFinite)) throw new NumericalError('The matrix holds NaN or Inf.');
}

export function requireSquare(A: Matrix): void {
  if (A.rows !== A.columns) throw new ShapeError(`The matrix must be square, not ${A.shape}.`);
}

/** Requires that B can be the right side of a system with `rows` equations. */
export function requireRows(B: Matrix, rows: number): void {
  if (B.rows !== rows) {
    throw new ShapeError(`The right side must have ${rows} rows, but it is ${B.shape}.`);
  }
}

/** Whether each entry matches its mirror image to rounding, judged in the units of its place. */
export function isSymmetric(
  { rows: n, columns, data }: Matrix,
  tolerance = 4 * n * EPSILON,
): boolean {
  if (n !== columns) return false;
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < i; j++) {
      const gap = Math.abs(data[i * n + j] - data[j * n + i]);
      if (gap === 0) continue;
      const diagonal = Math.sqrt(Math.abs(data[i * n + i])) * Math.sqrt(Math.abs(data[j * n + j]));
      if (!(gap <= tolerance * (Math.abs(data[i * n + j]) + diagonal))) return false;
    }
  }
  return true;
}

/** The Euclidean length of each row. */
export function rowLengths({ rows, columns, data }: Matrix): number[] {
  return Array.from({ length: rows }, (_, i) => vectorNorm(data, i * columns, columns));
}
