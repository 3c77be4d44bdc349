import { type ComplexMatrix, type Matrix, cholesky } from '../../../linalg/index.ts';
import { type Context, type Verdict, allPassed } from '../../declaration/index.ts';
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
  type Bounded,
  type Design,
  channelSolver,
  checkOptimality,
  gainNorms,
  gapOf,
  requireApplicable,
  requireConsistent,
  requireReachable,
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

const UNMET =
  'the iteration did not converge to a feedback that reproduces the observed entries, though one may exist';
const LITTLE_NOISE =
  'The noise misses some directions, so the least feedback may lie at the edge of stability: put a little noise on every state';

type Polished = Pick<Bounded, 'K' | 'bound'>;

export function solve(input: Input, context: Context<Result, PathMemo>): Result & Verdict {
  const model = modelOf(input);
  const { problem, start, units, restoreGain } = setUp(model);
  requireApplicable(input.algorithm, problem.plant.A);
  requireConsistent(problem, start);
  const solver = channelSolver(problem, start);
  const polishOnce = unlessUnchanged<Polished>();
  const statistics = (K: Matrix): Statistics => statisticsOf(model, restoreGain(K));
  const fits = (K: Matrix): boolean =>
    observedEntries.judge(mismatchOf(model, statistics(K), units)).passed;
  const present = (M: ComplexMatrix): Matrix | ComplexMatrix => (hasComplexInput(input) ? M : M.re);

  /** Multipliers that grow only suggest that no feedback fits, so a proof is sought. */
  function solveOrRefute(from: Design, prices: Float64Array, watch: Watch): Solved<Bounded> {
    const answer = solver.solve(input.algorithm, from, prices, watch);
    if (!fits(answer.design.K)) requireReachable(problem, start, watch);
    return answer;
  }

  /** Solves again with the kept channels alone, at no price. If that fits worse, K stays. */
  function polish(raw: Design, kept: number[], tick: () => void): Polished {
    const rows = rowsOf(kept, problem.width);
    const part = channelSolver(
      { ...problem, plant: withInputs(problem.plant, rows) },
      raw.K.select(rows, null),
    );
    const { design } = part.solve('newton', part.start, new Float64Array(kept.length), tick);
    const K = scatterRows(design.K, rows, raw.K.rows);
    return { K: fits(K) ? K : raw.K, bound: design.bound };
  }

  const path: PathProblem<Bounded, Entry> = {
    ...solver,
    solve: solveOrRefute,
    report({ design, norms }, prices, tick) {
      const gains = gainNorms(design.K, problem.width);
      const kept = keptGroups(gains);
      const penalty = priceOf(prices, norms);
      const needsPolish = input.polish && penalty > 0 && fits(design.K);
      const polished = needsPolish
        ? polishOnce(gains, () => polish(design, kept, tick))
        : undefined;
      const raw = statistics(design.K);
      const final = polished ? statistics(polished.K) : raw;
      const objective = raw.cost + penalty;
      const fitting = checkCompletion(model, final, units);
      const { checks, ...remark } = allPassed(fitting)
        ? checkOptimality(
            gapOf(objective, design.bound),
            polished && gapOf(final.cost, polished.bound),
          )
        : {
            checks: [],
            stalled: cholesky(problem.plant.noise) ? UNMET : `${UNMET}. ${LITTLE_NOISE}`,
          };
      return {
        K: present(restoreGain((polished ?? design).K)),
        Sigma: present(final.Sigma),
        outputCovariance: present(final.outputCovariance),
        cost: final.cost,
        rawCost: raw.cost,
        objective,
        rowNorms: [...norms],
        selected: kept.map((channel) => channel + 1),
        count: kept.length,
        checks: [...fitting, ...checks],
        ...remark,
      };
    },
  };
  return followPath(input, path, {}, context);
}
