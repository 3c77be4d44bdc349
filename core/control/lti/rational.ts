// Ratios of polynomials: one entry of a transfer function.
import { complex } from '../../linalg/index.ts';
import { ModelError } from './errors.ts';
import { fromFactors, quotient } from './evaluation.ts';
import {
  added,
  constant,
  fromRoots,
  isZero,
  multiplied,
  type Polynomial,
  requireNoOverflow,
  scaled,
} from './polynomial.ts';
import {
  commonRoots,
  type Complex,
  difference,
  LOW_ORDER,
  modulus,
  real,
  upperHalf,
  withConjugates,
} from './roots.ts';

export interface Rational {
  readonly numerator: Polynomial;
  readonly denominator: Polynomial;
}

/** The relative gap within which two computations of one root agree. */
export const SAME_ROOT = 1e-12;

export function ratio(numerator: Polynomial, denominator: Polynomial): Rational {
  if (isZero(denominator)) throw new ModelError('The denominator is zero.');
  if (!Number.isFinite(numerator.coefficients[0] / denominator.coefficients[0])) {
    throw new ModelError('The gain of this transfer function overflows.');
  }
  return { numerator, denominator: isZero(numerator) ? constant(1) : denominator };
}

export function requireCoefficients({ numerator, denominator }: Rational): void {
  requireNoOverflow([...numerator.coefficients, ...denominator.coefficients]);
}

export function staticRatio(k: number): Rational {
  return ratio(constant(k), constant(1));
}

/** k Π(s − zero) / Π(s − pole) */
export interface Factored {
  zeros: readonly Complex[];
  poles: readonly Complex[];
  k: number;
}

export function fromFactored({ zeros, poles, k }: Factored): Rational {
  return ratio(fromRoots(zeros, k), fromRoots(poles));
}

export function factored({ numerator, denominator }: Rational): Factored {
  const k = numerator.coefficients[0] / denominator.coefficients[0];
  return { zeros: numerator.roots, poles: denominator.roots, k };
}

/** With 1 as the first coefficient of the denominator. */
export function monic({ numerator, denominator }: Rational): Rational {
  const divided = (part: Polynomial): Polynomial => ({
    ...part,
    coefficients: part.coefficients.map((value) => value / denominator.coefficients[0] + 0),
  });
  return { numerator: divided(numerator), denominator: divided(denominator) };
}

/** Roots that crowd together can differ where their coefficients round alike. */
function areAlike(p: Polynomial, q: Polynomial): boolean {
  return (
    p.coefficients.length === q.coefficients.length &&
    p.coefficients.every((value, i) => value === q.coefficients[i]) &&
    (p.roots.length <= LOW_ORDER || commonRoots(p.roots, q.roots, SAME_ROOT).first.length === 0)
  );
}

export function ratioSum(a: Rational, b: Rational): Rational {
  if (areAlike(a.denominator, b.denominator)) {
    return ratio(added(a.numerator, b.numerator), a.denominator);
  }
  return ratio(
    added(multiplied(a.numerator, b.denominator), multiplied(b.numerator, a.denominator)),
    multiplied(a.denominator, b.denominator),
  );
}

export function ratioProduct(a: Rational, b: Rational): Rational {
  return ratio(multiplied(a.numerator, b.numerator), multiplied(a.denominator, b.denominator));
}

/** G / (1 − sign · G H), with no factor in common that G and H did not bring. */
export function ratioLoop(G: Rational, H: Rational, sign: number): Rational {
  const open = multiplied(G.denominator, H.denominator);
  const closed = added(open, scaled(multiplied(G.numerator, H.numerator), -sign));
  if (isZero(closed)) throw new ModelError('The loop has no solution: its gain is exactly 1.');
  return ratio(multiplied(G.numerator, H.denominator), closed);
}

/** Without the zeros and poles that agree to a relative tolerance. */
export function cancelled({ zeros, poles, k }: Factored, tolerance: number): Factored {
  const flattened = (roots: readonly Complex[]): Complex[] =>
    roots.map((root) => (Math.abs(root.im) <= tolerance * modulus(root) ? real(root.re) : root));
  const { first, second } = commonRoots(flattened(zeros), flattened(poles), tolerance);
  return { zeros: first, poles: second, k };
}

/** The value at a point, as a limit if roots lie there. Infinite at a pole. */
export function valueAt({ zeros, poles, k }: Factored, point: Complex): Complex {
  const elsewhere = (roots: readonly Complex[]): Complex[] =>
    roots.filter(({ re, im }) => re !== point.re || im !== point.im);
  const [top, bottom] = [elsewhere(zeros), elsewhere(poles)];
  const excess = poles.length - bottom.length - (zeros.length - top.length);
  if (k === 0 || excess < 0) return real(0);
  const value = quotient(
    fromFactors({ roots: top, leading: k }, point).value,
    fromFactors({ roots: bottom, leading: 1 }, point).value,
  );
  if (excess > 0) return real(value.re < 0 ? -Infinity : Infinity);
  return point.im === 0 ? real(value.re) : value;
}

/** The function of x that results from s = (a x + b) / (c x + d). */
export function substituted(
  { zeros, poles, k }: Factored,
  [a, b, c, d]: readonly [number, number, number, number],
): Factored {
  // s − r = ((a − r c) x − (r d − b)) / (c x + d)
  const moved = (
    roots: readonly Complex[],
  ): { roots: Complex[]; logGain: number; sign: number } => {
    const result: Complex[] = [];
    let [logGain, sign] = [0, 1];
    for (const { re, im } of upperHalf(roots)) {
      const slope = { re: a - re * c, im: -im * c };
      const offset = { re: re * d - b, im: im * d };
      const vanishes = modulus(slope) <= 1e-12 * Math.abs(a);
      if (!vanishes) result.push(complex.divide(offset, slope));
      const factor = vanishes ? difference(real(0), offset) : slope;
      logGain += (im === 0 ? 1 : 2) * Math.log(modulus(factor));
      if (im === 0) sign *= Math.sign(factor.re);
    }
    return { roots: withConjugates(result), logGain, sign };
  };
  const [top, bottom] = [moved(zeros), moved(poles)];
  const excess = poles.length - zeros.length;
  const fromInfinity = (count: number): Complex[] =>
    Array.from({ length: c === 0 ? 0 : Math.max(count, 0) }, () => real(-d / c));
  // At high order each factor of the gain may overflow where the whole does not.
  const sign = Math.sign(k) * Math.sign(c || d) ** excess * top.sign * bottom.sign;
  const logScale = excess * Math.log(Math.abs(c || d)) + top.logGain - bottom.logGain;
  const half = Math.exp(logScale / 2);
  return {
    zeros: [...top.roots, ...fromInfinity(excess)],
    poles: [...bottom.roots, ...fromInfinity(-excess)],
    k: sign * Math.abs(k) * half * half,
  };
}
