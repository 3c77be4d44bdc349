import {
  type Matrix,
  congruence,
  solvePositiveDefinite,
  symmetricProduct,
  zeros,
} from '../../../linalg/index.ts';
import { mapSteps } from './problem.ts';

/**
 * The Gramians W_{k+1} = A W_k A' + B R⁻¹B' at steps 0 to N: a'W a is the square of how far a unit
 * of effort can move a'x. With an unstable plant they grow, and may overflow.
 */
export function reachByStep({ A, B, R }: Record<'A' | 'B' | 'R', readonly Matrix[]>): Matrix[] {
  const pushes = mapSteps([B, R], (Bk, Rk) =>
    symmetricProduct(Bk, solvePositiveDefinite(Rk, Bk.T).T),
  );
  const W = [zeros(A[0].rows)];
  pushes.forEach((push, k) => W.push(congruence(A[k], W[k]).plus(push)));
  return W;
}

/** The Gramian of the first steps in which the inputs act, before a plant's growth can swamp it. */
export function shortReach(reach: readonly Matrix[]): Matrix {
  const first = reach.findIndex((W) => W.trace() > 0);
  return reach[Math.min(first + reach[0].rows, reach.length - 1)];
}
