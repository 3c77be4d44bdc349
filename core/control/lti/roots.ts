// Sets of complex numbers that are closed under conjugation: the roots of real polynomials.
import { type Complex, type ComplexVector, hypot, largest } from '../../linalg/index.ts';
import { distance, pairUp } from '../placement/poles.ts';

export { type Complex, distance };

/** Up to this order the plain methods lose few digits, whatever the order of the factors. */
export const LOW_ORDER = 12;

export function real(re: number): Complex {
  return { re, im: 0 };
}

export function polar(radius: number, turn: number): Complex {
  return { re: radius * Math.cos(turn), im: radius * Math.sin(turn) };
}

export function modulus({ re, im }: Complex): number {
  return hypot(re, im);
}

export function angle({ re, im }: Complex): number {
  return Math.atan2(im, re);
}

export function difference(a: Complex, b: Complex): Complex {
  return { re: a.re - b.re, im: a.im - b.im };
}

export function toVector(values: readonly Complex[]): ComplexVector {
  return { re: values.map(({ re }) => re), im: values.map(({ im }) => im) };
}

/** By real part, with each conjugate pair together and its upper member first. */
export function sortedRoots(roots: readonly Complex[]): Complex[] {
  return withConjugates(upperHalf(roots).sort((a, b) => a.re - b.re || a.im - b.im));
}

/** The real roots, and one of each conjugate pair. */
export function upperHalf(roots: readonly Complex[]): Complex[] {
  return roots.filter(({ im }) => im >= 0);
}

export function withConjugates(upper: readonly Complex[]): Complex[] {
  return upper.flatMap(({ re, im }) => {
    const root = { re, im };
    return im === 0 ? [real(re)] : [root, { re, im: -im }];
  });
}

/** The values as exact conjugate pairs, or `undefined` if one lacks its conjugate. */
export function pairedUp(values: readonly Complex[]): Complex[] | undefined {
  const upper = pairUp(values);
  return upper ? withConjugates(upper) : undefined;
}

/** Splits off the roots that both sets have, to a relative tolerance. */
export function commonRoots(
  first: readonly Complex[],
  second: readonly Complex[],
  tolerance = 0,
): { common: Complex[]; first: Complex[]; second: Complex[] } {
  const common: Complex[] = [];
  const kept: Complex[] = [];
  const others = upperHalf(second);
  for (const root of upperHalf(first)) {
    const match = others.findIndex(
      (other) =>
        (other.im === 0) === (root.im === 0) && distance(other, root) <= tolerance * modulus(root),
    );
    if (match < 0) kept.push(root);
    else common.push(...others.splice(match, 1));
  }
  return {
    common: withConjugates(common),
    first: withConjugates(kept),
    second: withConjugates(others),
  };
}

/** The coefficients of Π(s − root), highest power first. */
export function expand(roots: readonly Complex[]): number[] {
  const upper = upperHalf(roots);
  const factors = roots.length <= LOW_ORDER ? upper : inLejaOrder(upper, withConjugates);
  return factors.reduce<number[]>((result, root) => convolve(result, realFactor(root)), [1]);
}

/**
 * Each root as far as can be from those before it, by the product of the distances (Reichel, 1990).
 * Neighbours in a row would build up large coefficients, which later factors have to cancel.
 * `standsFor` gives all the roots that are taken with one.
 */
export function inLejaOrder(
  roots: readonly Complex[],
  standsFor = (one: readonly Complex[]): readonly Complex[] => one,
): Complex[] {
  const left = [...roots];
  let scores = left.map(modulus);
  return roots.map((_, k) => {
    const best = Math.max(scores.indexOf(largest(scores)), 0);
    const taken = standsFor(left.splice(best, 1));
    const before = scores.toSpliced(best, 1);
    scores = left.map((root, i) =>
      taken.reduce(
        (score, other) => score + Math.log(distance(root, other) + Number.MIN_VALUE),
        k === 0 ? 0 : before[i],
      ),
    );
    return taken[0];
  });
}

/** s − root, times its conjugate if the root is complex. */
function realFactor({ re, im }: Complex): number[] {
  return im === 0 ? [1, 0 - re] : [1, 0 - 2 * re, re * re + im * im];
}

export function convolve(a: readonly number[], b: readonly number[]): number[] {
  const result = new Array<number>(a.length + b.length - 1).fill(0);
  a.forEach((left, i) => b.forEach((right, j) => (result[i + j] += left * right)));
  return result;
}

/** Where the frequency is zero: s = 0, or z = 1 if there is a sample time. */
export function restPoint(dt: number): number {
  return dt === 0 ? 0 : 1;
}

/** The s-plane root that behaves as this one: itself, or log(z) / dt. */
export function continuousRoot(root: Complex, dt: number): Complex {
  if (dt === 0) return root;
  return { re: Math.log(modulus(root)) / Math.abs(dt), im: angle(root) / Math.abs(dt) };
}

/** exp(s dt) */
export function discreteRoot({ re, im }: Complex, dt: number): Complex {
  return polar(Math.exp(re * dt), im * dt);
}
