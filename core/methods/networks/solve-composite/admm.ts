import { type Matrix, frobeniusNorm, solveCholesky } from '../../../linalg/index.ts';
import {
  type Ending,
  type PrimalDual,
  type Smooth,
  type Stopping,
  backtrack,
  balancingFactor,
  regularisedCholesky,
  sampleAt,
} from '../../optimisation/index.ts';
import type { Task } from './systems.ts';

const ROUNDS = 50_000;
/** Convergence is proved only for a μ that settles. */
const BALANCING_ROUNDS = 1000;

/**
 * The alternating direction method of multipliers: minimise f + |Tx - z + μy|² / 2μ over x, take
 * z from the proximal operator, and move y. A cost that is not quadratic gets one Newton step.
 */
export function alternatingDirections(
  { f, g, T, hessian, isQuadratic }: Task,
  start: PrimalDual,
  { tolerance, watch }: Stopping,
): Ending<PrimalDual> {
  const gram = T.adjoint(T.matrix);
  let { x, y } = start;
  let z = T.apply(x);
  let mu = (gram.trace() || 1) / Math.max(hessian(x).trace(), 1e-3 * x.rows);
  let factor: Matrix | undefined;

  const augmented: Smooth = (point) => {
    const smooth = f(point);
    if (smooth === null) return null;
    const misfit = T.apply(point).minus(z).plus(y, mu);
    const value = smooth.value + misfit.inner(misfit) / (2 * mu);
    return { x: point, value, gradient: smooth.gradient.plus(T.adjoint(misfit), 1 / mu) };
  };

  for (let round = 0; round < ROUNDS; round++) {
    factor ??= regularisedCholesky(hessian(x).plus(gram, 1 / mu));
    const at = sampleAt(augmented, x);
    const step = solveCholesky(factor, at.gradient).times(-1);
    x = isQuadratic ? x.plus(step) : (backtrack(augmented, at, step) ?? at).x;
    const image = T.apply(x);
    z = g.prox(image.plus(y, mu), mu);
    y = y.plus(image.minus(z), 1 / mu);

    const primal = frobeniusNorm(image.minus(z));
    const dual = frobeniusNorm(sampleAt(f, x).gradient.plus(T.adjoint(y)));
    watch?.(Math.max(primal, dual));
    if (Math.max(primal, dual) <= tolerance) return { at: { x, z, y }, converged: true };
    const change = round < BALANCING_ROUNDS ? balancingFactor(primal, dual) : 1;
    mu = Math.min(Math.max(mu / change, 1e-10), 1e10);
    if (change !== 1 || !isQuadratic) factor = undefined;
  }
  return { at: { x, z, y }, converged: false };
}
