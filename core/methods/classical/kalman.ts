import * as control from '../../control/index.ts';
import { congruence, zeros } from '../../linalg/index.ts';
import {
  common,
  defineMethod,
  matrix,
  requireDefinite,
  symmetric,
  type ValuesOf,
  type Verdict,
} from '../declaration/index.ts';
import { RICCATI_CHECKS, riccatiChecks } from './checks/equations.ts';
import { RICCATI_SOURCES } from './riccati.ts';

const fields = {
  A: common.A,
  C: matrix(['p', 'n'], 'What the sensors measure.'),
  G: common.G,
  W: common.W,
  V: symmetric('p', 'semidefinite', 'The sensor noise covariance; definite in continuous time.'),
  dt: common.dt,
};

export const kalman = defineMethod({
  name: 'kalman',
  title: 'Steady Kalman filter',
  summary:
    'Finds the observer gain with the least steady error covariance $P$: $L = PC^TV^{-1}$, or in discrete time the predictor gain $L = APC^T(CPC^T + V)^{-1}$.',
  sources: RICCATI_SOURCES,
  example: { A: '[0 1; 0 0]', C: '[1 0]', G: '[0; 1]', W: '4', V: '0.25' },
  plant: { time: 'either', actuation: null, measurement: 'C', feedthrough: null },
  fields,
  solve(problem: ValuesOf<typeof fields>): control.KalmanFilter & Verdict {
    const { A, C, G, W, V, dt } = problem;
    if (dt === 0) requireDefinite(V, 'definite', 'V');
    const { L, P, poles } = control.kalman(problem);
    const dual = { A: A.T, B: C.T, Q: congruence(G, W), R: V, S: zeros(A.rows, C.rows) };
    return { L, P, poles, checks: riccatiChecks(dual, { X: P, K: L.T }, dt > 0) };
  },
  results: {
    L: 'The observer gain.',
    P: 'The covariance of the error; in discrete time, before the measurement.',
    poles: 'The eigenvalues of A - L C.',
  },
  headline: ['L', 'poles'],
  checks: RICCATI_CHECKS,
});
