// The roots of p + q from the roots of p and of q, without forming a coefficient.
import { complex, EPSILON, largest, smallest } from '../../linalg/index.ts';
import { aberthRoots, GOLDEN_ANGLE, type NewtonStep } from './aberth.ts';
import { withIntegrators } from './coefficient-roots.ts';
import {
  fromFactors,
  fromTwoProducts,
  inUnitsOf,
  logModulus,
  type Product,
  shift,
} from './evaluation.ts';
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

/** Roots this close, for their size, are one root to a probe that is set between them. */
const COINCIDENT = 1e-10;

/** A value that is within this many of its roundings of zero is found again, in doubled precision. */
const DOUBTFUL = 16;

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
  const guesses = guessesOf(left, right).slice(known.length, known.length + count);
  const found = aberthRoots(newtonStepOf(left, right), guesses, known);
  const { value, sensitivity } = fromTwoProducts(left, right, real(1));
  const vanishesAtOne = modulus(value) <= EPSILON * sensitivity;
  return [...common, ...(vanishesAtOne ? withIntegrators(found) : found), ...known];
}

function newtonStepOf(p: Product, q: Product): NewtonStep {
  return (point) => {
    const { value, slope, sensitivity } = fromTwoProducts(p, q, point);
    const step = complex.divide(value, slope);
    const isClear = modulus(value) > DOUBTFUL * EPSILON * sensitivity;
    if (isClear || modulus(step) <= EPSILON * modulus(point)) return step;
    const precise = fromTwoProducts(p, q, point, true).value;
    return modulus(precise) <= EPSILON ** 2 * sensitivity
      ? real(0)
      : complex.divide(precise, slope);
  };
}

/**
 * Adding q moves an m-fold root of p out to a ring, where |s − root|^m times the other factors
 * equals |q|, but not far beyond all the roots or the asymptotes. The smallest guesses come first.
 */
function guessesOf(p: Product, q: Product): Complex[] {
  const excess = p.roots.length - q.roots.length;
  const logRatio = Math.log(Math.abs(q.leading)) - Math.log(Math.abs(p.leading));
  const asymptote = excess > 0 ? Math.exp(logRatio / excess) : 0;
  const farthest = largest([asymptote, ...[...p.roots, ...q.roots].map(modulus)]);
  const guesses = p.roots.map((root, i) => {
    const others = p.roots.filter((other) => distance(other, root) > COINCIDENT * modulus(root));
    const [pull, hold] = [q, { ...p, roots: others }].map((part) =>
      logModulus(fromFactors(part, root).value),
    );
    const radius = Math.exp((pull - hold) / (p.roots.length - others.length));
    const bounded = Math.max(Math.min(radius, farthest), COINCIDENT * modulus(root));
    return difference(root, polar(bounded, 1 + i * GOLDEN_ANGLE));
  });
  return guesses.sort((a, b) => modulus(a) - modulus(b));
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
