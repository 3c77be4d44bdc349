import { LIMITS } from '../../../limits.ts';
import { type Matrix, eigenvalues, solve as solveLinear, zeros } from '../../../linalg/index.ts';
import { type Context, type Verdict, invalid } from '../../declaration/index.ts';
import { liesInDisk } from '../shared/checks.ts';
import { requireMovablePoles } from '../shared/disk.ts';
import { judgeBy } from '../shared/judge.ts';
import { requireContraction } from '../shared/rules.ts';
import { type Certified, isUncertain } from '../shared/search/goals.ts';
import type { Setting } from '../shared/search/pass.ts';
import { outOfDigits, uncertifiable } from '../shared/search/refusals.ts';
import { NOT_CONVERGED, searchStateFeedback } from '../shared/search/state-feedback.ts';
import { stateUnknowns } from '../shared/search/work.ts';
import { type DynamicMemo, searchDynamic } from './dynamic.ts';
import { dynamicUnknowns } from './dynamic-program.ts';
import type { RobustResult } from './evaluate.ts';
import { assignPair } from './pair.ts';
import { type Design, type RobustInput, type RobustProblem, toProblem } from './problem.ts';
import { type Reduced, reduce } from './reduce.ts';
import { type StaticMemo, searchStatic } from './static.ts';

interface Memo {
  setting: Setting;
  gain?: StaticMemo;
  controller?: DynamicMemo;
}

type Mode = 'state' | 'static' | 'dynamic';

const LOCAL =
  'The search is local: a cheaper controller may exist, though none can be certified below stateFeedbackCost.';
const SAMPLED =
  'The robustDisk check proves the disk for every F. The other checks sample F; for every F, their goals rest on the certificate.';

export function solve(
  input: RobustInput,
  context: Context<RobustResult, Memo>,
): RobustResult & Verdict {
  const reduced = reduce(toProblem(input));
  const { problem } = reduced;
  const caveats = isUncertain(problem) ? [SAMPLED] : [];
  if (input.SigmaBound) {
    const design = givenPair(input, reduced, input.SigmaBound);
    return { ...reduced.evaluate(design), message: caveats.at(0) };
  }
  for (const name of ['epsilon', 'U'] as const) {
    if (input[name])
      throw invalid(name, `${name} goes with a given bound, so it needs SigmaBound.`);
  }
  const isMeasured = problem.C.rows === problem.A.rows;
  const mode = input.feedback === 'static' && isMeasured ? 'state' : input.feedback;
  if (mode === 'static' || (mode === 'dynamic' && isUncertain(problem))) caveats.unshift(LOCAL);
  const result = search(reduced, mode, context);
  if (result.message) caveats.unshift(result.message);
  return { ...result, message: caveats.join(' ') || undefined };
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

/** State feedback comes first in every mode: it is global, and gives the others their start. */
function search(
  { problem, evaluate }: Reduced,
  mode: Mode,
  context: Context<RobustResult, Memo>,
): RobustResult & Verdict {
  const { A, B, C, disk } = problem;
  requireMovablePoles(A, B, disk, C);
  requireAffordable(problem, mode);
  const { warmStart } = context;
  const judge = judgeBy(evaluate);
  const direct = judgeBy(({ K, SigmaBound: bound }: Certified) =>
    evaluate({ law: { K: solveLinear(C.T, K.T).T }, bound }),
  );
  const placesPoles = ({ K }: Certified): boolean =>
    liesInDisk(eigenvalues(A.minus(B.times(K))), disk);

  const accepts = mode === 'state' ? direct.accepts : placesPoles;
  const descent = searchStateFeedback(problem, accepts, context, warmStart?.setting);
  if (!descent.accepted && descent.isRuledOut) {
    throw uncertifiable(problem, mode === 'state' ? '' : ', even with every state measured');
  }
  const start = descent.accepted ?? descent.last;
  if (!start) throw outOfDigits();
  const local = { problem, start, accepts: judge.accepts, context };

  const memo: Memo = { setting: start.setting };
  let result;
  if (mode === 'state') {
    result = direct.resultOf(start.design);
  } else if (mode === 'static') {
    const found = searchStatic(local, warmStart?.gain);
    [result, memo.gain] = [judge.resultOf(found.design), found.memo];
  } else {
    const found = searchDynamic(local, warmStart?.controller);
    [result, memo.controller] = [judge.resultOf(found.design), found.memo];
  }
  if (!result) throw outOfDigits();
  context.remember(memo);
  const message = descent.isLeast ? undefined : NOT_CONVERGED;
  return { ...result, stateFeedbackCost: Math.min(start.cost, result.cost), message };
}

function requireAffordable(problem: RobustProblem, mode: Mode): void {
  const unknowns = mode === 'dynamic' ? dynamicUnknowns(problem) : stateUnknowns(problem);
  if (unknowns <= LIMITS.diskSearchUnknowns) return;
  const found = `With ${problem.A.rows} states, the search for ${mode} feedback has ${unknowns} unknowns`;
  const advice =
    'Reduce the model, as with balred, or use diskVariance, which takes larger plants.';
  throw invalid(
    'A',
    `The problem is too large. ${found}, and the limit is ${LIMITS.diskSearchUnknowns}. ${advice}`,
  );
}
