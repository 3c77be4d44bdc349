import type { Context } from '../../../declaration/index.ts';
import type { Judge } from '../judge.ts';
import { withRoom } from './axes.ts';
import { PRETENDED, stateCertifier } from './certificate.ts';
import { type Descent, NO_CAUTION, descend, isTrustworthy } from './descent.ts';
import { seekAny } from './feasibility.ts';
import type { Frame } from './frame.ts';
import { type Certified, type Goals, isUncertain } from './goals.ts';
import { plainGuess, regulatorGuess } from './guesses.ts';
import { type Found, type Setting, type Task, solvePass } from './pass.ts';
import { bestRegulator } from './regulator.ts';
import { isLeast } from './verdict.ts';
import { Budget, stateUnknowns } from './work.ts';

/** If the guess leads to no design, it is tried with these shares more variance on each state. */
const ROOMS = [1e-4, 1];

/**
 * The certified state feedback of least effort. `accepts` judges a design by its checks; when it
 * refuses one, the search goes on in better coordinates.
 */
export function searchStateFeedback(
  goals: Goals,
  accepts: (design: Certified) => boolean,
  context: Pick<Context, 'progress'>,
  previous?: Setting,
): Descent<Found> {
  const budget = new Budget(stateUnknowns(goals));
  const task = { goals, accepts, budget, context, stage: 'Searching for the state feedback' };
  const resumed = previous?.frame.K.shape === goals.B.T.shape && resume(task, previous);
  if (resumed) return resumed;

  const regulator = regulatorGuess(goals);
  const guess = regulator ?? plainGuess(goals);
  const descent = descendFrom(task, guess);
  if (descent.accepted) return descent;
  for (const room of ROOMS) {
    const { isRuledOut, next } = seekAny(task, { T: withRoom(guess.T, room), K: guess.K });
    // A plain guess may be too small by any factor, so no proof reaches far enough from it.
    if (isRuledOut && regulator && !descent.last) return { ...descent, isRuledOut };
    if (budget.left <= 0) break;
    const again = next && descendFrom(task, next);
    if (again?.accepted) return { ...again, negligible: descent.negligible };
    descent.last ??= again?.last;
  }
  return descent;
}

/** The first pass has no floor under X, and so finds its size however small that is. */
export function descendFrom(task: Task, frame: Frame): Descent<Found> {
  return descend({
    first: solvePass(task, { frame, hasFloor: false, caution: NO_CAUTION }),
    again: ({ T, K }, caution) =>
      solvePass(task, { frame: { T: withRoom(T, caution.room), K }, hasFloor: true, caution }),
    accepts: ({ design }) => task.accepts(design),
    budget: task.budget,
  });
}

/** The last pass of a drag's previous frame, if it still gives the optimum. */
function resume(task: Task, previous: Setting): Descent<Found> | undefined {
  const { found, least, negligible } = solvePass(task, previous);
  const bound = { least: Math.max(least, 0), negligible };
  const isGood = found && isLeast(found.cost, bound) && isTrustworthy(found, negligible);
  return isGood && task.accepts(found.design)
    ? { ...bound, accepted: found, last: found }
    : undefined;
}

/** The result of a design in O(n³). Its bound says nothing of an uncertainty, so then there is none. */
export function riccatiFeedback<Result>(
  goals: Goals,
  { accepts, resultOf }: Judge<Certified, Result>,
  context: Pick<Context, 'progress'>,
): Result | undefined {
  if (isUncertain(goals)) return undefined;
  const design = bestRegulator(goals, stateCertifier(goals, PRETENDED.design), accepts, context);
  return design && resultOf(design);
}
