import { type Matrix, smallest, zeros } from '../../../linalg/index.ts';
import { stalled } from '../../declaration/index.ts';
import type { Guess, Plan, Shooter } from './shooting.ts';

/** The plan is returned at the ends of this many equal intervals. */
export const INTERVALS = 200;

const SEARCH = { tolerance: 1e-4, tries: 8 };
export const FINISH = { tolerance: 1e-8, tries: 25 };
/** Runge–Kutta steps: the fewest for a search, and the first and the most for the result. */
const SEARCH_STEPS = 50;
const FINAL_STEPS = 2 * INTERVALS;
const MOST_STEPS = 32 * INTERVALS;
/** The most by which doubling the steps may move the result's miss. */
const STEP_ERROR = 1e-6;
/** The shares of the time, or of its limit, at which a first plan is sought. */
const FIRST_SHARES = { fixed: [1, 0.5, 0.25, 0.125], free: [0.25, 0.125, 0.5, 1, 1 / 16, 1 / 64] };
const LONGEST_STRETCH = 0.15;
const MOST_STRIDES = 400;

export interface Horizon {
  /** The time of the transfer, or its upper limit if it is free. */
  T: number;
  isFree: boolean;
}

export interface Finished extends Plan {
  /** The steps that integrate it accurately: a multiple of `INTERVALS`. */
  steps: number;
}

/** The cheapest extremal that continuation finds, and the plans that it met on the way, by time. */
export function bestPlan(shooter: Shooter, horizon: Horizon): { plan: Finished; met: Plan[] } {
  // A coarse search can follow a branch that is not there, and then a finer one is tried.
  for (const fineness of [1, 4]) {
    const met = new Continuation(shooter, fineness).plansUpTo(horizon);
    const candidates = horizon.isFree ? met : met.filter(({ T }) => T === horizon.T);
    const cheapest = candidates.toSorted((a, b) => a.cost - b.cost).at(0);
    if (!cheapest) continue;
    const isAtLimit = cheapest.T === horizon.T && cheapest.H > 0;
    const plan = finish(shooter, { ...cheapest, isFree: horizon.isFree && !isAtLimit }, horizon);
    if (plan) return { plan, met: met.sort((a, b) => a.T - b.T) };
  }
  const advice = `Try another ${horizon.isFree ? 'maxT' : 'T'}, or a SigmaN nearer to Sigma0.`;
  throw stalled(
    `Shooting did not reach SigmaN. The search is local, so a plan may exist. ${advice}`,
  );
}

/** Polishes a plan, with twice the steps each time until more of them change nothing. */
export function finish(shooter: Shooter, guess: Guess, horizon: Horizon): Finished | undefined {
  let plan = shooter.shoot(guess, { ...FINISH, steps: FINAL_STEPS / 4 });
  for (let steps = FINAL_STEPS; ; steps *= 2) {
    plan = shooter.shoot(plan ?? guess, { ...FINISH, steps });
    if (!plan) return undefined;
    if (plan.isFree && plan.T > horizon.T) {
      return finish(shooter, { ...plan, T: horizon.T, isFree: false }, horizon);
    }
    const finer = { steps: 2 * steps, tolerance: STEP_ERROR, tries: 0 };
    if (steps >= MOST_STEPS || shooter.shoot(plan, finer)) return { ...plan, steps };
  }
}

/** Finds plans at fixed times without a guess. */
class Continuation {
  constructor(
    private readonly shooter: Shooter,
    private readonly fineness: number,
  ) {}

  plansUpTo({ T, isFree }: Horizon): Plan[] {
    for (const share of FIRST_SHARES[isFree ? 'free' : 'fixed']) {
      const first = this.fromDrift(share * T);
      if (!first) continue;
      const plans = [first, ...this.stretch(first, T)];
      for (const plan of isFree ? this.stretch(first, first.T / 1e6) : []) {
        plans.push(plan);
        if (plan.H > 0 && plan.cost > 2 * smallest(plans.map(({ cost }) => cost))) break;
      }
      return plans;
    }
    return [];
  }

  /** With no feedback the plant drifts to some covariance. The goal moves from there to SigmaN. */
  private fromDrift(T: number): Plan | undefined {
    const { shooter } = this;
    const S = shooter.transfer.Sigma0;
    let guess: Guess = { S, P: zeros(S.rows), T, isFree: false };
    const drifted = shooter.extremals.fly(guess, T, this.stepsFor(T));
    const origin = drifted && shooter.miss(drifted.end.S);
    let [done, stride] = [0, 0.25];
    for (let count = 0; origin && stride > 0.004 && count < MOST_STRIDES; count++) {
      const left = Math.max(1 - done - stride, 0);
      const plan = this.try(guess, origin.times(left));
      if (plan && left === 0) return plan;
      if (plan) [guess, done, stride] = [plan, done + stride, 1.5 * stride];
      else stride /= 2;
    }
    return undefined;
  }

  /** The plans that are met while the time moves towards T, until Newton's method fails. */
  private *stretch(from: Plan, T: number): Generator<Plan> {
    let [plan, stride] = [from, LONGEST_STRETCH];
    for (let count = 0; plan.T !== T && stride > 0.01 && count < MOST_STRIDES; count++) {
      const time = Math.min(Math.max(T, plan.T / (1 + stride)), plan.T * (1 + stride));
      const next = this.try({ ...plan, T: time });
      stride = next ? Math.min(LONGEST_STRETCH, 1.5 * stride) : stride / 2;
      if (next) yield (plan = next);
    }
  }

  private try(guess: Guess, goal?: Matrix): Plan | undefined {
    if (this.shooter.isExhausted) return undefined;
    return this.shooter.shoot(guess, { ...SEARCH, steps: this.stepsFor(guess.T), goal });
  }

  private stepsFor(T: number): number {
    const steps = Math.max(SEARCH_STEPS, Math.ceil(2 * T * this.shooter.transfer.rate));
    return Math.min(this.fineness * steps, MOST_STEPS);
  }
}
