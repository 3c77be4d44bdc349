// The roots of a polynomial that is given by its coefficients.
import {
  complex,
  eigenvalues,
  EPSILON,
  largest,
  listOf,
  range,
  sum,
  tabulate,
} from '../../linalg/index.ts';
import { aberthRoots, GOLDEN_ANGLE, type NewtonStep } from './aberth.ts';
import { fromFactors, fromPowers, inUnitsOf } from './evaluation.ts';
import { type Complex, difference, distance, modulus, polar, real } from './roots.ts';

/** The relative gaps below which roots are tried as one repeated root, widest first. */
const CLUSTER_RADII = [0.5, 1e-1, 1e-2, 1e-3, 1e-4, 1e-6];

/** A root whose Newton step is this small, for its size, is left as it is. */
const CONVERGED = 8 * EPSILON;

/** How far from z = 1 rounding may have moved a discrete integrator. */
const INTEGRATOR_DRIFT = 1e-9;

const LEAST_PROBES = 8;

/**
 * The eigenvalues of the companion matrix, refined on the coefficients in doubled precision. Rounding
 * scatters a k-fold root over a ring of radius ε^(1/k), and moves a discrete integrator off z = 1.
 * Both are undone wherever the coefficients cannot tell the difference.
 */
export function rootsOfCoefficients(all: readonly number[]): Complex[] {
  const coefficients = all.slice(0, Math.max(all.findLastIndex(Boolean), 0) + 1);
  const atOrigin = all.slice(coefficients.length).map(() => real(0));
  const vanishesAtOne =
    Math.abs(sum(coefficients)) <= roundingOf(coefficients) * sum(coefficients.map(Math.abs));
  const roots = nonzeroRoots(coefficients);
  return [...(vanishesAtOne ? withIntegrators(roots) : roots), ...atOrigin];
}

/** For a polynomial that vanishes at z = 1 but for rounding. */
export function withIntegrators(roots: readonly Complex[]): Complex[] {
  return roots.map((root) =>
    root.im === 0 && Math.abs(root.re - 1) < INTEGRATOR_DRIFT ? real(1) : root,
  );
}

/** Whether these are the roots of the coefficients, but for the rounding of those. */
export function areRootsOf(coefficients: readonly number[], roots: readonly Complex[]): boolean {
  return backwardError(coefficients, roots) <= roundingOf(coefficients);
}

function roundingOf(coefficients: readonly number[]): number {
  return 16 * coefficients.length * EPSILON;
}

function nonzeroRoots(coefficients: readonly number[]): Complex[] {
  const n = coefficients.length - 1;
  const companion = tabulate(n, n, (i, j) =>
    i === 0 ? -coefficients[j + 1] / coefficients[0] : Number(i === j + 1),
  );
  const rough = listOf(eigenvalues(companion));
  if (n <= 1) return rough;
  const repeated = merged(coefficients, rough, (cluster) => meanOf(cluster));
  if (repeated) return repeated;
  const step = newtonStepOf(coefficients);
  const hasConverged = (root: Complex): boolean => modulus(step(root)) <= CONVERGED * modulus(root);
  if (rough.every(hasConverged) && areRootsOf(coefficients, rough)) return rough;

  const refined = aberthRoots(step, rough);
  const tidy = merged(coefficients, refined, (cluster) => centreOf(coefficients, cluster));
  if (tidy) return tidy;
  const allowed = Math.max(backwardError(coefficients, rough), roundingOf(coefficients));
  return backwardError(coefficients, refined) <= allowed ? refined : rough;
}

function newtonStepOf(coefficients: readonly number[]): NewtonStep {
  return (point) => {
    const { value, slope, sensitivity } = fromPowers(coefficients, point);
    return modulus(value) <= EPSILON ** 2 * sensitivity ? real(0) : complex.divide(value, slope);
  };
}

/** The relative change of the coefficients that these roots stand for, seen at the size of each. */
function backwardError(coefficients: readonly number[], roots: readonly Complex[]): number {
  const radii = roots.map(modulus);
  const errors = range(Math.max(radii.length, LEAST_PROBES)).map((k) => {
    const point = polar(radii[k % radii.length] || 1, k * GOLDEN_ANGLE);
    const { value, sensitivity } = fromPowers(coefficients, point);
    const product = fromFactors({ roots, leading: coefficients[0] }, point).value;
    return distance(value, inUnitsOf(product, value)) / sensitivity;
  });
  return errors.some(Number.isNaN) ? Infinity : largest(errors);
}

/** The roots with each cluster as one repeated root, if there is a cluster and that fits. */
function merged(
  coefficients: readonly number[],
  roots: readonly Complex[],
  centre: (cluster: readonly Complex[]) => Complex,
): Complex[] | undefined {
  let tried = 0;
  for (const radius of CLUSTER_RADII) {
    const clusters = clustered(roots, radius);
    if (clusters.length === roots.length) break;
    if (clusters.length === tried) continue;
    tried = clusters.length;
    const candidate = clusters.flatMap((cluster) => {
      if (cluster.every(({ im }) => im < 0)) return [];
      const { re, im } = cluster.length === 1 ? cluster[0] : centre(cluster);
      if (cluster.some((root) => root.im <= 0)) return cluster.map(() => real(re));
      return cluster.flatMap(() => [
        { re, im },
        { re, im: -im },
      ]);
    });
    if (areRootsOf(coefficients, candidate)) return candidate;
  }
  return undefined;
}

/** The groups of roots that are linked by relative gaps below `radius`. */
function clustered(roots: readonly Complex[], radius: number): Complex[][] {
  let clusters: Complex[][] = [];
  for (const root of roots) {
    const size = modulus(root);
    const isNear = (other: Complex): boolean =>
      distance(root, other) <= radius * Math.max(size, modulus(other));
    const touched = clusters.filter((cluster) => cluster.some(isNear));
    const apart = clusters.filter((cluster) => !touched.includes(cluster));
    clusters = [...apart, [...touched.flat(), root]];
  }
  return clusters;
}

function meanOf(cluster: readonly Complex[]): Complex {
  const mean = (part: keyof Complex): number =>
    sum(cluster.map((root) => root[part])) / cluster.length;
  return { re: mean('re'), im: mean('im') };
}

/** A k-fold root is a simple root of the (k − 1)th derivative, where Newton's method finds it. */
function centreOf(coefficients: readonly number[], cluster: readonly Complex[]): Complex {
  let derivative = coefficients;
  for (let order = 1; order < cluster.length; order++) {
    const degree = derivative.length - 1;
    derivative = derivative.slice(0, degree).map((value, i) => (value * (degree - i)) / order);
  }
  const step = newtonStepOf(derivative);
  return range(3).reduce((point) => difference(point, step(point)), meanOf(cluster));
}
