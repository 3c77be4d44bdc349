// The same problem in units where the cost and its curvature are near 1. Each group keeps one unit,
// so a block's norm only changes by a factor, which goes into its price.
import {
  type Matrix,
  column,
  diagonalOf,
  largest,
  powerOfTwo,
  reciprocals,
  row,
  scaleBoth,
} from '../../../linalg/index.ts';
import type { Plant } from '../h2/index.ts';
import { type Labels, meansBy } from '../path/index.ts';

export interface Grouping {
  inputGroups: Labels;
  stateGroups: Labels;
}

export interface Rescaled {
  plant: Plant;
  gainIn: (K: Matrix) => Matrix;
  gainOut: (K: Matrix) => Matrix;
  pricesIn: (prices: Float64Array) => Float64Array;
}

/** left · right for each block, row by row. */
export function perBlock(left: Float64Array, right: Float64Array): Float64Array {
  return column(left).times(row(right)).data;
}

/** `X` and `cost` are those of the central design. */
export function rescale(plant: Plant, X: Matrix, cost: number, grouping: Grouping): Rescaled {
  const { inputGroups, stateGroups } = grouping;
  const worth = powerOfTwo(cost || 1);
  const variances = meansBy(stateGroups, diagonalOf(X));
  const widest = largest(variances) || 1;
  // The variance of a group that the noise misses is rounding, and no unit.
  const stateUnits = variances.map((variance) =>
    powerOfTwo(Math.sqrt(variance > 1e-15 * widest ? variance : 1e-8 * widest)),
  );
  const inputUnits = meansBy(inputGroups, diagonalOf(plant.R)).map((weight) =>
    powerOfTwo(Math.sqrt(worth / (2 * weight))),
  );
  const x = stateGroups.of.map((group) => stateUnits[group]);
  const u = inputGroups.of.map((group) => inputUnits[group]);
  const [perX, perU] = [reciprocals(x), reciprocals(u)];
  const blockUnits = perBlock(inputUnits, reciprocals(stateUnits));
  return {
    plant: {
      A: scaleBoth(plant.A, perX, x),
      B: scaleBoth(plant.B, perX, u),
      Q: scaleBoth(plant.Q, x, x).times(1 / worth),
      R: scaleBoth(plant.R, u, u).times(1 / worth),
      V: scaleBoth(plant.V, perX, perX),
    },
    gainIn: (K) => scaleBoth(K, perU, x),
    gainOut: (K) => scaleBoth(K, u, perX),
    pricesIn: (prices) => prices.map((price, block) => (price * blockUnits[block]) / worth),
  };
}
