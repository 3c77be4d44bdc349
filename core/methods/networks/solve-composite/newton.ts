import { frobeniusNorm, solveCholesky } from '../../../linalg/index.ts';
import {
  type Ending,
  type PrimalDual,
  type Stopping,
  backtrack,
  distance,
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
    let stride = 1;
    for (let step = 0; step < STEPS && frobeniusNorm(at.gradient) > goal; step++) {
      const P = jacobianOf(task, T.apply(at.x).plus(y, mu), mu);
      const M = hessian(at.x).plus(T.adjoint(complementTimes(P, T.matrix)), 1 / mu);
      const direction = solveCholesky(regularisedCholesky(M), at.gradient).times(-1);
      const next = backtrack(L, at, direction, stride);
      if (next === null) break;
      // Among the kinks one short step tends to follow another, so the search starts near the last.
      stride = Math.min(1, (8 * distance(next.x, at.x)) / frobeniusNorm(direction)) || 1;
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
