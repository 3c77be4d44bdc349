import { congruence } from '../../../../linalg/index.ts';
import type { Frame } from './frame.ts';
import type { Goals } from './goals.ts';
import { type Caution, type Found, type Setting, type Task, solvePass } from './pass.ts';
import { stateUnknowns } from './work.ts';

const MOST_PASSES = 7;
/** Above this many unknowns, iterations are dear enough to stop each pass sooner. */
const LARGE = 150;
const TOLERANCES = {
  small: { first: 1e-9, later: 1e-9 },
  large: { first: 1e-3, later: 1e-6 },
};
/** The solver's error at which a cost counts as the least. */
export const CONVERGED = 1e-5;
/**
 * The least cost is often approached only as X grows without limit, and the solver then stops short.
 * Two passes whose costs agree to this have settled all the same.
 */
const SETTLED = 1e-4;
/** This share of the guessed cost counts as zero. */
const NEGLIGIBLE = 1e-12;
const CAUTIONS: readonly Caution[] = [
  { margin: 1e-5, pull: 1e-7 },
  { margin: 1e-3, pull: 1e-5 },
  { margin: 1e-2, pull: 1e-3 },
];

export interface Descent {
  /** The design that ended the passes, or else the cheapest that was accepted. */
  accepted?: Found;
  /** Whether its cost is the least, to four digits or more. */
  isLeast?: boolean;
  /** The last optimum, even if it was not accepted. */
  last?: Found;
  /** Whether the passes ended with a proof that there is no certificate. */
  isRuledOut?: boolean;
}

/**
 * A pass in a guessed frame finds the size of the bound, and the next one, in the frame of that
 * bound, finds its digits. An optimum that rounding spoils is sought again with more caution.
 */
export function descend(task: Task, frame: Frame): Descent {
  const { goals, accepts, budget } = task;
  const unknowns = stateUnknowns(goals);
  const { first, later } = TOLERANCES[unknowns > LARGE ? 'large' : 'small'];
  const negligible = NEGLIGIBLE * congruence(frame.K.times(frame.T).T, goals.R).trace();
  const cautions = [...CAUTIONS];
  const met: Found[] = [];
  let setting: Setting = { frame, hasFloor: false, tolerance: first };
  let isRuledOut: boolean | undefined;

  for (let count = 1; count <= MOST_PASSES && (count === 1 || budget.left > 0); count++) {
    const { found, next, ...pass } = solvePass(task, setting);
    isRuledOut = pass.isRuledOut;
    if (!next) break;
    let { caution } = setting;
    if (found && !keepsItsDigits(found, goals, negligible)) {
      if (cautions.length === 0) break;
      setting = { ...setting, caution: cautions.shift() };
      continue;
    }
    if (found) {
      // After a rough first pass, the floor may still be high enough to add to the cost.
      const isFloorHigh = count === 2 && first > later && pass.isOnFloor;
      const isTrusted = count === 1 ? pass.isWellScaled : !isFloorHigh;
      const change = Math.abs(found.cost / (met.at(-1)?.cost ?? NaN) - 1);
      const isSettled = Math.max(change, found.accuracy) <= SETTLED;
      met.push(found);
      if ((isTrusted && found.accuracy <= CONVERGED) || isSettled) {
        if (accepts(found.design)) return { accepted: found, isLeast: !caution, last: found };
        if (cautions.length === 0) break;
        if (count > 1) caution = cautions.shift();
      }
    }
    setting = { frame: next, hasFloor: true, tolerance: later, caution };
  }
  const accepted = met.toSorted((a, b) => a.cost - b.cost).find(({ design }) => accepts(design));
  return { accepted, last: met.findLast(({ accuracy }) => accuracy <= CONVERGED), isRuledOut };
}

/** A bound that is huge in some directions loses the others when it is written in the user's states. */
function keepsItsDigits({ design, cost }: Found, { R }: Goals, negligible: number): boolean {
  const written = congruence(design.K.T, R).inner(design.SigmaBound);
  return Math.abs(written - cost) <= CONVERGED * cost + negligible;
}
