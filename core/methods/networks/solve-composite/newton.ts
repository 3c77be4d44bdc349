import { frobeniusNorm, solveCholesky } from '../../../linalg/index.ts';
import {
  type Ending,
  type PrimalDual,
  type Stopping,
  backtrack,
  optimalityResidual,
  proximalLagrangian,
  regularisedCholesky,
  sampleAt,
} from '../../optimisation/index.ts';
import { type Task, complementTimes, jacobianOf } from './systems.ts';

const ROUNDS = 60;
const STEPS = 50;

/**
 * The method of multipliers with a shrinking μ. Each round minimises the proximal augmented
 * Lagrangian by semismooth Newton steps on H + T'(I - P)T / μ. Neither H nor T needs full rank.
 */
export function newtonMultipliers(
  task: Task,
  start: PrimalDual,
  { tolerance, watch }: Stopping,
): Ending<PrimalDual> {
  const { hessian, T } = task;
  const curvature = Math.max(hessian(start.x).trace(), 1e-3 * start.x.rows);
  let mu = (10 * (frobeniusNorm(T.matrix) || 1) ** 2) / curvature;
  const leastMu = 1e-8 * mu;
  let best = start;

  for (let round = 0; round < ROUNDS; round++) {
    const { y } = best;
    const L = proximalLagrangian(task, y, mu);
    let at = sampleAt(L, best.x);
    const goal = Math.max(1e-3 * frobeniusNorm(at.gradient), tolerance / 10);
    for (let step = 0; step < STEPS && frobeniusNorm(at.gradient) > goal; step++) {
      const P = jacobianOf(task, T.apply(at.x).plus(y, mu), mu);
      const M = hessian(at.x).plus(T.adjoint(complementTimes(P, T.matrix)), 1 / mu);
      const next = backtrack(L, at, solveCholesky(regularisedCholesky(M), at.gradient).times(-1));
      if (next === null) break;
      at = next;
      watch?.(optimalityResidual(at));
    }
    if (optimalityResidual(at) <= tolerance) return { at, converged: true };
    best = at;
    // Once z = Tx holds, a smaller μ would only magnify the rounding in the gradient.
    if (at.gap > tolerance) mu = Math.max(mu / 5, leastMu);
  }
  return { at: best, converged: false };
}
