import type { Context } from '../../../declaration/index.ts';
import { CONVERGED, type Descent, descend } from './descent.ts';
import type { Certified, Goals } from './goals.ts';
import { firstGuesses } from './guesses.ts';
import { type Found, type Setting, solvePass } from './pass.ts';
import { Budget, stateUnknowns } from './work.ts';

export const NOT_CONVERGED =
  'Rounding kept the search from the least cost, so a cheaper certificate may exist.';

/**
 * The certified state feedback of least effort. `accepts` judges a design by its checks; when it
 * refuses one, the search goes on in better coordinates.
 */
export function searchStateFeedback(
  goals: Goals,
  accepts: (design: Certified) => boolean,
  context: Pick<Context, 'progress'>,
  previous?: Setting,
): Descent {
  const budget = new Budget(stateUnknowns(goals));
  const task = { goals, accepts, budget, context, stage: 'Searching for the state feedback' };
  if (previous?.frame.K.shape === goals.B.T.shape) {
    const { found, isWellScaled } = solvePass(task, previous);
    const isTrusted = isWellScaled === true || previous.hasFloor;
    if (found && isTrusted && found.accuracy <= 10 * CONVERGED && accepts(found.design)) {
      return { accepted: found, isLeast: !previous.caution, last: found };
    }
  }

  let last: Found | undefined;
  for (const guess of firstGuesses(goals)) {
    const descent = descend(task, guess);
    if (descent.accepted ?? (descent.isRuledOut && !last)) return descent;
    last = descent.last ?? last;
    if (budget.left < 2) break;
  }
  return { last };
}
