// Steering to a target that is a bound, by prices on the constraints in place of a cone program.
import { maxAbs, sum } from '../../../linalg/index.ts';
import type { Design, SteeringController } from '../shared/controller.ts';
import { planMean } from '../shared/mean-plan.ts';
import { covariancesUnder, weightedSum } from '../shared/moments.ts';
import { conflict } from '../shared/obstacles.ts';
import { type Row, type SteeringProblem, mapSteps } from '../shared/problem.ts';
import { type Setting, settingFor } from '../shared/setting.ts';
import { type PriceContext, type Priced, withNeededRows } from './needed-rows.ts';

const MOST_BUDGET_TRIALS = 40;
/** How near the effort comes to a budget that binds, relatively. */
const ON_BUDGET = 1e-7;

/** The optimum, or only a lower bound on its cost. It throws where that bound proves a conflict. */
export function searchPrices(
  setting: Setting,
  context: PriceContext,
): Design | Pick<Design, 'lowerBound'> {
  const found = withinBudget(setting, context);
  const { controller, lowerBound, iterations } = found;
  if (lowerBound === Infinity) throw conflict(setting.problem, culprit(setting, found, context));
  return controller ? { controller, lowerBound, iterations } : { lowerBound };
}

/**
 * For an exact or a soft target: a controller that meets all else, with a bound in place of the one
 * and nothing in place of the other. It throws if there is provably none.
 */
export function findFeasible(
  problem: SteeringProblem,
  context: PriceContext,
): SteeringController | undefined {
  const freed = { softWeight: undefined, SigmaN: undefined, muN: problem.muN.map(() => NaN) };
  const setting = settingFor({ ...problem, exact: false, ...(problem.softWeight ? freed : {}) });
  const found = withinBudget(setting, context);
  if (found.lowerBound === Infinity) throw conflict(problem, culprit(setting, found, context));
  return found.controller;
}

/** The tightest row of a conflict, unless there is one even without the rows. */
function culprit(setting: Setting, { tightest }: Priced, context: PriceContext): Row | undefined {
  const rowless = { ...setting, problem: { ...setting.problem, rows: [] } };
  const forgetful = { ...context, remember: () => undefined };
  return tightest && withinBudget(rowless, forgetful).lowerBound < Infinity ? tightest : undefined;
}

/**
 * The least cost under all the constraints. A budget that binds has a price too, which scales Q by
 * some θ in [0, 1]. The effort rises with θ, which is found by the Illinois rule.
 */
function withinBudget(setting: Setting, context: PriceContext): Priced {
  const { problem, units } = setting;
  const { budget } = problem;
  const unlimited = withNeededRows(setting, context);
  if (!budget || !unlimited.controller) return unlimited;
  const overspend = (controller: SteeringController): number =>
    effortOf(problem, controller) / budget - 1;
  let high = { theta: 1, miss: overspend(unlimited.controller) };
  if (high.miss <= ON_BUDGET) return unlimited;

  let { iterations, lowerBound } = unlimited;
  const solveAt = (theta: number): Priced => {
    const scaled = { ...problem, Q: mapSteps([problem.Q], (Q) => Q.times(theta)) };
    const plan = planMean(scaled, units);
    const found = withNeededRows(
      { ...setting, problem: scaled, plan },
      { ...context, warmStart: undefined },
    );
    iterations += found.iterations;
    return found;
  };
  let within = problem.Q.some((Q) => maxAbs(Q) > 0) ? solveAt(0) : unlimited;
  if (within.lowerBound > budget) return { ...within, controller: undefined, lowerBound: Infinity };
  let low = { theta: 0, miss: within.controller ? overspend(within.controller) : NaN };
  let lastMiss = 0;
  for (let trial = 0; trial < MOST_BUDGET_TRIALS && low.miss < 0; trial++) {
    const theta = (low.theta * high.miss - high.theta * low.miss) / (high.miss - low.miss);
    const found = solveAt(theta);
    if (!found.controller) break;
    lowerBound = Math.max(lowerBound, (found.lowerBound - (1 - theta) * budget) / theta);
    const miss = overspend(found.controller);
    if (miss <= ON_BUDGET) within = found;
    if (Math.abs(miss) <= ON_BUDGET) break;
    if (miss * lastMiss > 0) (miss > 0 ? low : high).miss /= 2;
    if (miss > 0) high = { theta, miss };
    else low = { theta, miss };
    lastMiss = miss;
  }
  return { ...within, lowerBound, iterations };
}

function effortOf(problem: SteeringProblem, controller: SteeringController): number {
  const { R } = problem;
  const { inputCovariance } = covariancesUnder(problem, 'markov', controller);
  return weightedSum(R, inputCovariance) + sum(controller.v.map((v, k) => v.inner(R[k].times(v))));
}
