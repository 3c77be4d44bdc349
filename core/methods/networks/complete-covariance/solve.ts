import { type ComplexMatrix, type Matrix } from '../../../linalg/index.ts';
import { type Context, Refusal, type Verdict } from '../../declaration/index.ts';
import { type Watch, priceOf } from '../../optimisation/index.ts';
import { withInputs } from '../h2/index.ts';
import {
  type PathMemo,
  type PathProblem,
  type PathResult,
  type Solved,
  followPath,
  keptGroups,
  unlessUnchanged,
} from '../path/index.ts';
import {
  type AlgorithmName,
  type Design,
  channelSolver,
  requireApplicable,
  rowsOf,
  scatterRows,
} from '../row-sparse/index.ts';
import {
  type Statistics,
  checkCompletion,
  mismatchOf,
  observedEntries,
  statisticsOf,
} from './checks.ts';
import type { Input } from './fields.ts';
import { hasComplexInput, modelOf } from './model.ts';
import { setUp } from './setup.ts';

/** The most real states for which the conic form is a quick second opinion. */
const SMALL = 32;

export interface Entry {
  K: Matrix | ComplexMatrix;
  Sigma: Matrix | ComplexMatrix;
  outputCovariance: Matrix | ComplexMatrix;
  cost: number;
  rawCost: number;
  objective: number;
  rowNorms: number[];
  selected: number[];
  count: number;
}

export type Result = PathResult<Entry>;

/** The unpolished design fits, so a claim that its channels cannot is only rounding. */
function unlessInfeasible<Value>(attempt: () => Value): Value | undefined {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

export function solve(input: Input, context: Context<Result, PathMemo>): Result & Verdict {
  const model = modelOf(input);
  const { problem, start, units, restoreGain } = setUp(model);
  requireApplicable(input.algorithm, problem.plant.A);
  const solver = channelSolver(problem, start);
  const polishOnce = unlessUnchanged<{ K: Matrix; converged: boolean }>();
  const statistics = (K: Matrix): Statistics => statisticsOf(model, restoreGain(K));
  const fits = (K: Matrix): boolean =>
    observedEntries.judge(mismatchOf(model, statistics(K), units)).passed;
  const present = (M: ComplexMatrix): Matrix | ComplexMatrix => (hasComplexInput(input) ? M : M.re);

  /** Multipliers that grow only suggest that no feedback fits; the conic form can prove it. */
  function solveOrRefute(from: Design, prices: Float64Array, watch: Watch): Solved<Design> {
    const answer = solver.solve(input.algorithm, from, prices, watch);
    if (input.algorithm === 'sdp' || fits(answer.design.K)) return answer;
    solver.requireConsistent();
    if (start.columns > SMALL) return answer;
    const second = solver.solve('sdp', solver.start, prices, watch);
    return fits(second.design.K) ? second : answer;
  }

  /** Solves again with the kept channels alone, at no price. */
  function polish(
    { K }: Design,
    kept: number[],
    tick: () => void,
  ): { K: Matrix; converged: boolean } {
    const rows = rowsOf(kept, problem.width);
    const part = channelSolver(
      { ...problem, plant: withInputs(problem.plant, rows) },
      K.select(rows, null),
    );
    const attempt = (algorithm: AlgorithmName): { K: Matrix; converged: boolean } => {
      const { design, converged } = part.solve(
        algorithm,
        part.start,
        new Float64Array(kept.length),
        tick,
      );
      const gain = scatterRows(design.K, rows, K.rows);
      return fits(gain) ? { K: gain, converged } : { K, converged: false };
    };
    const first = attempt('newton');
    return first.converged || K.columns > SMALL
      ? first
      : (unlessInfeasible(() => attempt('sdp')) ?? first);
  }

  const path: PathProblem<Design, Entry> = {
    ...solver,
    solve: solveOrRefute,
    report({ design, norms }, prices, tick) {
      const kept = keptGroups(norms);
      const needsPolish = input.polish && priceOf(prices, norms) > 0 && fits(design.K);
      const { K, converged } = needsPolish
        ? polishOnce(norms, () => polish(design, kept, tick))
        : { K: design.K, converged: true };
      const final = statistics(K);
      const rawCost = needsPolish ? statistics(design.K).cost : final.cost;
      return {
        K: present(restoreGain(K)),
        Sigma: present(final.Sigma),
        outputCovariance: present(final.outputCovariance),
        cost: final.cost,
        rawCost,
        objective: rawCost + priceOf(prices, norms),
        rowNorms: [...norms],
        selected: kept.map((channel) => channel + 1),
        count: kept.length,
        checks: checkCompletion(model, final, units),
        stalled: converged ? undefined : 'polishing did not converge',
      };
    },
  };
  return followPath(input, path, {}, context);
}
