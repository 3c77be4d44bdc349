import type { SylvesterKind } from '../eigen/sylvester.ts';
import type { ComplexMatrix } from '../matrix.ts';
import { divide, multiply } from './arithmetic.ts';
import { Sheet } from './sheet.ts';

/**
 * Solves T Y + Y T* + C = 0, or T Y T* − Y + C = 0 in discrete time, for an upper triangular T, by
 * back-substitution. The caller makes sure that the solution is unique.
 */
export function solveSchurLyapunov(
  T: ComplexMatrix,
  C: ComplexMatrix,
  { discrete, symmetric }: SylvesterKind,
): ComplexMatrix {
  const n = T.re.rows;
  const Y = n * n;
  // W holds the column in hand of what T multiplies: Y, or Y T* in discrete time.
  const W = 2 * Y;
  const sheet = new Sheet(W + n);
  sheet.write(0, T);
  sheet.write(Y, C);
  for (let j = n - 1; j >= 0; j--) {
    const right = { re: sheet.re[j * n + j], im: -sheet.im[j * n + j] };
    const unknownRows = symmetric ? j + 1 : n;
    for (let i = unknownRows; i < n; i++) {
      const at = Y + i * n + j;
      sheet.set(at, sheet.re[Y + j * n + i], -sheet.im[Y + j * n + i]);
      const { re, im } = discrete ? sheet.dot(n - j, at, j * n + j, -1) : sheet.get(at);
      sheet.set(W + i, re, im);
    }
    for (let i = unknownRows - 1; i >= 0; i--) {
      const at = Y + i * n + j;
      const left = sheet.get(i * n + i);
      const below = sheet.dot(n - i - 1, i * n + i + 1, W + i + 1);
      const partial = sheet.dot(n - j - 1, at + 1, j * n + j + 1, -1);
      const beside = discrete ? multiply(left, partial) : partial;
      const product = multiply(left, right);
      const y = divide(
        { re: -sheet.re[at] - below.re - beside.re, im: -sheet.im[at] - below.im - beside.im },
        discrete
          ? { re: product.re - 1, im: product.im }
          : { re: left.re + right.re, im: left.im + right.im },
      );
      if (symmetric && i === j) y.im = 0;
      sheet.set(at, y.re, y.im);
      const own = multiply(y, right);
      if (discrete) sheet.set(W + i, partial.re + own.re, partial.im + own.im);
      else sheet.set(W + i, y.re, y.im);
    }
  }
  return sheet.read(Y, n, n);
}
