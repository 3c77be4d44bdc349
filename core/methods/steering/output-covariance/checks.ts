// What a gain achieves, from running the plant and its filter together. Nothing here assumes that
// estimation and control separate.
import {
  type Matrix,
  blockDiagonal,
  blocks,
  congruence,
  diagonalOf,
  fromRows,
  identity,
  largest,
  smallest,
  stack,
  sum,
  zeros,
} from '../../../linalg/index.ts';
import { CHECK_LIMITS, type Check, defineCheck } from '../../declaration/index.ts';
import { dualityGap } from '../../optimisation/index.ts';
import { type Covariances, propagateCovariance } from '../shared/moments.ts';
import { ratiosTo } from './obstacles.ts';
import { type OutputProblem, type Sensor, isOnInput, signalAndStepOf } from './problem.ts';

export interface OutputController {
  K: Matrix[];
  L?: Matrix[];
  dither?: Matrix[];
}

export interface Performance {
  cost: number;
  Sigma: Matrix[];
  variance: Matrix;
  inputCovariance: Matrix[];
  inputVariance: Matrix;
  worstRatio: number;
}

/** The solver stops at `tolerance`, and running the loop afresh rounds differently. */
const ROUNDING_ALLOWANCE = 1.001;
const ALLOWED = `max(${CHECK_LIMITS.agreement.formula}, ${ROUNDING_ALLOWANCE} × \`tolerance\`)`;

export function allowedError(tolerance: number): number {
  return Math.max(CHECK_LIMITS.agreement.at(), ROUNDING_ALLOWANCE * tolerance);
}

const VARIANCE_LIMITS = defineCheck(
  'variance limits',
  {
    relation: 'at most',
    formula: `1 + ${ALLOWED}`,
    at: (tolerance: number) => 1 + allowedError(tolerance),
  },
  'The largest variance over its limit, from running the plant and the filter.',
);
const LIMITS_REACHED = defineCheck(
  'limits reached',
  {
    relation: 'at least',
    formula: `1 − ${ALLOWED}`,
    at: (tolerance: number) => 1 - allowedError(tolerance),
  },
  'The smallest variance over its limit. Only with exact.',
);
const DUALITY_GAP = defineCheck(
  'duality gap',
  { relation: 'at most', formula: ALLOWED, at: allowedError },
  'The distance from the cost to its lower bound, against the cost. With "caws", a message stands in for one that is too wide.',
);

export function showsLeastCost(checks: readonly Check[]): boolean {
  return checks.some(({ name }) => name === DUALITY_GAP.name);
}

export const outputChecks = [VARIANCE_LIMITS, LIMITS_REACHED, DUALITY_GAP];

export function evaluate(
  problem: OutputProblem,
  controller: OutputController,
  lowerBound: number,
): Performance & { checks: Check[] } {
  const { C, Q, R, sensor, bounds, tolerance, names } = problem;
  const { K, L, dither } = controller;
  const { Sigma, inputCovariance } =
    sensor && L
      ? propagateWithFilter(problem, sensor, { K, L, dither })
      : propagateCovariance(problem, K, dither);
  const cost = sum(K.map((_, k) => Q[k].inner(Sigma[k + 1]) + R[k].inner(inputCovariance[k])));
  const ratios = bounds.map((bound) =>
    ratiosTo(bound, (isOnInput(bound) ? inputCovariance : Sigma)[bound.step]),
  );
  const judgeAt = (rule: typeof VARIANCE_LIMITS, extremeOf: typeof largest): Check => {
    const extremes = ratios.map((own) => extremeOf(own));
    const value = extremeOf(extremes);
    const bound = bounds[extremes.findIndex((extreme) => Object.is(extreme, value))];
    return { ...rule.judge(value, tolerance), at: signalAndStepOf(names, bound) };
  };

  const checks = [judgeAt(VARIANCE_LIMITS, largest)];
  const worstRatio = checks[0].value;
  if (problem.exact) checks.push(judgeAt(LIMITS_REACHED, smallest));
  // The paper's iteration does not seek the least cost, so a wide gap is no failure of it.
  const gap = DUALITY_GAP.judge(dualityGap(cost, { least: lowerBound }), tolerance);
  if (problem.algorithm === 'newton' || gap.passed) checks.push(gap);
  return {
    cost,
    Sigma,
    inputCovariance,
    worstRatio,
    checks,
    variance: fromRows(C.map((outputs, k) => diagonalOf(congruence(outputs, Sigma[k + 1])))),
    inputVariance: fromRows(inputCovariance.map(diagonalOf)),
  };
}

/** X is the covariance of the state and its estimate, stacked. */
function propagateWithFilter(
  { n, A, B, noise, Sigma0 }: OutputProblem,
  { Cm, V }: Sensor,
  { K, L, dither }: OutputController & { L: Matrix[] },
): Covariances {
  const [I, O] = [identity(n), zeros(n)];
  const Sigma = [Sigma0];
  let X = blockDiagonal([Sigma0, O]);
  const inputCovariance = K.map((gain, k) => {
    const LC = L[k].times(Cm[k]);
    const update = blocks([
      [I, O],
      [LC, I.minus(LC)],
    ]);
    X = congruence(update, X).plus(blockDiagonal([O, congruence(L[k], V[k])]));
    const feedback = congruence(gain, X.block(n, n, n, n));
    const BK = B[k].times(gain);
    const advance = blocks([
      [A[k], O.minus(BK)],
      [O, A[k].minus(BK)],
    ]);
    X = congruence(advance, X).plus(blockDiagonal([noise[k], O]));
    if (dither) X = X.plus(congruence(stack([B[k], B[k]]), dither[k]));
    Sigma.push(X.block(0, 0, n, n));
    return dither ? feedback.plus(dither[k]) : feedback;
  });
  return { Sigma, inputCovariance };
}
