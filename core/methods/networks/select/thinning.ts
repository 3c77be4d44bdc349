// What the search within a loss needs to know of a selection. Each set has its own Riccati design.
import { type Matrix, diagonalOf, rowLengths } from '../../../linalg/index.ts';
import type { Verdict } from '../../declaration/index.ts';
import { Groups } from '../../optimisation/index.ts';
import type { WeightedPlant } from '../../plant/index.ts';
import { assess } from '../h2/index.ts';
import {
  type Fit,
  GainModel,
  type Thinning,
  budgetFor,
  keptGroups,
  lossAgainst,
} from '../path/index.ts';
import { type Bounded, dualityGap, gainNorms } from '../row-sparse/index.ts';
import { type Polished, checkSelection } from './checks.ts';
import type { Selection } from './solve.ts';

/** The ranking does not see that one candidate can stand in for another, so many are tried. */
const BREADTH = 12;
/** The steps of a gain's polishing that take as long as one Riccati equation. */
const STEPS_PER_FIT = 4;

interface Solver<Gain> {
  plant: WeightedPlant;
  central: Matrix;
  present: (K: Matrix) => Gain;
  bestWith: (plant: WeightedPlant, kept: readonly number[]) => Polished | undefined;
}

export function thinningOf<Gain>({
  plant,
  central,
  present,
  bestWith,
}: Solver<Gain>): Thinning<Bounded, Polished, Gain & Selection> {
  const rows = Groups.rows(central.rows, central.columns);
  const loop = assess(plant, central);

  function fitOn(kept: readonly boolean[]): Fit<Polished> | undefined {
    const design = bestWith(plant, keptGroups(kept.map(Number)));
    return design && { design, kept, cost: design.cost };
  }

  function report({ design, kept }: Fit<Polished>): Gain & Selection & Verdict {
    const { K, cost } = design;
    const raw = { K, prices: new Float64Array(K.rows), bound: { least: cost, negligible: 0 } };
    const checked = checkSelection(plant, loop.cost, raw, design);
    const selected = keptGroups(kept.map(Number)).map((i) => i + 1);
    return {
      ...present(K),
      selected,
      count: selected.length,
      loss: lossAgainst(loop.cost, checked.cost),
      rowNorms: [...rowLengths(K.times(assess(plant, K).X))],
      ...checked,
      // Nothing is priced, so only the polished cost has a bound.
      checks: checked.checks.filter(({ name }) => name !== dualityGap.name),
    };
  }

  return {
    centralCost: loop.cost,
    // A row of Y = KX is at most the deviation of its input times that of the state.
    scales: Float64Array.from(
      diagonalOf(loop.inputPrice()),
      (price) => Math.sqrt((loop.cost / price) * loop.X.trace()) || 1,
    ),
    breadth: BREADTH,
    budget: budgetFor(plant.A.rows) / STEPS_PER_FIT,
    polish: ({ K }) => fitOn(Array.from(gainNorms(K), (norm) => norm > 0)),
    worth: ({ design: { K }, kept }) => new GainModel(K, assess(plant, K), rows).worth(kept),
    refit: (_from, kept) => fitOn(kept),
    report,
  };
}
