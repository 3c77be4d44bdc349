import type { ComplexMatrix, Matrix } from '../matrix.ts';
import { divide, transpose, type Complex } from './arithmetic.ts';
import { Sheet } from './sheet.ts';

/**
 * (sI − A)⁻¹B for a real A, which should be balanced, and a real B, by Gaussian elimination with
 * partial pivoting. Zeros are skipped, so a Hessenberg A costs O(n²). `null` if a pivot is zero.
 */
export function resolvent(A: Matrix, s: Complex, B: Matrix): ComplexMatrix | null {
  const { rows: n, columns: m } = B;
  // The rows of [A − sI, −B] come first, and then the columns of the solution.
  const width = n + m;
  const X = n * width;
  const sheet = new Sheet(X + m * n);
  const { re, im } = sheet;
  im.fill(0, 0, X);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < n; j++) re[i * width + j] = A.data[i * n + j];
    for (let j = 0; j < m; j++) re[i * width + n + j] = -B.data[i * m + j];
    sheet.set(i * width + i, A.get(i, i) - s.re, -s.im);
  }
  const size = (at: number): number => Math.abs(re[at]) + Math.abs(im[at]);
  for (let k = 0; k < n; k++) {
    const pivot = k * width + k;
    let [best, lowest] = [pivot, pivot];
    for (let at = pivot + width; at < X; at += width) {
      if (size(at) > 0) lowest = at;
      if (size(at) > size(best)) best = at;
    }
    if (size(best) === 0) return null;
    if (best !== pivot) sheet.exchange(width - k, pivot, best);
    for (let at = pivot + width; at <= lowest; at += width) {
      if (size(at) === 0) continue;
      const factor = divide(sheet.get(at), sheet.get(pivot));
      sheet.axpy(width - k - 1, -factor.re, -factor.im, pivot + 1, at + 1);
    }
  }
  for (let j = 0, x = X; j < m; j++, x += n) {
    for (let i = n - 1; i >= 0; i--) {
      const [pivot, side] = [i * width + i, i * width + n + j];
      const known = sheet.dot(n - i - 1, pivot + 1, x + i + 1);
      const value = divide({ re: re[side] - known.re, im: im[side] - known.im }, sheet.get(pivot));
      sheet.set(x + i, value.re, value.im);
    }
  }
  return transpose(sheet.read(X, m, n));
}
