import { congruence, identity, type ComplexVector, type Matrix } from '../../linalg/index.ts';
import { requireShape } from '../system.ts';
import { equationOf, type RiccatiProblem, type RiccatiSolution } from './problem.ts';
import { solveRiccati, type Wording } from './solve.ts';

const ESTIMATION: Wording = {
  unreachable: 'no sensor can see it',
  unweighted: 'the process noise does not excite a mode on the boundary',
  singular: "CPC' + V would be singular",
};

/** u = −Kx minimises the integral (the sum, if dt > 0) of x'Qx + 2x'Su + u'Ru. */
export function lqr(problem: RiccatiProblem & { dt?: number }): RiccatiSolution {
  return solveRiccati(equationOf(problem, (problem.dt ?? 0) > 0));
}

/** The state is driven by Gw, and y = Cx + v. */
export interface KalmanProblem {
  A: Matrix;
  C: Matrix;
  /** I by default. */
  G?: Matrix;
  /** The covariance of w; I by default. */
  W?: Matrix;
  /** The covariance of v. */
  V: Matrix;
  /** The covariance of w with v; zero by default. */
  N?: Matrix;
  /** 0, the default, means continuous time. */
  dt?: number;
}

export interface KalmanFilter {
  /** In discrete time, the predictor gain (APC' + GN)(CPC' + V)⁻¹. */
  L: Matrix;
  /** The covariance of the error; in discrete time, before the measurement. */
  P: Matrix;
  /** The eigenvalues of A − LC, sorted. */
  poles: ComplexVector;
}

/** The steady Kalman filter, as the dual of the regulator. */
export function kalman(problem: KalmanProblem): KalmanFilter {
  const { A, C, G = identity(A.rows), W = identity(G.columns), V, N, dt = 0 } = problem;
  requireShape('C', C, C.rows, A.rows);
  requireShape('G', G, A.rows, G.columns);
  requireShape('W', W, G.columns, G.columns);
  requireShape('V', V, C.rows, C.rows);
  if (N) requireShape('N', N, G.columns, C.rows);
  const dual = { A: A.T, B: C.T, Q: congruence(G, W), R: V, S: N && G.times(N) };
  const { X, K, poles } = solveRiccati(equationOf(dual, dt > 0, 'V'), ESTIMATION);
  return { L: K.T, P: X, poles };
}
