import {
  type Matrix,
  congruence,
  requireCholesky,
  solveCholesky,
  sum,
} from '../../../linalg/index.ts';
import type { System } from './problem.ts';

export interface RiccatiStep {
  K: Matrix;
  /** A − B K */
  closedLoop: Matrix;
  /** The Cholesky factor of R + B'PB, the price of an input that departs from −K x. */
  priceFactor: Matrix;
  /** The cost to go from this step is x'P x, and from the next x'nextP x. */
  P: Matrix;
  nextP: Matrix;
}

/**
 * The finite-horizon regulator: K = (R + B'PB)⁻¹B'PA, P ← Q + K'RK + (A − BK)'P(A − BK), back from
 * the terminal weight. This form keeps P semidefinite. It overflows only where the cost does.
 */
export function regulator(
  { A, B, Q, R }: Record<'A' | 'B' | 'Q' | 'R', readonly Matrix[]>,
  terminalWeight: Matrix,
): RiccatiStep[] {
  const steps = new Array<RiccatiStep>(A.length);
  let P = terminalWeight;
  for (let k = A.length - 1; k >= 0; k--) {
    const BtP = B[k].T.times(P);
    const priceFactor = requireCholesky(R[k].plus(BtP.times(B[k])));
    const K = solveCholesky(priceFactor, BtP.times(A[k]));
    const closedLoop = A[k].minus(B[k].times(K));
    const nextP = P;
    P = Q[k].plus(congruence(K.T, R[k])).plus(congruence(closedLoop.T, P));
    steps[k] = { K, closedLoop, priceFactor, P, nextP };
  }
  return steps;
}

/** The regulator's expected cost about the mean, which no other feedback beats. */
export function leastCost({ Sigma0, noise }: System, steps: readonly RiccatiStep[]): number {
  return steps[0].P.inner(Sigma0) + sum(steps.map(({ nextP }, k) => nextP.inner(noise[k])));
}
