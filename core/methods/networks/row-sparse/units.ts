import { type Matrix, diagonalOf, range } from '../../../linalg/index.ts';
import { chooseUnits, fromUnits, toUnits } from '../../units/index.ts';
import { assess, plantInUnits, unitsFor } from '../h2/index.ts';
import type { Design, RowSparseProblem } from './problem.ts';

export interface Rescaled {
  problem: RowSparseProblem;
  /** The unit of the objective. */
  cost: number;
  /** The unit of each channel's norm. */
  norms: Float64Array;
  designIn: (design: Design) => Design;
  designOut: (design: Design) => Design;
}

/**
 * The problem in the units of the stabilising gain K, in which every input costs the same. The
 * states share one unit, since the penalty takes a norm across them.
 */
export function rescale(problem: RowSparseProblem, K: Matrix): Rescaled {
  const { plant, observations, width } = problem;
  const { X, rate, cost, inputPrice } = assess(plant, K);
  const evidence = {
    A: [plant.A.minus(plant.B.times(K))],
    B: [plant.B],
    R: [inputPrice()],
    variances: diagonalOf(X),
    rate,
    stateGroups: range(K.columns).fill(0),
    inputGroups: range(K.rows).map((i) => Math.floor(i / width)),
  };
  const units = unitsFor(plant, { ...evidence, cost: cost || chooseUnits(evidence).cost });
  const convert = (design: Design, by: typeof toUnits, worth: number): Design => ({
    K: by(units, 'gain', design.K),
    U: by(units, 'crossCovariancePrice', design.U),
    multipliers: design.multipliers.times(worth),
  });
  return {
    problem: {
      plant: plantInUnits(units, plant),
      observations: { ...observations, C: toUnits(units, 'stateRows', observations.C) },
      width,
    },
    cost: units.cost,
    norms: units.input.filter((_, i) => i % width === 0).map((unit) => unit * units.state[0]),
    designIn: (design) => convert(design, toUnits, 1 / units.cost),
    designOut: (design) => convert(design, fromUnits, units.cost),
  };
}
