import { EPSILON, NumericalError } from '../../../linalg/index.ts';

type Curve = (x: number) => number;

/** Enough to halve an interval from the largest number to the smallest, twice over. */
const MAX_STEPS = 4400;

/** An interval over which f changes sign, found by widening around a guess. */
export function bracketRoot(f: Curve, guess: number): [number, number] {
  const sign = Math.sign(f(guess));
  if (sign === 0) return [guess, guess];
  const first = guess === 0 ? 1 / 50 : Math.abs(guess) / 50;
  let reached = 0;
  for (let reach = first; reach < 1e300; reach *= Math.SQRT2) {
    for (const side of [-1, 1]) {
      const x = guess + side * reach;
      if (sign * f(x) <= 0) return [guess + side * reached, x];
    }
    reached = reach;
  }
  throw new NumericalError(`The function keeps its sign on both sides of ${guess}.`);
}

/**
 * A point where f changes sign between a and b, by secant steps, with a bisection whenever one
 * fails to halve the interval. A pole also changes sign, and is found like a root.
 */
export function findRoot(f: Curve, a: number, b: number, tolerance = 0): number {
  let [fa, fb] = [f(a), f(b)];
  let bisect = false;
  for (let step = 0; step < MAX_STEPS && fa !== 0 && fb !== 0; step++) {
    const width = Math.abs(b - a);
    const middle = a / 2 + b / 2;
    if (width <= tolerance || middle === a || middle === b) break;
    const secant = a - (fa * (b - a)) / (fb - fa);
    const x = !bisect && Math.min(a, b) < secant && secant < Math.max(a, b) ? secant : middle;
    const fx = f(x);
    if (Number.isNaN(fx)) throw new NumericalError(`The function is NaN at ${x}.`);
    if (Math.sign(fx) === Math.sign(fa)) [a, fa] = [x, fx];
    else [b, fb] = [x, fx];
    bisect = Math.abs(b - a) > 0.6 * width;
  }
  return Math.abs(fa) <= Math.abs(fb) ? a : b;
}

/** A local minimum of f between a and b, by golden-section search. */
export function findMinimum(f: Curve, a: number, b: number, tolerance: number): number {
  const inner = (3 - Math.sqrt(5)) / 2;
  let best = a + inner * (b - a);
  let least = f(best);
  for (let step = 0; step < MAX_STEPS; step++) {
    if (b - a <= tolerance + 4 * EPSILON * Math.abs(best)) break;
    const x = best + inner * ((b - best > best - a ? b : a) - best);
    const fx = f(x);
    const better = fx < least || Number.isNaN(least);
    const bound = better ? best : x;
    if (better) [best, least] = [x, fx];
    if (bound < best) a = bound;
    else b = bound;
  }
  return best;
}
