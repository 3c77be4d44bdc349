// Which covariances a constant gain can hold, and the gains that hold them.
import {
  type Matrix,
  congruence,
  frobeniusNorm,
  identity,
  orthogonalComplement,
  requireCholesky,
  shifted,
  solveLower,
  solveUpper,
  spectralNorm,
  spectralRadius,
  svd,
} from '../../../linalg/index.ts';
import type { Plant } from '../../plant/index.ts';
import { type PricedPlant, drift, whitened } from './covariance.ts';
import { withInverse } from './rules.ts';

/** The residual that rounding a target to five digits can explain. */
export const TYPED = 1e-4;

/** Orthonormal columns that span null(B'): the directions that no input pushes. */
export function beyondInputs(B: Matrix): Matrix {
  return orthogonalComplement(withInverse(B).B);
}

/**
 * Zero exactly when a constant gain makes S stationary: with T a basis of null(B'), when
 * T'(AS + SA' + noise)T = 0, or in discrete time when T'(ASA' − S + noise)T = 0 and S ⪰ noise.
 * It is taken where S = I, and against the plant's own rate, so units do not matter.
 */
export function assignResidual(plant: Plant, S: Matrix): number {
  const { A, B, noise, discrete } = whitened(plant, requireCholesky(S));
  const T = beyondInputs(B);
  const residual = frobeniusNorm(congruence(T.T, drift(A, identity(A.rows), discrete).plus(noise)));
  if (discrete) return Math.max(residual, spectralNorm(noise) - 1);
  const rate = spectralRadius(A) + frobeniusNorm(T.transposedTimes(A)) + frobeniusNorm(noise);
  return residual / (rate || 1);
}

/**
 * The continuous-time gains that hold an assignable S. Where S = I they are
 *
 *     K = K₀ + (Θ + skew) B',   K₀ = B⁺(A + A' + noise)(I − BB⁺/2),
 *
 * and the skew-symmetric Θ with R Θ B'B + B'B Θ R = (R K₀ B)' − R K₀ B has the least effort.
 */
export function holdingGain(plant: PricedPlant, S: Matrix, skew?: Matrix): Matrix {
  const { A, B, noise, whiten } = whitened(plant, requireCholesky(S));
  const { inverseB } = withInverse(B);
  const K0 = inverseB
    .times(A.plus(A.T).plus(noise))
    .times(shifted(B.times(inverseB).times(-1 / 2), 1));

  // In the inputs V, both R and B'B are diagonal, and the Sylvester equation is entrywise.
  const root = requireCholesky(plant.R);
  const { values, V: turn } = svd(solveLower(root, B.T).T);
  const V = solveUpper(root.T, turn);
  const pull = V.transposedTimes(plant.R.times(K0).times(B)).times(V);
  const best = pull.T.minus(pull).map((entry, i, j) =>
    i === j ? 0 : entry / (values[i] ** 2 + values[j] ** 2),
  );
  const Theta = V.times(best).timesTransposed(V);
  return K0.plus((skew ? Theta.plus(skew) : Theta).timesTransposed(B)).times(whiten);
}
