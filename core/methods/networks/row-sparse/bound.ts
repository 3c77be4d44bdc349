// Take any multipliers λ, and any U whose channels are no longer than their prices. Every design
// that meets the observations ⟨M, X⟩ = d then has an objective of at least
//   tr(Q X) + tr(R Y X⁻¹ Y') + ⟨U, Y⟩ + λ'(⟨M, X⟩ - d).
// That is an LQR cost with indefinite weights, so its least value is ⟨P, V⟩ - λ'd, where P solves
// their Riccati equation. There is no bound if that equation has no stabilising solution,
// nor in discrete time unless R + B'PB > 0: without that the solution is a saddle, and no minimum.
import { NoSolutionError } from '../../../control/index.ts';
import { NumericalError, cholesky, column } from '../../../linalg/index.ts';
import type { GroupPenalty } from '../../optimisation/index.ts';
import { inputPriceOf, regulatorOf } from '../h2/index.ts';
import { spread } from './observations.ts';
import type { Design, RowSparseProblem } from './problem.ts';

/**
 * Optimal multipliers can lie where the Riccati equation is about to lose its solution. Taking a
 * share of them moves away from there, and lowers the bound by no more than what is left out.
 */
const SHARES = [1, 1 - 1e-5, 1 - 5e-5, 1 - 1e-2];

/** A number that the objective of no design is below. It is tight for the optimal multipliers. */
export function lowerBound(
  { plant, observations }: RowSparseProblem,
  { groups, prices }: GroupPenalty,
  { U, multipliers }: Omit<Design, 'K'>,
): number {
  const shortening = groups.norms(U).map((norm, c) => (norm > prices[c] ? prices[c] / norm : 1));
  const S = groups.scale(U, shortening).T.times(-0.5);
  const M = spread(observations, multipliers);
  const promised = multipliers.inner(column(observations.equations.map(({ value }) => value)));
  for (const share of SHARES) {
    try {
      const { X: P } = regulatorOf({ ...plant, Q: plant.Q.plus(M, share) }, S.times(share));
      if (plant.discrete && cholesky(inputPriceOf(plant, () => P)) === null) continue;
      return Math.max(P.inner(plant.noise) - share * promised, 0);
    } catch (error) {
      if (!(error instanceof NoSolutionError || error instanceof NumericalError)) throw error;
    }
  }
  return 0;
}
