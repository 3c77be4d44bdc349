import * as control from '../../control/index.ts';
import { LU, type Matrix } from '../../linalg/index.ts';
import {
  common,
  defineMethod,
  matrix,
  symmetric,
  ZERO,
  type ValuesOf,
  type Verdict,
} from '../declaration/index.ts';
import { RICCATI_CHECKS, riccatiChecks } from './checks/equations.ts';

export const RICCATI_SOURCES = [
  'W. F. Arnold and A. J. Laub, Generalized eigenproblem algorithms and software for algebraic Riccati equations, Proceedings of the IEEE, 1984',
];

export const crossWeight = matrix(['n', 'm'], 'The weight between states and inputs.').default(
  ZERO,
);

const singularity = (M: Matrix): string | undefined =>
  new LU(M).isSingular ? 'it is singular' : undefined;

const fields = {
  A: common.A,
  B: common.B,
  Q: symmetric('n', 'any', 'The weight on the states, which may be indefinite.'),
  R: symmetric('m', 'any', 'The weight on the inputs, which may be indefinite.'),
  S: crossWeight,
  E: matrix(['n', 'n'], 'The descriptor matrix.').rule('invertible', singularity).optional('I'),
};

const shared = {
  sources: RICCATI_SOURCES,
  results: {
    X: 'The stabilising solution.',
    K: 'The gain, for u = -K x.',
    poles: 'The eigenvalues of A - B K, or of its pair with E.',
  },
  headline: ['X', 'K'],
  checks: RICCATI_CHECKS,
} as const;

export const care = defineMethod({
  name: 'care',
  title: 'Continuous Riccati equation',
  summary:
    'Finds the stabilising solution of $A^TXE + E^TXA - (E^TXB + S)K + Q = 0$, where $K = R^{-1}(B^TXE + S^T)$.',
  example: { A: '[0 1; 0 0]', B: '[0; 1]', Q: 'eye(2)', R: '1' },
  fields: { ...fields, R: fields.R.rule('invertible', singularity) },
  solve(problem: ValuesOf<typeof fields>): control.RiccatiSolution & Verdict {
    const solution = control.care(problem);
    return { ...solution, checks: riccatiChecks(problem, solution, false) };
  },
  ...shared,
});

export const dare = defineMethod({
  name: 'dare',
  title: 'Discrete Riccati equation',
  summary:
    'Finds the stabilising solution of $A^TXA - E^TXE - (A^TXB + S)K + Q = 0$, where $K = (R + B^TXB)^{-1}(B^TXA + S^T)$. $A$ and $R$ may be singular.',
  example: { A: '[1 0.1; 0 1]', B: '[0.005; 0.1]', Q: 'eye(2)', R: '1' },
  fields,
  solve(problem: ValuesOf<typeof fields>): control.RiccatiSolution & Verdict {
    const solution = control.dare(problem);
    return { ...solution, checks: riccatiChecks(problem, solution, true) };
  },
  ...shared,
});
