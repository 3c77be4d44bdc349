import { eigenvalues, EPSILON, listOf, shifted, sum, tabulate } from '../../linalg/index.ts';
import { cascade } from './cascade.ts';
import { ModelError } from './errors.ts';
import { commonRoots, type Complex, convolve, distance, expand, modulus, real } from './roots.ts';
import { zeroStructure } from './zeros.ts';

/**
 * A real polynomial, held twice: the coefficients are what the user wrote and reads back, and the
 * roots are what analysis uses. Products keep both exact, so (s + 1)^20 has twenty roots at −1.
 */
export interface Polynomial {
  /** Highest power first. The first is zero only in the zero polynomial. */
  readonly coefficients: readonly number[];
  readonly roots: readonly Complex[];
}

export function constant(value: number): Polynomial {
  return { coefficients: [value], roots: [] };
}

export function isZero({ coefficients }: Polynomial): boolean {
  return coefficients[0] === 0;
}

export function fromRoots(roots: readonly Complex[], leading = 1): Polynomial {
  return scaled({ coefficients: expand(roots), roots }, leading);
}

export function fromCoefficients(given: readonly number[]): Polynomial {
  const coefficients = trimmed(given);
  return { coefficients, roots: tidied(companionRoots(coefficients), coefficients) };
}

export function scaled({ coefficients, roots }: Polynomial, factor: number): Polynomial {
  if (factor === 0) return constant(0);
  return { coefficients: coefficients.map((value) => value * factor + 0), roots };
}

export function multiplied(p: Polynomial, q: Polynomial): Polynomial {
  if (isZero(p) || isZero(q)) return constant(0);
  const coefficients = convolve(p.coefficients, q.coefficients);
  return { coefficients, roots: [...p.roots, ...q.roots] };
}

/**
 * p + q. Where the coefficients fix its roots poorly, these are found as the zeros of 1 + q / p,
 * realised as a state-space cascade, which never forms the coefficients.
 */
export function added(p: Polynomial, q: Polynomial): Polynomial {
  if (isZero(q)) return p;
  if (isZero(p)) return q;
  if (p.roots.length < q.roots.length) return added(q, p);
  requireNoOverflow([...p.coefficients, ...q.coefficients]);
  const shift = p.roots.length - q.roots.length;
  const coefficients = trimmed(
    p.coefficients.map((a, i) => {
      const b = i < shift ? 0 : q.coefficients[i - shift];
      return Math.abs(a + b) <= 8 * EPSILON * Math.abs(a) ? 0 : a + b;
    }),
  );
  const direct = companionRoots(coefficients);
  const { common, first, second } = commonRoots(p.roots, q.roots);
  const atOrigin = (roots: readonly Complex[]): number =>
    roots.filter((root) => modulus(root) === 0).length;
  const cancelled = direct.length < p.roots.length || atOrigin(direct) > atOrigin(common);
  if (cancelled || (common.length === 0 && areWellConditioned(direct))) {
    return { coefficients, roots: tidied(direct, coefficients) };
  }
  const ratio = q.coefficients[0] / p.coefficients[0];
  const loop = cascade(second, first, ratio);
  const crowded = first.filter((root) => distance(root, real(1)) < 0.1).length > 1;
  const moved = zeroStructure({ ...loop, D: shifted(loop.D, 1) }, crowded ? 1 : 0).zeros;
  const roots = moved.length === first.length ? [...common, ...moved] : direct;
  return { coefficients, roots: tidied(roots, coefficients) };
}

/** Roots outlast coefficients, so only what needs the coefficients asks this. */
export function requireNoOverflow(coefficients: readonly number[]): void {
  if (coefficients.every(Number.isFinite)) return;
  throw new ModelError(
    'The coefficients of this transfer function overflow. Keep the model in state space, with ss.',
  );
}

/** Without leading zeros. */
function trimmed(coefficients: readonly number[]): number[] {
  const first = coefficients.findIndex((value) => value !== 0);
  return first < 0 ? [0] : coefficients.slice(first);
}

function companionRoots(coefficients: readonly number[]): Complex[] {
  const n = Math.max(
    coefficients.findLastIndex((value) => value !== 0),
    0,
  );
  const companion = tabulate(n, n, (i, j) =>
    i === 0 ? -coefficients[j + 1] / coefficients[0] : Number(i === j + 1),
  );
  const atOrigin = coefficients.slice(n + 1).map(() => real(0));
  return [...listOf(eigenvalues(companion)), ...atOrigin];
}

/** Whether rounding the coefficients moves no root by more than a thousand roundings. */
function areWellConditioned(roots: readonly Complex[]): boolean {
  return roots.every((root, i) => {
    const size = modulus(root);
    const growth = roots.map((other, j) =>
      j === i ? 1 : (size + modulus(other)) / distance(root, other),
    );
    return size === 0 || growth.reduce((total, factor) => total * factor, 1) < 1e3;
  });
}

/**
 * Rounding scatters a k-fold root over a ring of radius ε^(1/k), and moves a discrete integrator
 * off z = 1. Both are undone wherever the coefficients cannot tell the difference.
 */
function tidied(roots: readonly Complex[], coefficients: readonly number[]): Complex[] {
  const rounding = 16 * coefficients.length * EPSILON;
  const bounds = expand(roots.map((root) => real(-modulus(root))));
  const fits = (candidate: readonly Complex[]): boolean =>
    expand(candidate).every(
      (value, i) => Math.abs(value - coefficients[i] / coefficients[0]) <= rounding * bounds[i],
    );
  const merged = [0.5, 1e-1, 1e-2, 1e-3, 1e-4, 1e-6].map((radius) => clustered(roots, radius));
  const vanishesAtOne = Math.abs(sum(coefficients)) <= rounding * sum(coefficients.map(Math.abs));
  return (merged.find(fits) ?? roots).map((root) =>
    vanishesAtOne && root.im === 0 && Math.abs(root.re - 1) < 1e-9 ? real(1) : root,
  );
}

/** Each root replaced by the mean of its cluster: those linked by relative gaps below `radius`. */
function clustered(roots: readonly Complex[], radius: number): Complex[] {
  let clusters: Complex[][] = [];
  for (const root of roots) {
    const touches = (cluster: Complex[]): boolean =>
      cluster.some(
        (other) => distance(root, other) <= radius * Math.max(modulus(root), modulus(other)),
      );
    const joined = [...clusters.filter(touches).flat(), root];
    clusters = [...clusters.filter((cluster) => !touches(cluster)), joined];
  }
  return clusters.flatMap((cluster) => {
    const mean = (part: 're' | 'im'): number =>
      sum(cluster.map((root) => root[part])) / cluster.length;
    const centre = { re: mean('re'), im: mean('im') };
    if (cluster.every(({ im }) => im < 0)) return [];
    if (cluster.some(({ im }) => im <= 0)) return cluster.map(() => real(centre.re));
    return cluster.flatMap(() => [centre, { re: centre.re, im: -centre.im }]);
  });
}
