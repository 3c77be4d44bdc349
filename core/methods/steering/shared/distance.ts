import {
  type Matrix,
  frobeniusNorm,
  semidefiniteFactor,
  singularValues,
  sum,
} from '../../../linalg/index.ts';

/**
 * The squared 2-Wasserstein distance between two Gaussians:
 * ‖mu − nu‖² + tr(Sigma + Target) − 2 tr (Target^½ Sigma Target^½)^½. It is a difference of terms of
 * the size of the traces, so it has no digits below 1e-15 of them.
 */
export function squaredDistance(mu: Matrix, Sigma: Matrix, nu: Matrix, Target: Matrix): number {
  const overlap = sum(
    singularValues(semidefiniteFactor(Sigma).T.times(semidefiniteFactor(Target))),
  );
  const between = Sigma.trace() + Target.trace() - 2 * overlap;
  return frobeniusNorm(mu.minus(nu)) ** 2 + Math.max(between, 0);
}
