import type { Units } from '../../units/index.ts';
import type { Guess } from './guess.ts';
import { type MeanPlan, planMean } from './mean-plan.ts';
import { withoutMirrors } from './mirrors.ts';
import { requireAttainableEnds } from './obstacles.ts';
import type { Row, SteeringProblem } from './problem.ts';
import { sizeUp } from './sizes.ts';

/** A problem with what every policy's program starts from. */
export interface Setting {
  /** As the user posed it, for the results. */
  given: SteeringProblem;
  /** Without the bounds on the start, which no controller can affect. */
  problem: SteeringProblem;
  units: Units;
  guess: Guess;
  plan: MeanPlan;
  /** Only if the mean has no reason to leave its plan: one row of each mirrored pair. */
  halved?: Row[];
}

/** A cost below this share of its unit is as good as none. */
const NO_COST = 1e-6;

export function settingFor(given: SteeringProblem): Setting {
  const attainable = requireAttainableEnds(given);
  const { units, guess } = sizeUp(attainable);
  const problem = { ...attainable, negligible: given.negligible ?? NO_COST * units.cost };
  const plan = planMean(problem, units);
  return { given, problem, units, guess, plan, halved: withoutMirrors(problem, plan) };
}
