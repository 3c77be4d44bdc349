import { LIMITS } from '../../../limits.ts';
import { type Matrix, eigenvalues, solve as solveLinear, zeros } from '../../../linalg/index.ts';
import { type Context, type Verdict, invalid, stalled } from '../../declaration/index.ts';
import { liesInDisk } from '../shared/checks.ts';
import { requireMovablePoles } from '../shared/disk.ts';
import { judgeBy } from '../shared/judge.ts';
import { requireContraction } from '../shared/rules.ts';
import type { Descent } from '../shared/search/descent.ts';
import { type Certified, demandsOf, isUncertain } from '../shared/search/goals.ts';
import type { Found, Setting } from '../shared/search/pass.ts';
import { outOfDigits, rejected, uncertifiable } from '../shared/search/refusals.ts';
import { riccatiFeedback, searchStateFeedback } from '../shared/search/state-feedback.ts';
import { asFallback, isLeast, leastOf } from '../shared/search/verdict.ts';
import { stateUnknowns } from '../shared/search/work.ts';
import { type DynamicMemo, searchDynamic } from './dynamic.ts';
import { dynamicUnknowns } from './dynamic-program.ts';
import type { RobustResult } from './evaluate.ts';
import { observerDesign } from './observer.ts';
import { assignPair } from './pair.ts';
import { type Design, type RobustInput, type RobustProblem, toProblem } from './problem.ts';
import { type Reduced, reduce } from './reduce.ts';
import { type StaticMemo, searchStatic } from './static.ts';

interface Memo {
  setting?: Setting;
  gain?: StaticMemo;
  controller?: DynamicMemo;
}

type Result = RobustResult & Verdict;
type RobustContext = Context<RobustResult, Memo>;

const LOCAL = 'The search is local: a cheaper controller may exist';
const SAMPLED =
  'The robustDisk check proves the disk for every F. The other checks sample F; for every F, their goals rest on the certificate.';

export function solve(input: RobustInput, context: RobustContext): Result {
  const reduced = reduce(toProblem(input));
  const { SigmaBound } = input;
  const result: Result = SigmaBound
    ? reduced.evaluate(givenPair(input, reduced, SigmaBound))
    : search(input, reduced, context);
  const caveats = [result.message, isUncertain(reduced.problem) && SAMPLED];
  return { ...result, message: caveats.filter(Boolean).join(' ') || undefined };
}

function givenPair(
  input: RobustInput,
  { problem, inputs, sensors }: Reduced,
  bound: Matrix,
): Design {
  const { feedback, epsilon, U = zeros(input.B.columns, input.C.rows) } = input;
  if (feedback !== 'static') {
    throw invalid('SigmaBound', 'SigmaBound can be assigned only when feedback is "static".');
  }
  if (epsilon === undefined && isUncertain(problem)) {
    throw invalid('epsilon', 'With uncertainty, SigmaBound needs its multiplier epsilon.');
  }
  requireContraction(U);
  return { law: { K: assignPair(problem, bound, epsilon ?? 1, U.select(inputs, sensors)) }, bound };
}

function search(input: RobustInput, reduced: Reduced, context: RobustContext): Result {
  for (const name of ['epsilon', 'U'] as const) {
    if (input[name])
      throw invalid(name, `${name} goes with a given bound, so it needs SigmaBound.`);
  }
  const { A, B, C, disk } = reduced.problem;
  requireMovablePoles(A, B, disk, C);
  if (input.feedback === 'dynamic') return dynamicFeedback(reduced, context);
  return C.rows === A.rows ? stateFeedback(reduced, context) : staticFeedback(reduced, context);
}

function stateFeedback({ problem, evaluate }: Reduced, context: RobustContext): Result {
  requireAffordable(problem, 'state', stateUnknowns(problem));
  const judge = judgeBy(({ K, SigmaBound: bound }: Certified) =>
    evaluate({ law: { K: solveLinear(problem.C.T, K.T).T }, bound }),
  );
  const descent = searchStateFeedback(problem, judge.accepts, context, context.warmStart?.setting);
  const { accepted, last, isRuledOut } = descent;
  if (isRuledOut && demandsOf(problem).length > 0) throw uncertifiable(problem);
  context.remember({ setting: accepted?.setting });
  const searched = accepted && judge.resultOf(accepted.design);
  const result =
    leastOf(problem, searched, descent, () => riccatiFeedback(problem, judge, context)) ??
    rejected(last && judge.resultOf(last.design));
  return { ...result, stateFeedbackCost: result.cost };
}

function staticFeedback({ problem, evaluate }: Reduced, context: RobustContext): Result {
  requireAffordable(problem, 'static', stateUnknowns(problem));
  const measured = withEveryState(problem, context);
  const start = startOf(measured);
  if (!start) throw outOfDigits();
  const { accepts, resultOf } = judgeBy(evaluate);
  const { design, memo } = searchStatic(
    { problem, start, accepts, context },
    context.warmStart?.gain,
  );
  context.remember({ setting: start.setting, gain: memo });
  return asLocal(resultOf(design) ?? evaluate(design), measured);
}

function dynamicFeedback({ problem, evaluate }: Reduced, context: RobustContext): Result {
  const { accepts, resultOf } = judgeBy(evaluate);
  const byRiccati = (): Result | undefined => {
    const design = isUncertain(problem) ? undefined : observerDesign(problem, accepts, context);
    return design && resultOf(design);
  };
  const unknowns = dynamicUnknowns(problem);
  const cheap = unknowns > LIMITS.diskSearchUnknowns && byRiccati();
  if (cheap) return asFallback(cheap, sizeOf(problem, 'dynamic', unknowns));
  requireAffordable(problem, 'dynamic', unknowns);

  const measured = withEveryState(problem, context);
  const start = startOf(measured);
  if (!start && isUncertain(problem)) throw outOfDigits();
  const descent = searchDynamic(
    { problem, start, accepts, context },
    context.warmStart?.controller,
  );
  const { accepted, last, memo } = descent;
  context.remember({ setting: start?.setting, controller: memo });
  const searched = accepted && resultOf(accepted.design);
  if (!isUncertain(problem)) {
    const result =
      leastOf(problem, searched, descent, byRiccati) ?? rejected(last && resultOf(last.design));
    return { ...result, stateFeedbackCost: start && Math.min(start.cost, result.cost) };
  }
  if (searched) return asLocal(searched, measured);
  const advice = 'Widen the disk, shrink deltaLeft, or measure more.';
  throw stalled(
    `No dynamic controller was found for this uncertainty. The search is local, so this proves nothing. ${advice}`,
  );
}

/** State feedback comes before output feedback: it is global, and gives the other its start. */
function withEveryState(problem: RobustProblem, context: RobustContext): Descent<Found> {
  const { A, B, disk } = problem;
  const placesPoles = ({ K }: Certified): boolean =>
    liesInDisk(eigenvalues(A.minus(B.times(K))), disk);
  const descent = searchStateFeedback(problem, placesPoles, context, context.warmStart?.setting);
  if (descent.isRuledOut && demandsOf(problem).length > 0) {
    throw uncertifiable(problem, ', even with every state measured');
  }
  return descent;
}

const startOf = ({ accepted, last }: Descent<Found>): Found | undefined => accepted ?? last;

/** The result of a local search, beside the cost of state feedback. */
function asLocal(result: Result, measured: Descent<Found>): Result {
  const stateFeedbackCost = Math.min(startOf(measured)?.cost ?? Infinity, result.cost);
  const floor = isLeast(stateFeedbackCost, measured)
    ? 'though none can be certified below stateFeedbackCost'
    : 'and stateFeedbackCost was not shown to be the least either';
  return { ...result, stateFeedbackCost, message: `${LOCAL}, ${floor}.` };
}

function sizeOf({ A }: RobustProblem, feedback: string, unknowns: number): string {
  const found = `With ${A.rows} states, the search for ${feedback} feedback has ${unknowns} unknowns`;
  return `${found}, and the limit is ${LIMITS.diskSearchUnknowns}.`;
}

function requireAffordable(problem: RobustProblem, feedback: string, unknowns: number): void {
  if (unknowns <= LIMITS.diskSearchUnknowns) return;
  const advice =
    'Reduce the model, as with balred, or use diskVariance, which takes larger plants.';
  throw invalid('A', `The problem is too large. ${sizeOf(problem, feedback, unknowns)} ${advice}`);
}
