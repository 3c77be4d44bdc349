import type { Complex } from '../complex/arithmetic.ts';
import { largest, range } from '../construct.ts';
import type { ComplexVector } from '../matrix.ts';
import { EPSILON, hypot } from '../norms.ts';

/** How many roundings apart two real parts may be and still count as equal. */
const ROUNDINGS = 64;

/**
 * The positions of the values, by real part and then imaginary part. Real parts that differ only
 * by rounding, in a matrix of the given size, count as equal.
 */
export function eigenvalueOrder({ re, im }: ComplexVector, size: number): number[] {
  const byRealPart = range(re.length).sort((i, j) => re[i] - re[j] || 0);
  const tolerance = ROUNDINGS * EPSILON * size;
  const level = re.slice();
  byRealPart.forEach((i, position) => {
    const before = byRealPart[position - 1];
    if (position > 0 && re[i] - level[before] <= tolerance) level[i] = level[before];
  });
  return byRealPart.sort((i, j) => level[i] - level[j] || im[i] - im[j]);
}

/** In the order of `eigenvalueOrder`. The size defaults to the largest finite modulus. */
export function sortEigenvalues(
  values: ComplexVector,
  size = largestFinite(values),
): ComplexVector {
  return selectValues(values, eigenvalueOrder(values, size));
}

export function selectValues({ re, im }: ComplexVector, order: readonly number[]): ComplexVector {
  // Adding zero turns −0 into 0.
  return { re: order.map((i) => re[i] + 0), im: order.map((i) => im[i] + 0) };
}

/** The same values, one by one. */
export function listOf({ re, im }: ComplexVector): Complex[] {
  return re.map((real, i) => ({ re: real, im: im[i] }));
}

export function moduli({ re, im }: ComplexVector): number[] {
  return re.map((real, i) => hypot(real, im[i]));
}

function largestFinite(values: ComplexVector): number {
  return Math.max(0, largest(moduli(values).filter(Number.isFinite)));
}
