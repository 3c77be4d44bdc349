import type { Units } from '../../units/index.ts';
import type { Guess } from './guess.ts';
import { type MeanPlan, planMean } from './mean-plan.ts';
import { requireAttainableEnds } from './obstacles.ts';
import type { SteeringProblem } from './problem.ts';
import { sizeUp } from './sizes.ts';

/** A problem with what every policy's program starts from. */
export interface Setting {
  problem: SteeringProblem;
  units: Units;
  guess: Guess;
  plan: MeanPlan;
}

export function settingFor(given: SteeringProblem): Setting {
  const problem = requireAttainableEnds(given);
  const { units, guess } = sizeUp(problem);
  return { problem, units, guess, plan: planMean(problem, units) };
}
