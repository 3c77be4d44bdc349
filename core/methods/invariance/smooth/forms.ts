// Forms (homogeneous polynomials), as columns of coefficients in the order of `monomials`.
import { Matrix, range, tabulate } from '../../../linalg/index.ts';

/** The power of each variable. */
export type Exponent = readonly number[];

const keyOf = (exponent: Exponent): string => String.fromCharCode(...exponent);
export const multiply = (a: Exponent, b: Exponent): Exponent => a.map((power, i) => power + b[i]);
export const lastPower = (exponent: Exponent): number => exponent[exponent.length - 1];

export function monomialCount(variables: number, degree: number): number {
  return range(degree).reduce((count, k) => (count * (variables + k)) / (k + 1), 1);
}

/** In falling lexicographic order, so the last is the pure power of the last variable. */
export function monomials(variables: number, degree: number): Exponent[] {
  const all: Exponent[] = [];
  const powers = Array<number>(variables).fill(0);
  const extend = (first: number, left: number): void => {
    if (left === 0) return void all.push([...powers]);
    for (let i = first; i < variables; i++) {
      powers[i]++;
      extend(i, left - 1);
      powers[i]--;
    }
  };
  extend(0, degree);
  return all;
}

/** Finds the place of an exponent in a list, or −1. */
export function indexer(exponents: readonly Exponent[]): (exponent: Exponent) => number {
  const places = new Map(exponents.map((exponent, k) => [keyOf(exponent), k]));
  return (exponent) => places.get(keyOf(exponent)) ?? -1;
}

const raise = (exponent: Exponent, variable: number, by: number): Exponent =>
  exponent.map((power, i) => (i === variable ? power + by : power));

/** The matrix that takes the coefficients of s(v) to those of s(L w), one degree at a time. */
export function substitution(L: Matrix, degree: number): Matrix {
  // Row k holds the k-th monomial of v, written in the monomials of w.
  let images = new Matrix(1, 1, Float64Array.of(1));
  let [lowerOld, lowerNew] = [monomials(L.rows, 0), monomials(L.columns, 0)];
  for (let d = 1; d <= degree; d++) {
    const [olds, news] = [monomials(L.rows, d), monomials(L.columns, d)];
    const [placeOfOld, placeOfNew] = [indexer(lowerOld), indexer(news)];
    const raised = range(L.columns).map((j) => lowerNew.map((a) => placeOfNew(raise(a, j, 1))));
    const grown = new Matrix(olds.length, news.length);
    for (const [k, exponent] of olds.entries()) {
      const i = exponent.findIndex((power) => power > 0);
      const start = placeOfOld(raise(exponent, i, -1)) * images.columns;
      for (const [j, places] of raised.entries()) {
        const factor = L.get(i, j);
        for (let at = 0; factor !== 0 && at < places.length; at++) {
          grown.data[k * news.length + places[at]] += factor * images.data[start + at];
        }
      }
    }
    [images, lowerOld, lowerNew] = [grown, olds, news];
  }
  return images.T;
}

/** The matrix that takes a form's coefficients to its values at the points, one to a row. */
export function evaluation(points: Matrix, exponents: readonly Exponent[]): Matrix {
  return tabulate(points.rows, exponents.length, (i, k) => {
    const exponent = exponents[k];
    let value = 1;
    for (let j = 0; j < exponent.length; j++) {
      for (let power = exponent[j]; power > 0; power--) value *= points.get(i, j);
    }
    return value;
  });
}

/** The place of the term v_i v_j in a quadratic form. */
export function quadraticPlace(variables: number, i: number, j: number): number {
  const [low, high] = i < j ? [i, j] : [j, i];
  return low * variables - (low * (low - 1)) / 2 + high - low;
}

/** D and e of the quadratic form s = y'D y + 2 z e'y − z². */
export function quadraticParts(s: Matrix, n: number): { D: Matrix; e: Matrix } {
  const entry = (i: number, j: number): number =>
    s.data[quadraticPlace(n + 1, i, j)] / (i === j ? 1 : 2);
  return { D: tabulate(n, n, entry), e: tabulate(n, 1, (i) => entry(i, n)) };
}
