import * as control from '../../control/index.ts';
import { blocks, maxAbs } from '../../linalg/index.ts';
import {
  common,
  defineMethod,
  requireDefinite,
  symmetric,
  type ValuesOf,
  type Verdict,
} from '../declaration/index.ts';
import { RICCATI_CHECKS, riccatiChecks } from './checks/equations.ts';
import { crossWeight, RICCATI_SOURCES } from './riccati.ts';

const fields = {
  A: common.A,
  B: common.B,
  Q: common.Q,
  R: symmetric('m', 'semidefinite', 'The weight on the inputs; definite in continuous time.'),
  S: crossWeight,
  dt: common.dt,
};

export const lqr = defineMethod({
  name: 'lqr',
  title: 'Linear-quadratic regulator',
  summary:
    'Finds the stabilising feedback $u = -Kx$ that minimises the integral of $x^TQx + 2x^TSu + u^TRu$, or its sum in discrete time.',
  sources: RICCATI_SOURCES,
  example: { A: '[0 1; 0 0]', B: '[0; 1]', Q: 'eye(2)', R: '1' },
  plant: { time: 'either' },
  fields,
  solve(problem: ValuesOf<typeof fields>): control.RiccatiSolution & Verdict {
    const { Q, R, S, dt } = problem;
    if (dt === 0) requireDefinite(R, 'definite', 'R');
    if (maxAbs(S) > 0) {
      const cost = blocks([
        [Q, S],
        [S.T, R],
      ]);
      requireDefinite(cost, 'semidefinite', "[Q S; S' R]");
    }
    const { K, X, poles } = control.lqr(problem);
    return { K, X, poles, checks: riccatiChecks(problem, { X, K }, dt > 0) };
  },
  results: {
    K: 'The gain, for u = -K x.',
    X: "The least cost from a state x is x' X x.",
    poles: 'The eigenvalues of A - B K.',
  },
  headline: ['K', 'poles'],
  checks: RICCATI_CHECKS,
});
