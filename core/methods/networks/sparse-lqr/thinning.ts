// What the search within a loss needs to know of a sparse gain. Designs are in the solver's units.
import { diagonalOf } from '../../../linalg/index.ts';
import { type Smooth, halving, sampleAt } from '../../optimisation/index.ts';
import { type Assessment, type H2Sample, assess } from '../h2/index.ts';
import {
  type Fit,
  GainModel,
  type PathProblem,
  type Thinning,
  budgetFor,
  meansBy,
} from '../path/index.ts';
import type { Design } from './edge.ts';
import { type Input, blocksOf } from './fields.ts';
import { type Rescaled, perBlock } from './units.ts';

const BREADTH = 4;
/** How often the step that brings in a new block is halved, to keep the loop stable. */
const HALVINGS = 8;

interface Solver<Entry> {
  J: Smooth<H2Sample>;
  units: Rescaled;
  /** What a J of 1 is in the user's units. */
  costUnit: number;
  /** The LQR loop, in the user's units. */
  central: Assessment;
  polished: (design: Design, tick: () => void) => Design;
  report: PathProblem<Design, Entry>['report'];
}

/** The gain whose effort, Rᵢᵢ K² Xⱼⱼ, is the whole cost. A state that never moves takes any scale. */
function scalesOf({ inputGroups, stateGroups }: Input, central: Assessment): Float64Array {
  const efforts = perBlock(
    meansBy(inputGroups, diagonalOf(central.inputPrice())),
    meansBy(stateGroups, diagonalOf(central.X)),
  );
  return efforts.map((effort) => (effort > 0 && Math.sqrt(central.cost / effort)) || 1);
}

export function thinningOf<Entry>(
  input: Input,
  { J, units, costUnit, central, polished, report }: Solver<Entry>,
): Thinning<Design, Design, Entry> {
  const blocks = blocksOf(input);
  const models = new WeakMap<Design, GainModel>();

  function modelAt({ design }: Fit<Design>): GainModel {
    const model =
      models.get(design) ?? new GainModel(design.K, assess(units.plant, design.K), blocks);
    models.set(design, model);
    return model;
  }

  function polish(start: Design, tick: () => void): Fit<Design> {
    const design = polished(start, tick);
    const kept = Array.from(blocks.norms(design.K), (norm) => norm > 0);
    return { design, kept, cost: costUnit * sampleAt(J, design.K).value };
  }

  return {
    centralCost: central.cost,
    scales: scalesOf(input, central),
    breadth: BREADTH,
    budget: budgetFor(input.A.rows),
    polish,
    worth: (fit) =>
      modelAt(fit)
        .worth(fit.kept)
        .map((worth) => costUnit * worth),
    refit(from, kept, tick) {
      const stepped = (descent: number): H2Sample | null =>
        J(modelAt(from).minimiser(kept, descent));
      const isGrown = kept.some((isKept, block) => isKept && !from.kept[block]);
      const start = isGrown
        ? halving(stepped, HALVINGS)
        : (stepped(0) ?? J(blocks.scale(from.design.K, Float64Array.from(kept, Number))));
      return start ? polish({ K: start.x, isBarred: from.design.isBarred }, tick) : undefined;
    },
    report({ design, kept }) {
      // These prices make `stationary` a check of the gain on its own pattern.
      const prices = Float64Array.from(kept, (isKept) => (isKept ? 0 : Infinity));
      const norms = blocks.norms(units.gainOut(design.K));
      return report({ design, norms, converged: true }, prices, () => undefined);
    },
  };
}
