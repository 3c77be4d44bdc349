// Symmetric matrices as vectors of n(n + 1)/2 numbers, with the same inner product.
import { Matrix } from './matrix.ts';

/** The entries on and below the diagonal of a matrix of order n. */
export const triangle = (n: number): number => (n * (n + 1)) / 2;

/** Of the symmetric part of S. */
export function pack(S: Matrix): Float64Array {
  const packed = new Float64Array(triangle(S.rows));
  for (let i = 0, at = 0; i < S.rows; i++) {
    for (let j = 0; j < i; j++) packed[at++] = Math.SQRT1_2 * (S.get(i, j) + S.get(j, i));
    packed[at++] = S.get(i, i);
  }
  return packed;
}

/** Reads the first n(n + 1)/2 numbers. */
export function unpack(packed: ArrayLike<number>, n: number): Matrix {
  const S = new Matrix(n, n);
  for (let i = 0, at = 0; i < n; i++) {
    for (let j = 0; j < i; j++, at++) {
      S.set(i, j, Math.SQRT1_2 * packed[at]).set(j, i, Math.SQRT1_2 * packed[at]);
    }
    S.set(i, i, packed[at++]);
  }
  return S;
}
