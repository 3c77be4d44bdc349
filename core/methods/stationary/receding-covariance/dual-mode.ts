import { LIMITS } from '../../../limits.ts';
import { type Matrix, solvePositiveDefinite, unlessItBreaksDown } from '../../../linalg/index.ts';
import { holdingGain } from '../shared/holding.ts';
import { divergence } from '../shared/covariance.ts';
import { withIndependentInputs } from '../shared/redundancy.ts';
import { advance, heldStep } from './held.ts';
import { FINISH, type Finished } from './plan.ts';
import { requireFewSamples } from './problem.ts';
import type { Guess, Shooter } from './shooting.ts';

/** A horizon below this many intervals is the last one. Shorter problems are too hard to solve. */
const LAST_HORIZON = 1.5;

/** A replan takes this share of the plan's steps per second, and never fewer than the second. */
const REPLAN_FINENESS = 1 / 4;
const FEWEST_STEPS = 16;

export interface DualMode {
  time: number[];
  Sigma: Matrix[];
  divergence: number[];
  K: Matrix[];
  horizon: number[];
  cost: number;
  switchTime: number;
  switchSigma: Matrix;
  switchDivergence: number;
  holdGain: Matrix;
  fallbacks: number;
}

/**
 * Mode 1 replans at each sample and holds the plan's first gain until the next. The last plan's gain
 * is held for exactly its horizon. Mode 2 then takes over for good, with the gain that holds SigmaN.
 */
export function runDualMode(
  shooter: Shooter,
  first: Finished,
  updateTime: number,
  duration = 2 * first.T,
): DualMode {
  const { transfer } = shooter;
  const { R, SigmaN, toGain } = transfer;
  requireFewSamples('T', first.T, updateTime, LIMITS.replans);
  const [time, Sigma, gains, horizon] = [[0], [first.S], [] as Matrix[], [] as number[]];
  const hold = (K: Matrix, span: number, step = heldStep(transfer, K, span)): void => {
    time.push(time[gains.length] + span);
    Sigma.push(advance(step, Sigma[gains.length]));
    gains.push(K);
  };

  let plan: Guess = first;
  let [cost, fallbacks] = [0, 0];
  // Each horizon is at least half an interval shorter than the one before, so this ends.
  for (;;) {
    const isLast = plan.T < LAST_HORIZON * updateTime;
    const span = isLast ? plan.T : updateTime;
    const K = toGain.times(plan.P);
    hold(K, span);
    horizon.push(plan.T);
    cost += (span * K.inner(R.times(K))) / 2;
    if (isLast) break;
    const rest = restOf(shooter, plan, updateTime, first);
    const fresh = replan(shooter, rest, Sigma[gains.length], first);
    if (fresh && fresh.T < rest.T + updateTime / 2) plan = fresh;
    else [plan, fallbacks] = [rest, fallbacks + 1];
  }

  const switched = gains.length;
  const { plant, spread } = withIndependentInputs(transfer);
  const holdGain = spread.times(holdingGain(plant, SigmaN));
  const steady = heldStep(transfer, holdGain, updateTime);
  const samples = Math.ceil((duration - time[switched]) / updateTime - 1e-9);
  for (let k = 0; k < Math.min(samples, LIMITS.horizon); k++) hold(holdGain, updateTime, steady);
  const misses = Sigma.map((S) => divergence(S, SigmaN));
  return {
    time,
    Sigma,
    divergence: misses,
    K: gains,
    horizon,
    cost,
    switchTime: time[switched],
    switchSigma: Sigma[switched],
    switchDivergence: misses[switched],
    holdGain,
    fallbacks,
  };
}

/** What is left of a plan after one interval. */
function restOf(shooter: Shooter, plan: Guess, updateTime: number, first: Finished): Guess {
  const steps = Math.max(10, Math.ceil((first.steps * updateTime) / first.T));
  const later = shooter.extremals.fly(plan, updateTime, steps)?.end;
  return { ...plan, ...later, T: plan.T - updateTime };
}

/** The plan from the covariance S that the loop has reached, started from the same multiplier P S⁻¹. */
function replan(shooter: Shooter, rest: Guess, S: Matrix, first: Finished): Guess | undefined {
  const multiplier = unlessItBreaksDown(() => solvePositiveDefinite(rest.S, rest.P.T).T);
  if (!multiplier || shooter.isExhausted) return undefined;
  const steps = Math.max(
    FEWEST_STEPS,
    Math.ceil((REPLAN_FINENESS * first.steps * rest.T) / first.T),
  );
  return shooter.shoot({ ...rest, S, P: multiplier.times(S) }, { ...FINISH, steps });
}
