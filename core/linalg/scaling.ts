import { Matrix } from './matrix.ts';
import { maxAbs } from './norms.ts';

const bits = new DataView(new ArrayBuffer(8));

/**
 * The power of two in (size / 2, size], kept to where its reciprocal is an ordinary number too;
 * 1 if the size is zero or not finite. Scaling by it rounds nothing.
 */
export function powerOfTwo(size: number): number {
  if (!(size > 0 && size < Infinity)) return 1;
  bits.setFloat64(0, Math.min(Math.max(size, 1e-307), 1e307));
  bits.setUint32(0, bits.getUint32(0) & 0x7ff00000);
  bits.setUint32(4, 0);
  return bits.getFloat64(0);
}

/** The power of two that A is divided by to bring its largest entry near 1. */
export function unitOf(A: Matrix): number {
  return powerOfTwo(maxAbs(A));
}

export function reciprocals(values: ArrayLike<number>): Float64Array {
  const result = new Float64Array(values.length);
  for (let i = 0; i < result.length; i++) result[i] = 1 / values[i];
  return result;
}

/** diag(left) A diag(right); `null` leaves that side alone. */
export function scaleBoth(
  A: Matrix,
  left: ArrayLike<number> | null,
  right: ArrayLike<number> | null,
): Matrix {
  const { rows, columns } = A;
  const data = A.data.slice();
  for (let i = 0; i < rows; i++) {
    const start = i * columns;
    const factor = left ? left[i] : 1;
    if (factor !== 1) for (let j = 0; j < columns; j++) data[start + j] *= factor;
    if (right) for (let j = 0; j < columns; j++) data[start + j] *= right[j];
  }
  return new Matrix(rows, columns, data);
}

/** diag(factors) A */
export function scaleRows(A: Matrix, factors: ArrayLike<number>): Matrix {
  return scaleBoth(A, factors, null);
}

/** A diag(factors) */
export function scaleColumns(A: Matrix, factors: ArrayLike<number>): Matrix {
  return scaleBoth(A, null, factors);
}
