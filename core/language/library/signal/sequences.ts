// Convolution and filtering of real or complex sequences, which are also polynomials' coefficients.
import { complexDivide } from '../../operations/index.ts';
import { allocate } from '../../values/index.ts';
import { type Slice, eachPart, imaginaryPart } from '../slices.ts';

/** Extends a product of real arrays, linear in each, to complex ones. */
export function bilinear(
  a: Slice,
  b: Slice,
  product: (x: Float64Array, y: Float64Array) => Float64Array,
): Slice {
  if (!a.im) return eachPart(b, (part) => product(a.re, part));
  const [first, second] = [a.re, a.im].map((x) => eachPart(b, (part) => product(x, part)));
  const [firstIm, secondIm] = [imaginaryPart(first), imaginaryPart(second)];
  return {
    re: first.re.map((part, k) => part - secondIm[k]),
    im: second.re.map((part, k) => part + firstIm[k]),
  };
}

export function convolve(a: Slice, b: Slice): Slice {
  return bilinear(a, b, (x, y) => {
    const result = allocate([1, Math.max(x.length + y.length - 1, x.length, y.length)]);
    for (let i = 0; i < x.length; i++) {
      for (let j = 0; j < y.length; j++) result[i + j] += x[i] * y[j];
    }
    return result;
  });
}

/** Cut to the length, or filled out with zeros at the end. */
export function padded(x: Slice, length: number): Slice {
  return eachPart(x, (part) => {
    const result = allocate([1, length]);
    result.set(part.subarray(0, length));
    return result;
  });
}

/** The same polynomial with `length` coefficients, of which the first are zeros. */
export function raised(p: Slice, length: number): Slice {
  return eachPart(
    padded(
      eachPart(p, (part) => part.toReversed()),
      length,
    ),
    (part) => part.reverse(),
  );
}

/** a + factor · b, aligned at their ends as polynomials are. */
export function combined(a: Slice, b: Slice, factor = 1): Slice {
  const length = Math.max(a.re.length, b.re.length);
  const [x, y] = [raised(a, length), raised(b, length)];
  const add = (p: Float64Array, q: Float64Array): Float64Array =>
    p.map((part, k) => part + factor * q[k]);
  return { re: add(x.re, y.re), im: (x.im ?? y.im) && add(imaginaryPart(x), imaginaryPart(y)) };
}

export function withoutLeadingZeros(p: Slice): Slice {
  const first = p.re.findIndex((part, k) => part !== 0 || (p.im?.[k] ?? 0) !== 0);
  return eachPart(p, (part) => part.slice(first < 0 ? part.length : first));
}

function dividedBy(x: Slice, c: number, d: number): Slice {
  if (d === 0) return eachPart(x, (part) => part.map((entry) => entry / c));
  const im = imaginaryPart(x);
  const part = (which: number): Float64Array =>
    x.re.map((a, k) => complexDivide(a, im[k], c, d)[which]);
  return { re: part(0), im: part(1) };
}

/**
 * The y with a ∗ y = b ∗ x, and the state that is left, in transposed direct form II. a₀ must not be
 * zero. A filter of high order with clustered poles loses digits in this form.
 */
export function filter(
  numerator: Slice,
  denominator: Slice,
  x: Slice,
  initial?: Slice,
): { y: Slice; state: Slice } {
  const n = Math.max(numerator.re.length, denominator.re.length);
  const [b, a] = [numerator, denominator].map((p) =>
    dividedBy(padded(p, n), denominator.re[0], denominator.im?.[0] ?? 0),
  );
  const z = padded(initial ?? { re: new Float64Array(0) }, n);
  const y = new Float64Array(x.re.length);
  const dropLast = (state: Slice): Slice => eachPart(state, (part) => part.slice(0, n - 1));
  if (![a, b, x, z].some(({ im }) => im)) {
    for (let k = 0; k < y.length; k++) {
      y[k] = z.re[0] + b.re[0] * x.re[k];
      for (let j = 1; j < n; j++) z.re[j - 1] = z.re[j] + b.re[j] * x.re[k] - a.re[j] * y[k];
    }
    return { y: { re: y }, state: dropLast(z) };
  }
  const [ai, bi, xi, zi, yi] = [a, b, x, z, { re: y }].map(imaginaryPart);
  for (let k = 0; k < y.length; k++) {
    y[k] = z.re[0] + b.re[0] * x.re[k] - bi[0] * xi[k];
    yi[k] = zi[0] + b.re[0] * xi[k] + bi[0] * x.re[k];
    for (let j = 1; j < n; j++) {
      z.re[j - 1] = z.re[j] + b.re[j] * x.re[k] - bi[j] * xi[k] - a.re[j] * y[k] + ai[j] * yi[k];
      zi[j - 1] = zi[j] + b.re[j] * xi[k] + bi[j] * x.re[k] - a.re[j] * yi[k] - ai[j] * y[k];
    }
  }
  return { y: { re: y, im: yi }, state: dropLast({ re: z.re, im: zi }) };
}

/** The first `count` terms of the power series b / a. */
export function seriesQuotient(b: Slice, a: Slice, count: number): Slice {
  return filter(b, a, padded({ re: Float64Array.of(1) }, count)).y;
}

/** b = a · quotient + remainder, where the remainder is as long as b. */
export function divide(b: Slice, a: Slice): { quotient: Slice; remainder: Slice } {
  const count = b.re.length - a.re.length + 1;
  if (count < 1) return { quotient: { re: Float64Array.of(0) }, remainder: b };
  const quotient = seriesQuotient(b, a, count);
  const remainder = eachPart(combined(b, convolve(a, quotient), -1), (part) =>
    part.fill(0, 0, count),
  );
  return { quotient, remainder };
}
