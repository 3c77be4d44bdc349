import { unlessItBreaksDown, zeros } from '../../../linalg/index.ts';
import { type Context, isSound } from '../../declaration/index.ts';
import { favoursPrices } from '../multipliers/needed-rows.ts';
import { findFeasible, searchPrices } from '../multipliers/search.ts';
import type { SteeringMemo } from '../shared/controller.ts';
import { type Judged, claimOf, judge, meetsTarget } from '../shared/evaluate.ts';
import { withLeastCost } from '../shared/least-cost.ts';
import { propagateCovariance } from '../shared/moments.ts';
import { type SteeringProblem, mayDither } from '../shared/problem.ts';
import { leastCost, regulator } from '../shared/riccati.ts';
import { type Setting, settingFor } from '../shared/setting.ts';
import { type Search, bestOf } from './best-of.ts';
import { MarkovSearch } from './search.ts';

export type SteeringContext = Context<never, SteeringMemo>;

/**
 * The best Markov policy, with its results and checks. Two searches stand in for each other. The
 * cone programs take every kind of target. The prices need one that is a bound, but they meet chance
 * constraints in one go, and can prove that those conflict.
 */
export function steerMarkov(problem: SteeringProblem, context: SteeringContext): Judged {
  const setting = settingFor(problem);
  const plain = mayDither(problem) ? null : unlessItBreaksDown(() => plainRegulator(setting));
  if (plain && isSound(plain)) return plain;

  const hasRows = setting.problem.rows.length > 0;
  const byPrograms: Search = () => new MarkovSearch(setting, setting.guess.K, context, false).run();
  const byPrices: Search = () => searchPrices(setting, context);
  const fromFeasible: Search = (best) => {
    const K = best && isSound(best) ? undefined : findFeasible(problem, context)?.K;
    return (
      K && new MarkovSearch(setting, K, context, true).runFrom(propagateCovariance(problem, K))
    );
  };
  // A poor guess costs digits, and the gains just found are a far better one. If none were found,
  // the guess may have stabilised what nothing asks to be stable.
  const again: Search = (best) => {
    const gains = best?.K ?? plain?.K;
    if (!gains || (best && isSound(best) && hasRows)) return undefined;
    return new MarkovSearch(setting, gains, { ...context, warmStart: undefined }, true).run();
  };

  const isDragged = context.warmStart !== undefined;
  if (mayDither(problem)) return bestOf(setting, [byPrograms, again, fromFeasible], isDragged);
  // Where the mean has no reason to move, one program is enough.
  const meanMoves = hasRows && !setting.halved;
  const order =
    meanMoves && favoursPrices(problem) ? [byPrices, byPrograms] : [byPrograms, byPrices];
  return bestOf(setting, [...order, again], isDragged);
}

/** The optimum if it breaks no constraint, and exactly so. Nothing, if it misses the target. */
function plainRegulator({ given, problem, plan }: Setting): Judged | null {
  const steps = regulator(problem, zeros(problem.n));
  const K = steps.map((step) => step.K);
  if (!meetsTarget(problem, K)) return null;
  const controller = { v: plan.v, K, dither: K.map(() => zeros(problem.m)) };
  const design = judge(given, { controller, iterations: 0 });
  return withLeastCost(design, claimOf(problem, design, plan.cost + leastCost(problem, steps)));
}
