// The value of a polynomial from its coefficients or from its roots, at any order without overflow.
import { complex, hypot, powerOfTwo } from '../../linalg/index.ts';
import type { Complex } from './roots.ts';

/** (re + i im) · 2^exponent */
export interface Wide extends Complex {
  exponent: number;
}

export interface Evaluation {
  value: Wide;
  /** The derivative, in the power of two of the value. */
  slope: Complex;
  /** How far the value moves if each datum moves by its own size, in that power of two too. */
  sensitivity: number;
}

/** Beyond this size, or below its reciprocal, a running value is brought back near 1. */
const ROOMY = 1e60;

/** Splits a number into halves whose products round nothing (Dekker, 1971). */
const SPLITTER = 2 ** 27 + 1;

/** The factor that expresses a number in another power of two. */
export function shift(from: Wide, to: Wide): number {
  return 2 ** (from.exponent - to.exponent);
}

export function inUnitsOf(value: Wide, unit: Wide): Complex {
  return { re: value.re * shift(value, unit), im: value.im * shift(value, unit) };
}

export function logModulus({ re, im, exponent }: Wide): number {
  return Math.log(hypot(re, im)) + exponent * Math.LN2;
}

export function quotient(top: Wide, bottom: Wide): Complex {
  const { re, im } = complex.divide(top, bottom);
  // In two steps, since the whole power of two may overflow where the result does not.
  const half = Math.floor((top.exponent - bottom.exponent) / 2);
  const [first, second] = [2 ** half, 2 ** (top.exponent - bottom.exponent - half)];
  return { re: re * first * second, im: im * first * second };
}

function roundingOfSum(a: number, b: number): number {
  const sum = a + b;
  const fromB = sum - a;
  return a - (sum - fromB) + (b - fromB);
}

function roundingOfProduct(a: number, b: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - a * b + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

type Part = 're' | 'im' | 'lostRe' | 'lostIm' | 'slopeRe' | 'slopeIm' | 'sensitivity';

/** A running value with its derivative. If it is `compensated`, its rounding errors run beside it. */
class Accumulator {
  re = 0;
  im = 0;
  lostRe = 0;
  lostIm = 0;
  slopeRe = 0;
  slopeIm = 0;
  sensitivity = 0;
  exponent = 0;

  constructor(private readonly compensated: boolean) {}

  /** Multiplies by point − root. */
  multiply(point: Complex, root: Complex): void {
    const { re, im, slopeRe, slopeIm } = this;
    const x = point.re - root.re;
    const y = point.im - root.im;
    this.slopeRe = slopeRe * x - slopeIm * y + re;
    this.slopeIm = slopeRe * y + slopeIm * x + im;
    this.re = re * x - im * y;
    this.im = re * y + im * x;
    if (!this.compensated) return;
    const { lostRe, lostIm } = this;
    const lostX = roundingOfSum(point.re, -root.re);
    const lostY = roundingOfSum(point.im, -root.im);
    this.lostRe = lostRe * x - lostIm * y + (re * lostX - im * lostY);
    this.lostRe += roundingOfProduct(re, x) - roundingOfProduct(im, y);
    this.lostRe += roundingOfSum(re * x, -im * y);
    this.lostIm = lostRe * y + lostIm * x + (re * lostY + im * lostX);
    this.lostIm += roundingOfProduct(re, y) + roundingOfProduct(im, x);
    this.lostIm += roundingOfSum(re * y, im * x);
  }

  add(term: number): void {
    this.lostRe += roundingOfSum(this.re, term);
    this.re += term;
  }

  /** Brings the given size, which stands for that of the whole, near 1. */
  rescale(size: number): void {
    const unit = powerOfTwo(size);
    this.re /= unit;
    this.im /= unit;
    this.lostRe /= unit;
    this.lostIm /= unit;
    this.slopeRe /= unit;
    this.slopeIm /= unit;
    this.sensitivity /= unit;
    this.exponent += Math.round(Math.log2(unit));
  }

  get evaluation(): Evaluation {
    const { re, im, lostRe, lostIm, exponent, sensitivity } = this;
    const slope = { re: this.slopeRe, im: this.slopeIm };
    return { value: { re: re + lostRe, im: im + lostIm, exponent }, slope, sensitivity };
  }
}

const ORIGIN: Complex = { re: 0, im: 0 };

/**
 * Horner's rule with its rounding errors added back, which doubles the precision of the value
 * (Graillat, Langlois and Louvet, 2005). The sensitivity is Σ |aₖ| |point|ᵏ.
 */
export function fromPowers(coefficients: readonly number[], point: Complex): Evaluation {
  const total = new Accumulator(true);
  const radius = hypot(point.re, point.im);
  let scale = 1;
  for (const coefficient of coefficients) {
    total.multiply(point, ORIGIN);
    total.add(coefficient * scale);
    total.sensitivity = total.sensitivity * radius + Math.abs(coefficient * scale);
    if (total.sensitivity < ROOMY) continue;
    total.rescale(total.sensitivity);
    scale = 2 ** -total.exponent;
  }
  return total.evaluation;
}

/** leading · Π(s − root) */
export interface Product {
  readonly roots: readonly Complex[];
  readonly leading: number;
}

function multipliedOut({ roots, leading }: Product, at: Complex, isDoubled: boolean): Accumulator {
  const total = new Accumulator(isDoubled);
  total.re = leading;
  total.rescale(Math.abs(leading));
  for (const root of roots) {
    const before = Math.abs(total.re) + Math.abs(total.im);
    total.multiply(at, root);
    const size = Math.abs(total.re) + Math.abs(total.im);
    if (before > 0) total.sensitivity *= size / before;
    total.sensitivity += size + before * (Math.abs(root.re) + Math.abs(root.im));
    if (size > ROOMY || size < 1 / ROOMY) total.rescale(size);
  }
  return total;
}

export function fromFactors(product: Product, point: Complex): Evaluation {
  return multipliedOut(product, point, false).evaluation;
}

/** p + q. In doubled precision, the value keeps its digits where the two cancel. */
export function fromTwoProducts(
  p: Product,
  q: Product,
  point: Complex,
  isDoubled = false,
): Evaluation {
  const parts = [multipliedOut(p, point, isDoubled), multipliedOut(q, point, isDoubled)];
  const exponent = Math.max(parts[0].exponent, parts[1].exponent);
  const [a, b] = parts.map((part) => 2 ** (part.exponent - exponent));
  const total = (name: Part): number => a * parts[0][name] + b * parts[1][name];
  return {
    value: { re: total('re') + total('lostRe'), im: total('im') + total('lostIm'), exponent },
    slope: { re: total('slopeRe'), im: total('slopeIm') },
    sensitivity: total('sensitivity'),
  };
}
