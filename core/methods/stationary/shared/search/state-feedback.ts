import type { Context } from '../../../declaration/index.ts';
import type { Certified, Goals } from './goals.ts';
import { firstGuesses } from './guesses.ts';
import { type Descent, type Found, type Setting, descend, solvePass } from './pass.ts';
import { solvesAllowed, stateUnknowns } from './work.ts';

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
  const task = { goals, accepts, context, stage: 'Searching for the state feedback' };
  if (previous?.frame.K.shape === goals.B.T.shape) {
    const { found, isWellScaled } = solvePass(task, previous);
    if (found && (isWellScaled || previous.hasFloor) && accepts(found.design)) {
      return { accepted: found, last: found, isRuledOut: false };
    }
  }
  const allowed = solvesAllowed(stateUnknowns(goals));
  let last: Found | undefined;
  for (const [index, guess] of firstGuesses(goals).entries()) {
    // The second guess is a luxury that only a small problem can afford.
    if (index > 0 && allowed < 8) break;
    const descent = descend(task, guess, Math.min(4, allowed));
    if (descent.accepted || (descent.isRuledOut && !last)) return descent;
    last = descent.last ?? last;
  }
  return { last, isRuledOut: false };
}
