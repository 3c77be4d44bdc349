// The gamma path: minimise cost + gamma Σ weight · |group| for one gamma after another.
import type { Matrix } from '../../../linalg/index.ts';
import { type Context, type Verdict, brief } from '../../declaration/index.ts';
import type { Watch } from '../../optimisation/index.ts';
import { type PathResult, type Point, resultOf, verdictOn } from './points.ts';
import { type PathMemo, type Restartable, WarmStarts } from './warm-starts.ts';

export interface PathSettings {
  gamma: Matrix;
  /** One for each group, row by row. */
  weights: Matrix;
  reweight?: number;
  epsilon?: number;
}

/** An unpolished answer, with all that the next solve starts from. */
export interface Solved<Design> {
  design: Design;
  /** Of each group; exactly zero for one that is dropped. */
  norms: Float64Array;
  converged: boolean;
}

export interface PathProblem<Design, Entry> extends Partial<Restartable<Design>> {
  start: Design;
  /** Sentences that hold for every point, such as that the search is local. */
  caveat?: string;
  solve: (from: Design, prices: Float64Array, watch: Watch) => Solved<Design>;
  /**
   * Polishes the last answer for a gamma, and checks it. `tick` reports a step of polishing. Its
   * `stalled` and `message` complete the sentence "At gamma = 1 ...".
   */
  report: (answer: Solved<Design>, prices: Float64Array, tick: () => void) => Entry & Verdict;
  /** Ends the path before its gammas do. */
  isLast?: (entry: Entry) => boolean;
}

/**
 * Solves for each gamma from the previous unpolished answer, and streams the entries. Reweighting
 * sets weight / (|group| + epsilon), which descends on the sum of log(|group| + epsilon); the
 * weights carry over to the next gamma. `shared` holds the results that do not depend on gamma.
 */
export function followPath<Design, Entry, Shared>(
  { gamma: gammas, weights: given, reweight = 0, epsilon = 1 }: PathSettings,
  problem: PathProblem<Design, Entry>,
  shared: Shared,
  context: Context<PathResult<Entry, Shared>, PathMemo>,
): PathResult<Entry, Shared> & Verdict {
  const warmStarts = new WarmStarts(problem, context.warmStart);
  const points: Point<Entry>[] = [];
  let design = problem.start;
  let weights = given.data;
  let iteration = 0;

  for (const gamma of gammas.data) {
    const stage = `gamma = ${brief(gamma, 3)}`;
    const history: number[] = [];
    const tick = (round: number): void => {
      const fraction = (points.length + round / (reweight + 2)) / gammas.size;
      context.progress({ stage, iteration: ++iteration, fraction });
    };
    const solve = (round: number): Solved<Design> & { prices: Float64Array } => {
      const prices = weights.map((weight) => gamma * weight);
      const from = warmStarts.find(gamma, round) ?? design;
      const answer = problem.solve(from, prices, (residual) => {
        history.push(residual);
        tick(round);
      });
      design = answer.design;
      warmStarts.keep(gamma, round, design);
      return { ...answer, prices };
    };

    let answer = solve(0);
    for (let round = 1; round <= reweight; round++) {
      const { norms } = answer;
      weights = given.data.map((weight, g) => weight / (norms[g] + epsilon));
      answer = solve(round);
    }

    const report = problem.report(answer, answer.prices, () => tick(reweight + 1));
    const stalled =
      report.stalled ?? (answer.converged ? undefined : 'the iteration did not converge');
    points.push({ gamma, ...report, stalled, history });
    if (problem.isLast?.(report)) break;
    if (points.length < gammas.size) context.partial(resultOf(points, shared, problem.caveat));
  }

  context.remember(warmStarts.memo);
  return { ...resultOf(points, shared, problem.caveat), ...verdictOn(points, problem.caveat) };
}

/** Remembers the last answer, so that polishing is skipped while the pattern stays the same. */
export function unlessUnchanged<Polished>(): (
  norms: Float64Array,
  polish: () => Polished,
) => Polished {
  let last: { norms: Float64Array; polished: Polished } | undefined;
  return (norms, polish) => {
    if (!last?.norms.every((norm, g) => norm > 0 === norms[g] > 0)) {
      last = { norms, polished: polish() };
    }
    return last.polished;
  };
}

/** The zero-based groups that are not dropped. */
export function keptGroups(norms: ArrayLike<number>): number[] {
  return Array.from(norms).flatMap((norm, g) => (norm > 0 ? [g] : []));
}

/** Two costs that differ by this share differ by rounding. */
const ROUNDING = 1e-13;

/** cost / best - 1. A problem with nothing to lose loses nothing. */
export function lossAgainst(best: number, cost: number): number {
  const loss = cost === best ? 0 : cost / best - 1;
  return Math.abs(loss) < ROUNDING ? 0 : loss;
}
