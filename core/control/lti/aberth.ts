// All the roots of a real polynomial at once, from any way to evaluate it.
import { complex, EPSILON, smallest } from '../../linalg/index.ts';
import { takeNearest } from '../placement/poles.ts';
import {
  type Complex,
  difference,
  distance,
  modulus,
  polar,
  real,
  sortedRoots,
  withConjugates,
} from './roots.ts';

/** f / f′ at a point. It is zero where f is lost in its own rounding. */
export type NewtonStep = (point: Complex) => Complex;

/** Turns by this angle never repeat, and spread points evenly round a circle. */
export const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/** The sweeps that are allowed, beside one for each root. */
const SPARE_SWEEPS = 100;

/** The share of the way to its neighbour by which a guess is moved before the search. */
const NUDGE = 1e-3;

/**
 * Ehrlich and Aberth's iteration (1967, 1973): Newton's method on f / Π(z − other guess). Each root
 * is as accurate as f is beside it, whatever the conditioning of the coefficients. The members of a
 * repeated root stop apart from each other, so the caller must check the set as a whole. Roots that
 * are `known` repel the guesses, and are not returned.
 */
export function aberthRoots(
  newtonStep: NewtonStep,
  guesses: readonly Complex[],
  known: readonly Complex[] = [],
): Complex[] {
  const roots = [...nudged(guesses), ...known];
  let moving = guesses.map((_, i) => i);
  for (let sweep = 0; sweep < SPARE_SWEEPS + guesses.length && moving.length > 0; sweep++) {
    moving = moving.filter((i) => {
      const step = newtonStep(roots[i]);
      const damping = difference(real(1), complex.multiply(step, repulsion(roots, roots[i])));
      const correction = complex.divide(step, damping);
      if (!Number.isFinite(modulus(correction))) return false;
      roots[i] = difference(roots[i], correction);
      return Math.max(modulus(correction), modulus(step)) > 2 * EPSILON * modulus(roots[i]);
    });
  }
  return symmetrised(roots.slice(0, guesses.length));
}

/** Σ 1 / (point − root), over the roots that lie elsewhere. */
function repulsion(roots: readonly Complex[], point: Complex): Complex {
  const total = real(0);
  for (const root of roots) {
    const x = point.re - root.re;
    const y = point.im - root.im;
    const square = x * x + y * y;
    if (square === 0) continue;
    total.re += x / square;
    total.im -= y / square;
  }
  return total;
}

/** The iteration would keep real guesses real, and equal ones equal. */
function nudged(guesses: readonly Complex[]): Complex[] {
  return guesses.map((guess, i) => {
    const gaps = guesses.map((other) => distance(guess, other)).filter(Boolean);
    const reach = smallest([modulus(guess) || 1, ...gaps]);
    return difference(guess, polar(NUDGE * reach, 1 + i * GOLDEN_ANGLE));
  });
}

/** A root is real if no other is nearer to its mirror image than it is itself. */
function symmetrised(roots: readonly Complex[]): Complex[] {
  const left = roots.toSorted((a, b) => Math.abs(a.im) - Math.abs(b.im));
  const upper: Complex[] = [];
  for (let root = left.pop(); root; root = left.pop()) {
    const mirror = { re: root.re, im: -root.im };
    const span = distance(root, mirror);
    const isPaired =
      span > EPSILON * modulus(root) && left.some((other) => distance(other, mirror) < span);
    const partner = isPaired ? takeNearest(left, mirror) : undefined;
    const re = Math.abs(root.re) < EPSILON ** 1.5 * span ? 0 : root.re;
    upper.push({ re, im: partner ? span / 2 : 0 });
  }
  return sortedRoots(withConjugates(upper));
}
