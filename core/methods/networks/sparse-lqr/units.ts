// The same problem in units where the cost and its curvature are near 1. Each group keeps one unit,
// so a block's norm only changes by a factor, which goes into its price.
import { type Matrix, column, diagonalOf, reciprocals, row } from '../../../linalg/index.ts';
import { type Units, fromUnits, toUnits } from '../../units/index.ts';
import type { WeightedPlant } from '../../plant/index.ts';
import { type Assessment, plantInUnits, unitsFor } from '../h2/index.ts';
import { type Labels, meansBy } from '../path/index.ts';

export interface Grouping {
  inputGroups: Labels;
  stateGroups: Labels;
}

export interface Rescaled {
  plant: WeightedPlant;
  gainIn: (K: Matrix) => Matrix;
  gainOut: (K: Matrix) => Matrix;
  pricesIn: (prices: Float64Array) => Float64Array;
}

/** left · right for each block, row by row. */
export function perBlock(left: Float64Array, right: Float64Array): Float64Array {
  return column(left).times(row(right)).data;
}

/** The units of the loop under K. */
export function unitsOf(
  plant: WeightedPlant,
  K: Matrix,
  loop: Assessment,
  grouping: Grouping,
): Units {
  const { A, B } = plant;
  return unitsFor(plant, {
    A: [A.minus(B.times(K))],
    B: [B],
    // The curvature of the cost is 2 R̃ D X.
    R: [loop.inputPrice().times(2)],
    variances: diagonalOf(loop.X),
    rate: loop.rate,
    cost: loop.cost,
    stateGroups: grouping.stateGroups.of,
    inputGroups: grouping.inputGroups.of,
  });
}

export function rescale(
  plant: WeightedPlant,
  units: Units,
  { inputGroups, stateGroups }: Grouping,
): Rescaled {
  const blockUnits = perBlock(
    meansBy(inputGroups, units.input),
    reciprocals(meansBy(stateGroups, units.state)),
  );
  return {
    plant: plantInUnits(units, plant),
    gainIn: (K) => toUnits(units, 'gain', K),
    gainOut: (K) => fromUnits(units, 'gain', K),
    pricesIn: (prices) => prices.map((price, block) => (price * blockUnits[block]) / units.cost),
  };
}
