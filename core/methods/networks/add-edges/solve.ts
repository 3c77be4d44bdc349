import { type Matrix, tabulate, zeros } from '../../../linalg/index.ts';
import type { Context, Verdict } from '../../declaration/index.ts';
import { type Ending, priceOf } from '../../optimisation/index.ts';
import { laplacian } from '../graph/index.ts';
import {
  type PathMemo,
  type PathProblem,
  type PathResult,
  followPath,
  isSameShape,
  keptGroups,
  lossAgainst,
  unlessUnchanged,
} from '../path/index.ts';
import { checkNetwork, checkStationary } from './checks.ts';
import { deviationsOf } from './deviations.ts';
import type { Input } from './fields.ts';
import { type Weights, edgeOptimiser, weighted } from './optimise.ts';

export interface Entry {
  added: Matrix;
  addedWeights: number[];
  count: number;
  K: Matrix;
  cost: number;
  loss: number;
  rawCost: number;
  objective: number;
}

export type Result = PathResult<Entry, { plantCost: number; centralCost: number }>;

const LOCAL = 'The search is local, so better edges may exist.';
const ROUGH_CENTRAL =
  'The design with every candidate did not fully converge, so centralCost may be a little high, and each loss low.';

export function solve(input: Input, context: Context<Result, PathMemo>): Result & Verdict {
  const { candidates } = input;
  const { plant, U } = deviationsOf(input);
  const gainOf = (w: Float64Array): Matrix => laplacian(U.rows, weighted(candidates, w));
  const costOf = (w: Float64Array): number => checkNetwork(input, gainOf(w)).cost;
  const optimise = edgeOptimiser(plant, U, candidates);
  const polishOnce = unlessUnchanged<Ending<Float64Array>>();
  const none = zeros(candidates.length, 1);

  let iteration = 0;
  const central = optimise({ w: none, y: none }, none.data, () =>
    context.progress({ stage: 'every candidate, at no price', iteration: ++iteration }),
  );

  const centralCost = costOf(central.at.w.data);

  /** Solves again on the kept candidates, at no price. */
  function polish({ w }: Weights, tick: () => void): Ending<Float64Array> {
    const kept = keptGroups(w.data);
    if (kept.length === 0) return { at: w.data, converged: true };
    const free = zeros(kept.length, 1);
    const onKept = edgeOptimiser(
      plant,
      U,
      kept.map((k) => candidates[k]),
    );
    const { at, converged } = onKept({ w: w.select(kept, null), y: free }, free.data, tick);
    const polished = new Float64Array(candidates.length);
    kept.forEach((candidate, k) => (polished[candidate] = at.w.data[k]));
    return { at: polished, converged };
  }

  const problem: PathProblem<Weights, Entry> = {
    start: central.at,
    caveat: central.converged ? LOCAL : `${LOCAL} ${ROUGH_CENTRAL}`,
    save: ({ w, y }) => [w, y],
    resume: ([w, y]) => (isSameShape(w, none) && costOf(w.data) < Infinity ? { w, y } : undefined),
    solve(from, prices, watch) {
      const { at, converged } = optimise(from, prices, watch);
      return { design: at, norms: at.w.data, converged };
    },
    report({ design, norms }, prices, tick) {
      const { at: w, converged } = input.polish
        ? polishOnce(norms, () => polish(design, tick))
        : { at: norms, converged: true };
      const edges = weighted(candidates, w).filter(({ weight }) => weight > 0);
      const K = gainOf(w);
      const { cost, checks } = checkNetwork(input, K);
      checks.push(checkStationary(input, norms, prices));
      if (input.polish)
        checks.push(
          checkStationary(
            input,
            w,
            norms.map((kept) => (kept > 0 ? 0 : Infinity)),
          ),
        );
      const rawCost = costOf(norms);
      return {
        added: tabulate(edges.length, 2, (k, end) => 1 + (end === 0 ? edges[k].from : edges[k].to)),
        addedWeights: edges.map(({ weight }) => weight),
        count: edges.length,
        K,
        cost,
        loss: lossAgainst(centralCost, cost),
        rawCost,
        objective: rawCost + priceOf(prices, norms),
        checks,
        stalled: converged ? undefined : 'polishing did not converge',
      };
    },
  };
  return followPath(input, problem, { plantCost: costOf(none.data), centralCost }, context);
}
