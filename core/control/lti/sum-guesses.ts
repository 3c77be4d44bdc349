// Where to start the search for the roots of p + q.
import { largest, range } from '../../linalg/index.ts';
import { GOLDEN_ANGLE } from './aberth.ts';
import { fromFactors, logModulus, type Product } from './evaluation.ts';
import { type Complex, difference, distance, modulus, polar } from './roots.ts';

/** Roots this close, for their size, count as one. */
export const COINCIDENT = 1e-10;

/** A guess may be this many times larger or smaller than a root of its rank is expected to be. */
const LEEWAY = 4;

/** One for each root of p, which is not of the lower degree. The smallest come first. */
export function guessesOfSum(p: Product, q: Product): Complex[] {
  const sizes = expectedSizes(p, q);
  const farthest = largest(sizes);
  return p.roots
    .map((root, i) => {
      const radius = Math.min(displacement(p, q, root), farthest);
      return difference(
        root,
        polar(Math.max(radius, COINCIDENT * modulus(root)), i * GOLDEN_ANGLE),
      );
    })
    .sort((a, b) => modulus(a) - modulus(b))
    .map((guess, i) => {
      const isPlausible = Math.abs(Math.log(modulus(guess) / sizes[i])) <= Math.log(LEEWAY);
      return isPlausible ? guess : polar(sizes[i], i * GOLDEN_ANGLE);
    });
}

/** Adding q moves an m-fold root of p to where |s − root|^m times the other factors equals |q|. */
function displacement(p: Product, q: Product, root: Complex): number {
  const others = p.roots.filter((other) => distance(other, root) > COINCIDENT * modulus(root));
  const [pull, hold] = [q, { ...p, roots: others }].map((part) =>
    logModulus(fromFactors(part, root).value),
  );
  return Math.exp((pull - hold) / (p.roots.length - others.length));
}

/**
 * The sizes of the roots, ascending, by Newton's polygon: the slopes of the upper hull of the
 * logarithms of the coefficients. Each coefficient is taken to be as large as its largest term.
 */
function expectedSizes(p: Product, q: Product): number[] {
  const [ofP, ofQ] = [p, q].map(({ roots, leading }) => {
    const logs = [Math.log(Math.abs(leading))];
    for (const size of roots.map(modulus).sort((a, b) => b - a)) {
      logs.unshift(logs[0] + Math.log(size));
    }
    return logs;
  });
  const heights = ofP.map((height, power) => Math.max(height, ofQ.at(power) ?? -Infinity));
  const sizes: number[] = [];
  while (sizes.length < p.roots.length) {
    const from = sizes.length;
    const slopes = heights.slice(from + 1).map((height, k) => (height - heights[from]) / (k + 1));
    const steepest = largest(slopes);
    const count = Math.max(slopes.lastIndexOf(steepest) + 1, 1);
    sizes.push(...range(count).map(() => Math.exp(-steepest)));
  }
  return sizes;
}
