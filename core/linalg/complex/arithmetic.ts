import * as real from '../construct.ts';
import type { ComplexMatrix, Matrix } from '../matrix.ts';
import * as norms from '../norms.ts';
import * as scaling from '../scaling.ts';

/** One complex number. */
export interface Complex {
  re: number;
  im: number;
}

export function fromReal(re: Matrix): ComplexMatrix {
  return { re, im: real.zeros(re.rows, re.columns) };
}

export function identity(n: number): ComplexMatrix {
  return fromReal(real.identity(n));
}

/** Applies a real linear operation to both parts. */
export function mapParts(A: ComplexMatrix, change: (part: Matrix) => Matrix): ComplexMatrix {
  return { re: change(A.re), im: change(A.im) };
}

/** The conjugate transpose. */
export function adjoint(A: ComplexMatrix): ComplexMatrix {
  return { re: A.re.T, im: A.im.T.times(-1) };
}

export function transpose(A: ComplexMatrix): ComplexMatrix {
  return { re: A.re.T, im: A.im.T };
}

export function conjugate(A: ComplexMatrix): ComplexMatrix {
  return { re: A.re, im: A.im.times(-1) };
}

/** A + factor · B */
export function plus(A: ComplexMatrix, B: ComplexMatrix, factor = 1): ComplexMatrix {
  return { re: A.re.plus(B.re, factor), im: A.im.plus(B.im, factor) };
}

export function minus(A: ComplexMatrix, B: ComplexMatrix): ComplexMatrix {
  return plus(A, B, -1);
}

/** The product with a matrix or a number. */
export function times(A: ComplexMatrix, B: ComplexMatrix | Complex | number): ComplexMatrix {
  if (typeof B === 'number') return mapParts(A, (part) => part.times(B));
  return {
    re: A.re.times(B.re).minus(A.im.times(B.im)),
    im: A.re.times(B.im).plus(A.im.times(B.re)),
  };
}

/** (A + A*) / 2 */
export function hermitianPart(A: ComplexMatrix): ComplexMatrix {
  return { re: A.re.symmetrised(), im: A.im.minus(A.im.T).times(0.5) };
}

/** Whether A equals its adjoint exactly. */
export function isHermitian({ re, im }: ComplexMatrix): boolean {
  const n = re.rows;
  if (n !== re.columns) return false;
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) {
      if (re.get(i, j) !== re.get(j, i) || im.get(i, j) !== -im.get(j, i)) return false;
    }
  }
  return true;
}

/** A M A*, exactly Hermitian; M is Hermitian. */
export function congruence(A: ComplexMatrix, M: ComplexMatrix): ComplexMatrix {
  return hermitianPart(times(times(A, M), adjoint(A)));
}

/** The real part of tr(A* B). */
export function inner(A: ComplexMatrix, B: ComplexMatrix): number {
  return A.re.inner(B.re) + A.im.inner(B.im);
}

/** The modulus of each entry. */
export function abs(A: ComplexMatrix): Matrix {
  return A.re.map((re, i, j) => norms.hypot(re, A.im.get(i, j)));
}

export function frobeniusNorm(A: ComplexMatrix): number {
  return norms.hypot(norms.frobeniusNorm(A.re), norms.frobeniusNorm(A.im));
}

/** The power of two that A is divided by to bring its largest entry near 1. */
export function unitOf(A: ComplexMatrix): number {
  return scaling.powerOfTwo(Math.max(norms.maxAbs(A.re), norms.maxAbs(A.im)));
}

/**
 * The real matrix of twice the size in which each entry a + ib is the block [a −b; b a]. Sums,
 * products, inverses, adjoints and Cholesky factors all carry over.
 */
export function embed({ re, im }: ComplexMatrix): Matrix {
  return real.tabulate(2 * re.rows, 2 * re.columns, (i, j) => {
    if (i % 2 === j % 2) return re.get(i >> 1, j >> 1);
    return i % 2 ? im.get(i >> 1, j >> 1) : -im.get(i >> 1, j >> 1);
  });
}

/** The inverse of `embed`. */
export function unembed(M: Matrix): ComplexMatrix {
  const part = (offset: number): Matrix =>
    real.tabulate(M.rows / 2, M.columns / 2, (i, j) => M.get(2 * i + offset, 2 * j));
  return { re: part(0), im: part(1) };
}

/** a b */
export function multiply(a: Complex, b: Complex): Complex {
  return { re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re };
}

/** a / b, without needless overflow (Smith, 1962). */
export function divide(a: Complex, b: Complex): Complex {
  if (Math.abs(b.re) >= Math.abs(b.im)) {
    const ratio = b.im / b.re;
    const size = b.re + b.im * ratio;
    return { re: (a.re + a.im * ratio) / size, im: (a.im - a.re * ratio) / size };
  }
  const ratio = b.re / b.im;
  const size = b.im + b.re * ratio;
  return { re: (a.re * ratio + a.im) / size, im: (a.im * ratio - a.re) / size };
}

/** The root with a real part that is not negative; on the negative axis, the one above it. */
export function squareRoot({ re, im }: Complex): Complex {
  const major = Math.sqrt(Math.abs(re) / 2 + norms.hypot(re, im) / 2);
  if (major === 0) return { re: 0, im: 0 };
  if (re >= 0) return { re: major, im: im / (2 * major) };
  return { re: Math.abs(im) / (2 * major), im: im < 0 ? -major : major };
}

export function entry(A: ComplexMatrix, row: number, column: number): Complex {
  return { re: A.re.get(row, column), im: A.im.get(row, column) };
}

export function setEntry(A: ComplexMatrix, row: number, column: number, value: Complex): void {
  A.re.set(row, column, value.re);
  A.im.set(row, column, value.im);
}
