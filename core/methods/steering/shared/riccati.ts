import { type Matrix, congruence, requireCholesky, solveCholesky } from '../../../linalg/index.ts';

export interface RiccatiStep {
  K: Matrix;
  /** A − B K */
  closedLoop: Matrix;
  /** The Cholesky factor of R + B'PB, the price of an input that departs from −K x. */
  priceFactor: Matrix;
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
    P = Q[k].plus(congruence(K.T, R[k])).plus(congruence(closedLoop.T, P));
    steps[k] = { K, closedLoop, priceFactor };
  }
  return steps;
}
