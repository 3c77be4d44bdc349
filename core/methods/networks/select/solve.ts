// Actuator selection. Sensor selection is the same problem, transposed.
import { NoSolutionError } from '../../../control/index.ts';
import { type Matrix, NumericalError, range, smallest, zeros } from '../../../linalg/index.ts';
import { type Context, type Verdict, invalid } from '../../declaration/index.ts';
import { Groups } from '../../optimisation/index.ts';
import type { WeightedPlant } from '../../plant/index.ts';
import { assess, regulatorOf, withInputs } from '../h2/index.ts';
import {
  type PathMemo,
  type PathProblem,
  type PathResult,
  followPath,
  keptGroups,
  lossAgainst,
  unlessUnchanged,
  withinLoss,
} from '../path/index.ts';
import {
  type Bounded,
  channelSolver,
  gainNorms,
  noObservations,
  requireApplicable,
  scatterRows,
} from '../row-sparse/index.ts';
import { type Polished, checkSelection } from './checks.ts';
import type { Settings } from './fields.ts';
import { thinningOf } from './thinning.ts';

export interface Choice {
  selected: number[];
  count: number;
  cost: number;
}

export interface Selection extends Choice {
  loss: number;
  rowNorms: number[];
  rawCost: number;
  objective: number;
}

export type Result<Gain = unknown> = PathResult<
  Gain & Selection,
  { centralCost: number; truncation?: Choice[] }
>;

/** The Riccati design that uses the kept inputs only, if there is one. */
function bestWith(plant: WeightedPlant, kept: readonly number[]): Polished | undefined {
  if (kept.length === 0) {
    const K = zeros(plant.B.columns, plant.B.rows);
    const { cost } = assess(plant, K);
    return cost < Infinity ? { K, cost } : undefined;
  }
  try {
    const { K, X: P } = regulatorOf(withInputs(plant, kept));
    return { K: scatterRows(K, kept, plant.B.columns), cost: P.inner(plant.noise) };
  } catch (error) {
    if (error instanceof NoSolutionError || error instanceof NumericalError) return undefined;
    throw error;
  }
}

/** The greedy baseline: drops the input with the smallest row of K, again and again. */
function truncate(plant: WeightedPlant, tick: (dropped: number) => void): Choice[] {
  const rows = Groups.rows(plant.B.columns, plant.B.rows);
  const choices: Choice[] = [];
  const kept = range(rows.count);
  while (kept.length > 0) {
    const best = bestWith(plant, kept);
    if (!best) break;
    tick(choices.push({ selected: kept.map((i) => i + 1), count: kept.length, cost: best.cost }));
    const norms = rows.norms(best.K);
    const weakest = smallest(kept.map((i) => norms[i]));
    // In a symmetric plant rounding would break the ties, differently on each machine.
    kept.splice(
      kept.findIndex((i) => norms[i] <= weakest * (1 + 1e-9)),
      1,
    );
  }
  return choices;
}

/** The first-order algorithms rest on an equation that is linear in X and Y. */
function requireDiscreteForm(algorithm: Settings['algorithm']): void {
  if (algorithm === 'newton' || algorithm === 'sdp') return;
  throw invalid(
    'algorithm',
    `The algorithm "${algorithm}" works in continuous time only, and this plant is discrete. Use "newton" or "sdp".`,
  );
}

/** `central` is the gain with every candidate, and `present` names a gain in the result. */
export function selectChannels<Gain>(
  settings: Settings,
  {
    plant,
    central,
    present,
  }: { plant: WeightedPlant; central: Matrix; present: (K: Matrix) => Gain },
  context: Context<Result<Gain>, PathMemo>,
): Result<Gain> & Verdict {
  if (plant.discrete) requireDiscreteForm(settings.algorithm);
  const algorithm = settings.algorithm === 'admm' ? 'lyapunovAdmm' : settings.algorithm;
  requireApplicable(algorithm, plant.A);
  const centralCost = assess(plant, central).cost;
  const solver = channelSolver(
    { plant, observations: noObservations(plant.A.rows), width: 1 },
    central,
  );
  const polishOnce = unlessUnchanged<Polished | undefined>();

  const problem: PathProblem<Bounded, Gain & Selection> = {
    ...solver,
    solve: (from, prices, watch) => solver.solve(algorithm, from, prices, watch),
    report({ design, norms }, prices) {
      const gains = gainNorms(design.K);
      const kept = keptGroups(gains);
      const polished = settings.polish ? polishOnce(gains, () => bestWith(plant, kept)) : undefined;
      const checked = checkSelection(plant, centralCost, { ...design, prices }, polished);
      return {
        ...present((polished ?? design).K),
        selected: kept.map((i) => i + 1),
        count: kept.length,
        loss: lossAgainst(centralCost, checked.cost),
        rowNorms: [...norms],
        ...checked,
      };
    },
  };
  const { maxLoss } = settings;
  const result =
    maxLoss === undefined
      ? followPath(settings, problem, { centralCost }, context)
      : withinLoss(
          { ...settings, maxLoss },
          problem,
          thinningOf({ plant, central, present, bestWith }),
          context,
        );
  if (!settings.truncation) return result;
  const truncation = truncate(plant, (iteration) =>
    context.progress({ stage: 'greedy baseline', iteration, fraction: iteration / central.rows }),
  );
  return { ...result, truncation };
}
