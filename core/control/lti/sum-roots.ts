// The roots of p + q from the roots of p and of q, without forming a coefficient.
import { complex, EPSILON, largest, smallest } from '../../linalg/index.ts';
import { aberthRoots, type NewtonStep } from './aberth.ts';
import { withIntegrators } from './coefficient-roots.ts';
import { fromFactors, fromTwoProducts, inUnitsOf, type Product, shift } from './evaluation.ts';
import {
  commonRoots,
  type Complex,
  difference,
  distance,
  modulus,
  polar,
  real,
  upperHalf,
} from './roots.ts';
import { COINCIDENT, guessesOfSum } from './sum-guesses.ts';

/** A value that is within this many of its roundings of zero is found again, in doubled precision. */
const DOUBTFUL = 16;

/** Roots of a sum that fit its terms to this many roundings are as good as any. */
export const CLOSE_FIT = 2;

/** The length of a secant, for the size of its point. */
const SECANT = 1e-12;

const MOST_INTEGRATORS = 4;

export interface SumShape {
  /** That of p + q, which is less than theirs where leading terms cancel. */
  degree: number;
  /** How many of its roots are known to be zero. */
  atOrigin: number;
}

/**
 * The roots of p + q. Those that p and q share are kept exactly. Each of the others is as accurate
 * as the roots of p and q make it, at any order. p must not be of the lower degree.
 */
export function rootsOfSum(
  p: Product,
  q: Product,
  { degree, atOrigin }: SumShape = { degree: p.roots.length, atOrigin: 0 },
): Complex[] {
  const { common, first, second } = commonRoots(p.roots, q.roots);
  const [left, right] = [
    { ...p, roots: first },
    { ...q, roots: second },
  ];
  const shared = common.filter((root) => modulus(root) === 0).length;
  const known = Array.from({ length: Math.max(atOrigin - shared, 0) }, () => real(0));
  const count = Math.max(degree - common.length - known.length, 0);
  const guesses = guessesOfSum(left, right).slice(known.length, known.length + count);
  const found = aberthRoots(newtonStepOf(left, right), guesses, known);
  return [...common, ...found, ...known];
}

/** Rounding scatters the roots that a sum has at z = 1. As many as still fit are put back there. */
export function withRootsAtOne(p: Product, q: Product, sum: Product): readonly Complex[] {
  const one = real(1);
  const { common, first, second } = commonRoots(p.roots, q.roots);
  const rest = fromTwoProducts({ ...p, roots: first }, { ...q, roots: second }, one);
  if (modulus(rest.value) > 2 * CLOSE_FIT * EPSILON * rest.sensitivity) return sum.roots;
  const own = commonRoots(sum.roots, common).first;
  own.sort((a, b) => distance(a, one) - distance(b, one));
  for (let count = Math.min(MOST_INTEGRATORS, own.length); count > 0; count--) {
    const splitsPair = own[count - 1].im > 0;
    const roots = [...common, ...own.map((root, i) => (i < count ? one : root))];
    if (!splitsPair && misfitOfSum(p, q, { ...sum, roots }) <= 2 * CLOSE_FIT) return roots;
  }
  return withIntegrators(sum.roots);
}

function newtonStepOf(p: Product, q: Product): NewtonStep {
  return (point) => {
    const { value, slope, sensitivity } = fromTwoProducts(p, q, point);
    const isClear = modulus(value) > DOUBTFUL * EPSILON * sensitivity;
    if (isClear) return complex.divide(value, slope);
    const precise = fromTwoProducts(p, q, point, true).value;
    if (modulus(precise) <= EPSILON ** 2 * sensitivity) return real(0);
    // Where p and q cancel, their slopes may cancel too. A secant keeps the doubled precision.
    const beside = difference(point, real(SECANT * modulus(point)));
    const rise = difference(precise, inUnitsOf(fromTwoProducts(p, q, beside, true).value, precise));
    return complex.multiply(complex.divide(precise, rise), difference(point, beside));
  };
}

/** How far `sum` is from p + q beside every root of the three, in roundings of those roots. */
export function misfitOfSum(p: Product, q: Product, sum: Product): number {
  const roots = [...p.roots, ...q.roots, ...sum.roots];
  const distinct = new Map(upperHalf(roots).map((root) => [`${root.re} ${root.im}`, root]));
  const misfits = [...distinct.values()].map((root) => {
    const gaps = roots.map((other) => distance(other, root));
    const gap = smallest(gaps.filter((size) => size > COINCIDENT * modulus(root)));
    const point = difference(root, polar(gap < Infinity ? gap / 2 : modulus(root) || 1, 2));
    const [wanted, found] = [fromTwoProducts(p, q, point), fromFactors(sum, point)];
    const rounding = wanted.sensitivity + found.sensitivity * shift(found.value, wanted.value);
    return distance(wanted.value, inUnitsOf(found.value, wanted.value)) / (EPSILON * rounding);
  });
  return misfits.some(Number.isNaN) ? Infinity : largest([0, ...misfits]);
}
