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
import { Search } from '../search/search.ts';
import { checksOf, evaluate } from './evaluate.ts';
import { type Goal, type OpenLoopProblem, scoreOf } from './problem.ts';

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

export interface OpenLoopDesign {
  u: Matrix;
  result: SpotResult;
  verdict: Verdict;
  /** Why the bound on kappa is not met, if it is not. */
  shortfall?: string;
  /** For derivatives at the answer. */
  model: Model;
  trial: Trial;
}

const finiteOrNull = (value: number): number | null => (value < Infinity ? value : null);

function shortfallOf(kappa: number, { kappaMax }: Goal, rank: number, outputs: number): string {
  if (rank < outputs) {
    return `The incoming covariance has rank ${rank}, so the spot of ${outputs} outputs is flat whatever the inputs: kappa is infinite, and no kappaMax can be met.`;
  }
  const missed = kappaMax < Infinity ? `meet kappaMax = ${brief(kappaMax)}` : 'make kappa finite';
  const roundest = kappa < Infinity ? `has kappa ${brief(kappa)}` : 'is flat';
  return `No inputs were found that ${missed}: the roundest spot found ${roundest}. The search is local, so this proves nothing.`;
}

export function designOpenLoop(
  problem: OpenLoopProblem,
  goal: Goal,
  context: Context<never, OpenLoopMemo>,
): OpenLoopDesign {
  const model = new Model(problem);
  const outputs = problem.C.rows;
  const needsRoundness = goal.objective === 'isotropy' || goal.kappaMax < Infinity;
  const searches = goal.objective !== 'none' && !(needsRoundness && model.rank < outputs);
  const { warmStart } = context;
  const warm = warmStart?.length === model.start.length ? model.scaled(warmStart) : undefined;
  const run: Run = searches
    ? new Search(model, goal, context.progress).run(warm)
    : { z: model.start, history: [figuresOf(model.at(model.start))], converged: true };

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
  const fallsShort = needsRoundness && run.converged && scoreOf(endOf(run), goal) === Infinity;
  return {
    u,
    result: { ...reached, kappa: finiteOrNull(reached.kappa), history },
    verdict: {
      checks: checksOf(problem, goal, u, reached),
      stalled: run.converged ? undefined : stallOf(goal),
      message: searches ? 'The search is local, so better inputs may exist.' : undefined,
    },
    shortfall: fallsShort ? shortfallOf(reached.kappa, goal, model.rank, outputs) : undefined,
    model,
    trial: model.at(run.z),
  };
}

function stallOf({ algorithm }: Goal): string {
  const advice = algorithm === 'proximal' ? ' Try algorithm "lagrangian".' : '';
  return `The search did not converge; its best inputs are returned.${advice}`;
}

/** An infeasible design still shows the roundest inputs found, which say what holds it back. */
export function conclude<Result extends Record<string, Data>>(
  result: Result,
  verdict: Verdict,
  shortfall: string | undefined,
): Result & Verdict {
  if (shortfall === undefined) return { ...result, ...verdict };
  const checks = verdict.checks.map((check) => ({ ...check }));
  throw new Refusal('infeasible', shortfall, 'kappaMax', { ...result, checks });
}
