// How a plant changes a covariance, and how far that is from another.
import {
  type Matrix,
  congruence,
  frobeniusNorm,
  generalisedSymmetricEigenvalues,
  identity,
  requireCholesky,
  solveLower,
  sum,
} from '../../../linalg/index.ts';
import { type Plant, plantOf } from '../../plant/index.ts';

/** With the price R of its inputs. */
export type PricedPlant = Plant & { R: Matrix };

export function pricedPlant(input: Parameters<typeof plantOf>[0] & { R: Matrix }): PricedPlant {
  return { ...plantOf(input), R: input.R };
}

/** The plant for x = L x̂, where L is lower triangular and `whiten` is its inverse. */
export function whitened<P extends Plant>(plant: P, L: Matrix): P & { whiten: Matrix } {
  const whiten = solveLower(L, identity(L.rows));
  const A = whiten.times(plant.A).times(L);
  return { ...plant, A, B: whiten.times(plant.B), noise: congruence(whiten, plant.noise), whiten };
}

/** How A alone changes the covariance S: per second, or per step. */
export function drift(A: Matrix, S: Matrix, discrete: boolean): Matrix {
  return discrete ? congruence(A, S).minus(S) : A.times(S).symmetrised().times(2);
}

/**
 * The residual of the closed loop's Lyapunov equation where S = I, against the loop's rate in
 * continuous time. Solving for S would be no check: without noise the equation is singular.
 */
export function stationarity(plant: Plant, K: Matrix, S: Matrix): number {
  const loop = { ...plant, A: plant.A.minus(plant.B.times(K)) };
  const { A, noise, discrete, whiten } = whitened(loop, requireCholesky(S));
  const residual = frobeniusNorm(drift(A, identity(A.rows), discrete).plus(noise));
  if (discrete) return residual;
  // A gain may cancel the plant altogether, and then the loop is nothing but rounding.
  const open = frobeniusNorm(whiten.times(plant.A).times(requireCholesky(S)));
  return residual / (Math.max(frobeniusNorm(A) + frobeniusNorm(noise), 1e-8 * open) || 1);
}

/** The relative entropy of N(0, S) to N(0, target); Infinity if S is singular. */
export function divergence(S: Matrix, target: Matrix): number {
  const ratios = generalisedSymmetricEigenvalues(S, target);
  return sum(ratios.map((ratio) => (ratio > 0 ? ratio - 1 - Math.log(ratio) : Infinity))) / 2;
}
