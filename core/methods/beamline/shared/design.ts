import { type Matrix, isFinite } from '../../../linalg/index.ts';
import {
  type Context,
  type Data,
  Refusal,
  type Verdict,
  brief,
  stalled,
} from '../../declaration/index.ts';
import { Model, type Run, type Trial, endOf, figuresOf } from '../search/model.ts';
import { rulesOut } from '../search/rule-out.ts';
import { Search } from '../search/search.ts';
import { checksOf, evaluate } from './evaluate.ts';
import { type Figures, type Goal, type OpenLoopProblem, isRoundEnough } from './problem.ts';

/** The last answer's inputs, listed step by step. */
export type OpenLoopMemo = number[];

/** An infinite kappa is `null`. */
export type SpotResult = {
  cost: number;
  kappa: number | null;
  spot: Matrix;
  spotMean: number[];
  history: { cost: number[]; kappa: (number | null)[] };
  mu: Matrix;
  Sigma: Matrix[];
};

export interface Shortfall {
  message: string;
  /** Whether it is shown that no inputs meet the bound. */
  isProved: boolean;
}

export interface OpenLoopDesign {
  u: Matrix;
  result: SpotResult;
  verdict: Verdict;
  /** Why the bound on kappa is not met, if it is not. */
  shortfall?: Shortfall;
  /** For derivatives at the answer. */
  model: Model;
  trial: Trial;
}

const finiteOrNull = (value: number): number | null => (value < Infinity ? value : null);

/** Why no input can make the spot round enough, where that is plain without a search. */
function obstacleTo(
  goal: Goal,
  problem: OpenLoopProblem,
  rank: number,
  start: Figures,
): string | undefined {
  if (goal.objective !== 'isotropy' && goal.kappaMax === Infinity) return undefined;
  const outputs = problem.C.rows;
  if (rank < outputs) {
    return `The incoming covariance has rank ${rank}, so the spot of ${outputs} outputs is flat whatever the inputs: kappa is infinite, and no kappaMax can be met.`;
  }
  if (!problem.plant.isLinear || isRoundEnough(start, goal.kappaMax)) return undefined;
  return `Without Au the inputs move only the mean, so kappa is always ${brief(start.kappa)}, and kappaMax = ${brief(goal.kappaMax)} cannot be met.`;
}

function shortfallOf(run: Run, goal: Goal, problem: OpenLoopProblem): Shortfall | undefined {
  const { kappa } = endOf(run);
  if (!run.converged) return undefined;
  if (goal.objective === 'isotropy' ? kappa < Infinity : isRoundEnough(endOf(run), goal.kappaMax)) {
    return undefined;
  }
  const missed =
    goal.kappaMax < Infinity ? `meet kappaMax = ${brief(goal.kappaMax)}` : 'make kappa finite';
  const roundest = kappa < Infinity ? `has kappa ${brief(kappa)}` : 'is flat';
  const isProved = rulesOut(problem, goal.kappaMax);
  const message = isProved
    ? `No inputs within the bounds ${missed}. The roundest spot that a local search found ${roundest}.`
    : `No inputs were found that ${missed}: the roundest spot found ${roundest}. The search is local, so this proves nothing.`;
  return { message, isProved };
}

export function designOpenLoop(
  problem: OpenLoopProblem,
  goal: Goal,
  context: Context<never, OpenLoopMemo>,
): OpenLoopDesign {
  const model = new Model(problem);
  const first = model.at(model.start);
  const start = figuresOf(first);
  const obstacle = obstacleTo(goal, problem, model.rank, start);
  const searches = goal.objective !== 'none' && obstacle === undefined;
  const { warmStart } = context;
  const warm = warmStart?.length === model.start.length ? model.scaled(warmStart) : undefined;
  const run: Run = searches
    ? new Search(model, goal, context.progress).run(warm)
    : { z: model.start, history: [start], converged: true };

  const u = model.inputs(run.z);
  const reached = evaluate(problem, u);
  if (reached.cost === Infinity || !isFinite(reached.spot)) {
    throw stalled('The states grow until they overflow. Try fewer steps or narrower bounds.');
  }
  if (searches) context.remember(Array.from(u.data));

  const history = {
    cost: run.history.map(({ cost }) => cost),
    kappa: run.history.map(({ kappa }) => finiteOrNull(kappa)),
  };
  return {
    u,
    result: { ...reached, kappa: finiteOrNull(reached.kappa), history },
    verdict: {
      checks: checksOf(problem, goal, u, reached),
      stalled: run.converged ? undefined : stallOf(goal),
      message: searches ? 'The search is local, so better inputs may exist.' : undefined,
    },
    shortfall: obstacle ? { message: obstacle, isProved: true } : shortfallOf(run, goal, problem),
    model,
    trial: searches ? model.at(run.z) : first,
  };
}

function stallOf({ algorithm }: Goal): string {
  const advice = algorithm === 'proximal' ? ' Try algorithm "lagrangian".' : '';
  return `The search did not converge; its best inputs are returned.${advice}`;
}

/** A design that misses kappaMax still shows the roundest inputs found, which say what holds it back. */
export function conclude<Result extends Record<string, Data>>(
  result: Result,
  verdict: Verdict,
  shortfall: Shortfall | undefined,
): Result & Verdict {
  if (shortfall === undefined) return { ...result, ...verdict };
  const checks = verdict.checks.map((check) => ({ ...check }));
  const status = shortfall.isProved ? 'infeasible' : 'stalled';
  throw new Refusal(status, shortfall.message, 'kappaMax', { ...result, checks });
}
