import { Program } from '../../../../conic/index.ts';
import { rowLengths, scaleColumns, spectralNorm } from '../../../../linalg/index.ts';
import { reportTo } from '../../../declaration/index.ts';
import { feedbackTerms, requireGoals } from './conditions.ts';
import { rulesOut } from './duality.ts';
import { type Frame, type Scaled, scaleGoals } from './frame.ts';
import { type Task, frameOf } from './pass.ts';

export const PROOF_TOLERANCE = 1e-11;
/** A proof must hold this far in the frame, and this far in each state's variance. */
const REACH = { frame: 1e5, variance: 1e3 };

/** How large the unknowns may be. Across a thin frame, a small variance is many units. */
export function reachOf({ T, whiten }: Pick<Scaled, 'T' | 'whiten'>): number {
  const thinness = spectralNorm(scaleColumns(whiten, rowLengths(T))) ** 2;
  return Math.max(REACH.frame, REACH.variance * thinness);
}

/**
 * Asks for any certificate at any cost, with no floor and no margin, so that a proof that there is
 * none rests on the goals alone. Otherwise gives the frame of the one that it reached.
 */
export function seekAny(
  { goals, budget, stage, context }: Task,
  frame: Frame,
): { isRuledOut: boolean; next?: Frame } {
  const scaled = scaleGoals(goals, frame, { isPriced: false });
  const program = new Program();
  const terms = feedbackTerms(program, scaled);
  requireGoals(program, scaled, terms);
  const solution = program.minimise(0, {
    tolerance: PROOF_TOLERANCE,
    onIteration: reportTo(context, stage),
  });
  budget.spent++;
  if (solution.status === 'infeasible') {
    return { isRuledOut: rulesOut(program.toProblem(0), solution.point, reachOf(scaled)) };
  }
  const next = frameOf(scaled, solution.value(terms.X), solution.value(terms.Y));
  return { isRuledOut: false, next };
}
