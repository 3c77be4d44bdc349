import { type MeanPlan, planMean } from './mean-plan.ts';
import { requireAttainableEnds } from './obstacles.ts';
import type { SteeringProblem } from './problem.ts';
import { type Units, chooseUnits } from './units.ts';

/** A problem with what every policy's program starts from. */
export interface Setting {
  problem: SteeringProblem;
  units: Units;
  plan: MeanPlan;
}

export function settingFor(given: SteeringProblem): Setting {
  const problem = requireAttainableEnds(given);
  const units = chooseUnits(problem);
  return { problem, units, plan: planMean(problem, units) };
}
