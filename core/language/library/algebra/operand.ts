// Most of linear algebra comes in a real and a complex form. The results are treated as complex,
// and become real values again where their imaginary parts are zero.
import { type ComplexMatrix, Matrix, complex, tabulate } from '../../../linalg/index.ts';
import type { Call } from '../../builtin.ts';
import {
  type NumericArray,
  mismatch,
  requireRoom,
  toComplexMatrix,
  toMatrix,
} from '../../values/index.ts';
import { toPlane, toSquare } from '../arguments.ts';

export type AnyMatrix = Matrix | ComplexMatrix;

export function either<R, C>(
  A: NumericArray,
  real: (A: Matrix) => R,
  general: (A: ComplexMatrix) => C,
): R | C {
  return A.im ? general(toComplexMatrix(A)) : real(toMatrix(A));
}

export function lifted(A: AnyMatrix): ComplexMatrix {
  return A instanceof Matrix ? complex.fromReal(A) : A;
}

export function blockOf(A: AnyMatrix, rows: number, columns: number): ComplexMatrix {
  return complex.mapParts(lifted(A), (part) => part.block(0, 0, rows, columns));
}

export function isFiniteArray({ re, im }: NumericArray): boolean {
  return re.every(Number.isFinite) && (im?.every(Number.isFinite) ?? true);
}

export function readFinite(call: Call, key: number, convert = toPlane): NumericArray {
  return call.read(key, (value, what) => {
    const A = convert(value, what);
    if (!isFiniteArray(A)) throw mismatch(what, 'free of NaN and Inf', value);
    return A;
  });
}

export function readFiniteSquare(call: Call, key: number): NumericArray {
  return readFinite(call, key, toSquare);
}

/** Whether A equals its transpose times `sign`, conjugated if `conjugate` is set. */
export function mirrors({ dims, re, im }: NumericArray, conjugate: boolean, sign = 1): boolean {
  const n = dims[0];
  const matches = (part: Float64Array, factor: number): boolean =>
    part.every((entry, k) => entry === factor * part[Math.floor(k / n) + (k % n) * n]);
  return (
    dims.length === 2 &&
    n === dims[1] &&
    matches(re, sign) &&
    (!im || matches(im, conjugate ? -sign : sign))
  );
}

/** The P with P A = A(order, :). */
export function permutationMatrix(order: readonly number[]): Matrix {
  requireRoom([order.length, order.length]);
  return tabulate(order.length, order.length, (i, j) => Number(order[i] === j));
}
