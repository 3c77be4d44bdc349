import {
  eigenvalues,
  generalisedEigenvalues,
  identity,
  largest,
  moduli,
  type Matrix,
} from '../../../linalg/index.ts';
import { CHECK_LIMITS, type Check, defineCheck } from '../../declaration/index.ts';
import { gradedResidual, minus, plus, relativeResidual } from './residual.ts';

const residual = defineCheck(
  'residual',
  CHECK_LIMITS.residual,
  'What is left of the equation, relative to the size of its terms.',
);
const gainResidual = defineCheck(
  'gain',
  CHECK_LIMITS.residual,
  'The same for the equation that defines the gain.',
);
export const stability = defineCheck(
  'stability',
  CHECK_LIMITS.stablePole,
  'The largest real part of a pole, or in discrete time the largest modulus.',
);

export const LYAPUNOV_CHECKS = [residual];
export const RICCATI_CHECKS = [residual, gainResidual, stability];

export function stabilityCheck(A: Matrix, discrete: boolean, E?: Matrix): Check {
  const poles = E ? generalisedEigenvalues(A, E) : eigenvalues(A);
  return stability.judge(largest(discrete ? moduli(poles) : poles.re), discrete);
}

export function lyapunovChecks(A: Matrix, Q: Matrix, X: Matrix, discrete: boolean): Check[] {
  const terms = discrete ? [plus(A, X, A.T), minus(X)] : [plus(A, X), plus(X, A.T)];
  return [residual.judge(gradedResidual([...terms, plus(Q)]))];
}

export function riccatiChecks(
  problem: { A: Matrix; B: Matrix; Q: Matrix; R: Matrix; S: Matrix; E?: Matrix },
  { X, K }: { X: Matrix; K: Matrix },
  discrete: boolean,
): Check[] {
  const { A, B, Q, R, S, E = identity(A.rows) } = problem;
  const equation = discrete
    ? [plus(A.T, X, A), minus(E.T, X, E), minus(A.T, X, B, K)]
    : [plus(A.T, X, E), plus(E.T, X, A), minus(E.T, X, B, K)];
  const gain = discrete ? [plus(B.T, X, B, K), minus(B.T, X, A)] : [minus(B.T, X, E)];
  return [
    residual.judge(gradedResidual([...equation, minus(S, K), plus(Q)])),
    gainResidual.judge(relativeResidual([...gain, plus(R, K), minus(S.T)])),
    stabilityCheck(A.minus(B.times(K)), discrete, problem.E),
  ];
}
