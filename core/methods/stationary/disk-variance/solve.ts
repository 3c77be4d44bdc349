import { LIMITS } from '../../../limits.ts';
import { type Context, type Verdict, invalid, stalled } from '../../declaration/index.ts';
import { requireMovablePoles } from '../shared/disk.ts';
import { judgeBy } from '../shared/judge.ts';
import { type Certified, demandsOf } from '../shared/search/goals.ts';
import type { Setting } from '../shared/search/pass.ts';
import { rejected, uncertifiable } from '../shared/search/refusals.ts';
import { riccatiFeedback, searchStateFeedback } from '../shared/search/state-feedback.ts';
import { asFallback, leastOf } from '../shared/search/verdict.ts';
import { stateUnknowns } from '../shared/search/work.ts';
import { assignBound } from './assign.ts';
import { type DiskResult, evaluate } from './evaluate.ts';
import { type DiskGoals, type DiskInput, toGoals } from './problem.ts';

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

function search(goals: DiskGoals, context: Context<DiskResult, Setting>): DiskResult & Verdict {
  const judge = judgeBy((design: Certified) => evaluate(goals, design));
  const byRiccati = (): (DiskResult & Verdict) | undefined =>
    riccatiFeedback(goals, judge, context);

  const unknowns = stateUnknowns(goals);
  if (unknowns > LIMITS.diskSearchUnknowns) {
    const reason = `The full search would have ${unknowns} unknowns, and its limit is ${LIMITS.diskSearchUnknowns}.`;
    const result = byRiccati();
    if (result) return asFallback(result, reason);
    const advice = 'Widen the disk, raise maxVariance or reduce the model.';
    throw stalled(`${reason} A cheaper one found no design, which proves nothing. ${advice}`);
  }

  const descent = searchStateFeedback(goals, judge.accepts, context, context.warmStart);
  const { accepted, last, isRuledOut } = descent;
  if (isRuledOut && demandsOf(goals).length > 0) throw uncertifiable(goals);
  if (accepted) context.remember(accepted.setting);
  const result = leastOf(goals, accepted && judge.resultOf(accepted.design), descent, byRiccati);
  return result ?? rejected(last && judge.resultOf(last.design));
}
