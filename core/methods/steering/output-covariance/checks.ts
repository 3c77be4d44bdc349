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
import { type Check, atLeast, atMost } from '../../declaration/index.ts';
import { type Covariances, propagateCovariance } from '../shared/moments.ts';
import { ratiosTo } from './obstacles.ts';
import { type OutputProblem, type Sensor, isOnInput } from './problem.ts';

export interface OutputController {
  K: Matrix[];
  L?: Matrix[];
  dither?: Matrix[];
}

export interface Performance {
  cost: number;
  Sigma: Matrix[];
  variance: Matrix;
  inputVariance: Matrix;
  worstRatio: number;
}

export function allowedError(tolerance: number): number {
  return Math.max(1e-6, 1.001 * tolerance);
}

export function relativeGap(cost: number, lowerBound: number): number {
  return cost === lowerBound ? 0 : Math.abs(cost - lowerBound) / Math.abs(cost);
}

export function evaluate(
  problem: OutputProblem,
  controller: OutputController,
  lowerBound: number,
): Performance & { checks: Check[] } {
  const { C, Q, R, sensor, bounds } = problem;
  const { K, L, dither } = controller;
  const { Sigma, inputCovariance } =
    sensor && L
      ? propagateWithFilter(problem, sensor, { K, L, dither })
      : propagateCovariance(problem, K, dither);
  const cost = sum(K.map((_, k) => Q[k].inner(Sigma[k + 1]) + R[k].inner(inputCovariance[k])));
  const ratios = bounds.flatMap((bound) =>
    ratiosTo(bound, (isOnInput(bound) ? inputCovariance : Sigma)[bound.step]),
  );
  const worstRatio = largest(ratios);

  const allowed = allowedError(problem.tolerance);
  const checks = [atMost('variance limits', worstRatio, 1 + allowed)];
  if (problem.exact) checks.push(atLeast('limits reached', smallest(ratios), 1 - allowed));
  if (problem.algorithm === 'newton') {
    checks.push(atMost('duality gap', relativeGap(cost, lowerBound), allowed));
  }
  return {
    cost,
    Sigma,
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
