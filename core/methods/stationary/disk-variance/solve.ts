import { LIMITS } from '../../../limits.ts';
import { type Context, type Verdict, invalid, stalled } from '../../declaration/index.ts';
import { requireMovablePoles } from '../shared/disk.ts';
import { judgeBy } from '../shared/judge.ts';
import { type Certified, type Goals, demandsOf } from '../shared/search/goals.ts';
import type { Setting } from '../shared/search/pass.ts';
import { outOfDigits, uncertifiable } from '../shared/search/refusals.ts';
import { NOT_CONVERGED, searchStateFeedback } from '../shared/search/state-feedback.ts';
import { stateUnknowns } from '../shared/search/work.ts';
import { assignBound } from './assign.ts';
import { type DiskResult, evaluate } from './evaluate.ts';
import { type DiskInput, toGoals } from './problem.ts';
import { regulatorDesign } from './regulator.ts';

const NOT_LEAST =
  'This design comes from a Riccati equation. It passes every check, but it is not the one of least effort, and SigmaBound may exceed a limit that the true variance meets.';

export function solve(
  input: DiskInput,
  context: Context<DiskResult, Setting>,
): DiskResult & Verdict {
  const goals = toGoals(input);
  const { SigmaBound, U } = input;
  if (SigmaBound) {
    const { K, exact } = assignBound(goals, SigmaBound, U);
    return { ...evaluate(goals, { K, SigmaBound }), exact };
  }
  if (U) {
    throw invalid('U', 'U selects among the gains that assign SigmaBound, so it needs SigmaBound.');
  }
  requireMovablePoles(goals.A, goals.B, goals.disk);
  return search(goals, context);
}

function search(goals: Goals, context: Context<DiskResult, Setting>): DiskResult & Verdict {
  const { accepts, resultOf } = judgeBy((design: Certified) => evaluate(goals, design));
  const byRegulator = (reason: string): (DiskResult & Verdict) | undefined => {
    const design = regulatorDesign(goals, accepts, context);
    const result = design && resultOf(design);
    return result && { ...result, message: `${reason} ${NOT_LEAST}` };
  };

  const unknowns = stateUnknowns(goals);
  if (unknowns > LIMITS.diskSearchUnknowns) {
    const reason = `The full search would have ${unknowns} unknowns, and its limit is ${LIMITS.diskSearchUnknowns}.`;
    const result = byRegulator(reason);
    if (result) return result;
    const advice = 'Widen the disk, raise maxVariance or reduce the model.';
    throw stalled(`${reason} A cheaper one found no design, which proves nothing. ${advice}`);
  }

  const { accepted, isLeast, last, isRuledOut } = searchStateFeedback(
    goals,
    accepts,
    context,
    context.warmStart,
  );
  const best = accepted && resultOf(accepted.design);
  if (best) {
    context.remember(accepted.setting);
    return { ...best, message: isLeast ? undefined : NOT_CONVERGED };
  }
  if (isRuledOut && demandsOf(goals).length > 0) throw uncertifiable(goals);
  const result =
    byRegulator('Rounding defeated the full search.') ?? (last && resultOf(last.design));
  if (result) return result;
  throw outOfDigits();
}
