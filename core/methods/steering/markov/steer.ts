import { unlessItBreaksDown, zeros } from '../../../linalg/index.ts';
import { type Context, Refusal, isSound, stalled } from '../../declaration/index.ts';
import { refuseIfRefuted, searchPrices } from '../multipliers/search.ts';
import type { Design, SteeringMemo } from '../shared/controller.ts';
import { type Judged, claimOf, judge, meetsTarget } from '../shared/evaluate.ts';
import { type Claim, isShownLeast, withLeastCost } from '../shared/least-cost.ts';
import { type SteeringProblem, mayDither } from '../shared/problem.ts';
import { leastCost, regulator } from '../shared/riccati.ts';
import { type Setting, settingFor } from '../shared/setting.ts';
import { withoutMirrors } from './rows.ts';
import { MarkovSearch } from './search.ts';

export type SteeringContext = Context<never, SteeringMemo>;

/** Is given the best design so far. It may find a lower bound even if it finds no controller. */
type Search = (best?: Judged) => Design | Pick<Design, 'lowerBound'> | undefined;

/**
 * The best Markov policy, with its results and checks. Two searches stand in for each other. The
 * cone programs take every kind of target. The prices need one that is a bound, but they meet chance
 * constraints in one go, and can prove that those conflict.
 */
export function steerMarkov(problem: SteeringProblem, context: SteeringContext): Judged {
  const setting = settingFor(problem);
  const plain = mayDither(problem) ? null : unlessItBreaksDown(() => plainRegulator(setting));
  if (plain && isSound(plain)) return plain;

  const hasRows = problem.rows.length > 0;
  const byPrograms: Search = () => new MarkovSearch(setting, setting.guess.K, context, false).run();
  const byPrices: Search = (best) => {
    if (!mayDither(problem)) return searchPrices(setting, context);
    if (!best) refuseIfRefuted(problem, context);
    return undefined;
  };
  // A poor guess costs digits, and the gains just found are a far better one. If none were found,
  // the guess may have stabilised what nothing asks to be stable.
  const again: Search = (best) => {
    const gains = best?.K ?? plain?.K;
    if (!gains || (best && isSound(best) && hasRows)) return undefined;
    return new MarkovSearch(setting, gains, { ...context, warmStart: undefined }, true).run();
  };
  // Where the mean has no reason to move, one program is enough.
  const order =
    hasRows && !mayDither(problem) && !withoutMirrors(setting)
      ? [byPrices, byPrograms]
      : [byPrograms, byPrices];
  return bestOf(problem, [...order, again], context.warmStart !== undefined);
}

/** Runs the searches in turn, until a design is sound and shown to be the best, or else good enough. */
function bestOf(problem: SteeringProblem, searches: Search[], isSoundEnough: boolean): Judged {
  let best: Judged | undefined;
  let lowerBound = 0;
  let failure = stalled('No feasible design was found, and none was ruled out.');
  const claim = (design: Judged): Claim => claimOf(problem, design, lowerBound);
  const merit = (design: Judged): number => (isSound(design) ? claim(design).achieved : Infinity);

  for (const search of searches) {
    try {
      const found = search(best);
      lowerBound = Math.max(lowerBound, found?.lowerBound || 0);
      const design = found && 'controller' in found ? judge(problem, found) : undefined;
      if (design && (!best || merit(design) <= merit(best))) best = design;
    } catch (error) {
      const isOpen =
        error instanceof Refusal && (error.status === 'stalled' || (best && isSound(best)));
      if (!isOpen) throw error;
      failure = error;
    }
    if (!best || !isSound(best)) continue;
    if (isSoundEnough || isShownLeast(claim(best))) break;
  }
  if (!best) throw failure;
  return withLeastCost(best, claim(best));
}

/** The optimum if it breaks no constraint, and exactly so. Nothing, if it misses the target. */
function plainRegulator({ problem, plan }: Setting): Judged | null {
  const steps = regulator(problem, zeros(problem.n));
  const K = steps.map((step) => step.K);
  if (!meetsTarget(problem, K)) return null;
  const controller = { v: plan.v, K, dither: K.map(() => zeros(problem.m)) };
  const design = judge(problem, { controller, iterations: 0 });
  return withLeastCost(design, claimOf(problem, design, plan.cost + leastCost(problem, steps)));
}
