import {
  eigenvalues,
  generalisedEigenvalues,
  identity,
  largest,
  moduli,
  type Matrix,
} from '../../../linalg/index.ts';
import { atMost, below, type Check } from '../../declaration/index.ts';
import { gradedResidual, minus, plus, relativeResidual, RESIDUAL_LIMIT } from './residual.ts';

export const RESIDUAL_HELP = 'What is left of the equation, relative to the size of its terms.';

export const STABILITY_HELP =
  'The largest real part of a pole, or in discrete time the largest modulus.';

export const RICCATI_CHECKS = {
  residual: RESIDUAL_HELP,
  gain: 'The same for the equation that defines the gain.',
  stability: STABILITY_HELP,
};

export function stabilityCheck(A: Matrix, discrete: boolean, E?: Matrix): Check {
  const poles = E ? generalisedEigenvalues(A, E) : eigenvalues(A);
  return below('stability', largest(discrete ? moduli(poles) : poles.re), discrete ? 1 : 0);
}

export function lyapunovChecks(A: Matrix, Q: Matrix, X: Matrix, discrete: boolean): Check[] {
  const terms = discrete ? [plus(A, X, A.T), minus(X)] : [plus(A, X), plus(X, A.T)];
  return [atMost('residual', gradedResidual([...terms, plus(Q)]), RESIDUAL_LIMIT)];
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
    atMost('residual', gradedResidual([...equation, minus(S, K), plus(Q)]), RESIDUAL_LIMIT),
    atMost('gain', relativeResidual([...gain, plus(R, K), minus(S.T)]), RESIDUAL_LIMIT),
    stabilityCheck(A.minus(B.times(K)), discrete, problem.E),
  ];
}
