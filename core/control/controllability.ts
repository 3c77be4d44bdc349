import {
  balance,
  balancingScales,
  beside,
  complex,
  eigenvalues,
  EPSILON,
  frobeniusNorm,
  identity,
  largest,
  maxAbs,
  orthogonalComplement,
  orthonormalRange,
  powerOfTwo,
  range,
  reciprocals,
  requireFinite,
  requireSquare,
  scaleColumns,
  scaleRows,
  scaleSimilar,
  shifted,
  stronglyConnectedGroups,
  zeros,
  type Complex,
  type ComplexVector,
  type Matrix,
} from '../linalg/index.ts';
import { requireShape } from './system.ts';

/** What counts as zero in a test of rank, in units of n ε times the size of the matrix. */
const RANK_ROUNDINGS = 100;

/**
 * The pair in coordinates z, with x = basis · z and z = inverse · x, of which the first `order`
 * are controllable: A = [A₁₁ A₁₂; 0 A₂₂] and B = [B₁; 0].
 */
export interface Staircase {
  A: Matrix;
  B: Matrix;
  basis: Matrix;
  inverse: Matrix;
  order: number;
}

/**
 * Parts the controllable states from the rest. A coupling counts as zero below `tolerance` times
 * the size of A, and only if it does so in balanced units and in those of `reachScales` as well.
 */
export function controllableStaircase(A: Matrix, B: Matrix, tolerance?: number): Staircase {
  requireSquare(A);
  requireShape('B', B, A.rows, B.columns);
  requireFinite(A, B);
  const balanced = staircaseIn(A, B, balancingScales(A), tolerance);
  if (balanced.order === A.rows) return balanced;
  const reached = staircaseIn(A, B, reachScales(A, B), tolerance);
  return reached.order > balanced.order ? reached : balanced;
}

/** The poles that no feedback moves, sorted. For the unobservable ones, pass A' and C'. */
export function uncontrollablePoles(A: Matrix, B: Matrix, tolerance?: number): ComplexVector {
  return fixedPoles(controllableStaircase(A, B, tolerance));
}

/**
 * The first of the given poles of A at which [A − λI, B] loses rank to rounding (the test of Popov,
 * Belevitch and Hautus). It finds what the staircase misses when rounding errors grow along it.
 */
export function findUnreachablePole(
  plant: Matrix,
  inputs: Matrix,
  poles: readonly Complex[],
): Complex | undefined {
  const losesRank = (scales: Float64Array, { re, im }: Complex): boolean => {
    const A = scaleSimilar(plant, scales);
    const B = scaleRows(inputs, reciprocals(scales));
    const size = frobeniusNorm(A) || 1;
    const values = complex.singularValues({
      re: beside([shifted(A, -re), scaleColumns(B, columnWeights(B)).times(size)]),
      im: beside([identity(A.rows).times(-im), zeros(B.rows, B.columns)]),
    });
    return values[A.rows - 1] <= RANK_ROUNDINGS * A.rows * EPSILON * size;
  };
  const units = [balancingScales(plant), reachScales(plant, inputs)];
  return poles.find((pole) => pole.im >= 0 && units.every((scales) => losesRank(scales, pole)));
}

/** The eigenvalues of A₂₂. */
export function fixedPoles({ A, order }: Staircase): ComplexVector {
  return eigenvalues(A.block(order, order, A.rows - order, A.rows - order));
}

/**
 * The orthogonal staircase reduction (Van Dooren, 1981) in the given units: each step gathers the
 * states that the previous group drives.
 */
function staircaseIn(
  plant: Matrix,
  inputs: Matrix,
  scales: Float64Array,
  tolerance = RANK_ROUNDINGS * plant.rows * EPSILON,
): Staircase {
  const n = plant.rows;
  const A = scaleSimilar(plant, scales);
  const B = scaleRows(inputs, reciprocals(scales));
  const Q = identity(n);
  const negligible = tolerance * frobeniusNorm(A);
  let driven = orthonormalRange(scaleColumns(B, columnWeights(B)), tolerance);
  let order = 0;
  while (driven.columns > 0) {
    const rest = n - order;
    const U = beside([driven, orthogonalComplement(driven)]);
    A.setBlock(order, 0, U.T.times(A.block(order, 0, rest, n)));
    for (const M of [A, Q]) M.setBlock(0, order, M.block(0, order, n, rest).times(U));
    const width = driven.columns;
    driven = orthonormalRange(A.block(order + width, order, rest - width, width), negligible);
    order += width;
  }
  return {
    A: A.map((value, i, j) => (i >= order && j < order ? 0 : value)),
    B: Q.T.times(B).map((value, i) => (i < order ? value : 0)),
    basis: scaleRows(Q, scales),
    inverse: scaleRows(Q, reciprocals(scales)).T,
    order,
  };
}

/** Powers of two that bring the largest entry of each column near 1. */
export function columnWeights(B: Matrix): number[] {
  return range(B.columns).map((j) => 1 / powerOfTwo(maxAbs(B.select(null, [j]))));
}

/**
 * Units in which the strongest path from the inputs to each state has links of one size, at least
 * `rate`. Balancing cannot find them where states do not act back, as in a chain of integrators.
 */
export function reachScales(A: Matrix, B: Matrix, rate = 0): Float64Array {
  const n = A.rows;
  const links = A.map((value, i, j) => (i === j ? 0 : Math.abs(value)));
  const strongestInLoop = stronglyConnectedGroups(links).map((group) =>
    maxAbs(balance(links.select(group, group)).matrix),
  );
  const link = Math.max(rate, largest(strongestInLoop)) || largest(balance(A).blockNorms) || 1;
  const reach = Float64Array.from(range(n), (i) => maxAbs(B.select([i], null)));
  for (let sweep = 0, changed = true; changed && sweep < n; sweep++) {
    changed = false;
    for (let i = 0; i < n; i++) {
      for (let j = 0; j < n; j++) {
        const through = (links.get(i, j) / link) * reach[j];
        if (through <= 1.001 * reach[i]) continue;
        reach[i] = through;
        changed = true;
      }
    }
  }
  // A state that nothing reaches is made too small to count in the size of A.
  const weakest = reach.reduce((least, size) => (size > 0 ? Math.min(least, size) : least), 1);
  const unreached = (weakest * link) / Math.max(maxAbs(links), link);
  return reach.map((size) => powerOfTwo(Math.min(Math.max(size || unreached, 1e-140), 1e140)));
}
