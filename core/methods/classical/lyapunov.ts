import * as control from '../../control/index.ts';
import { isSymmetric, type Matrix } from '../../linalg/index.ts';
import { common, defineMethod, matrix, type ValuesOf, type Verdict } from '../declaration/index.ts';
import { LYAPUNOV_CHECKS, lyapunovChecks } from './checks/equations.ts';

/** A Q that is symmetric to this is meant to be, as when it is a product of matrices. */
const ASYMMETRY = 1e-12;

interface Solution {
  X: Matrix;
}

const fields = {
  A: common.A,
  Q: matrix(['n', 'n'], 'The constant term. If it is symmetric, so is X.').convert((Q) =>
    isSymmetric(Q, ASYMMETRY) ? Q.symmetrised() : Q,
  ),
};

const notes = [
  'A need not be stable. If it is, and Q is the covariance of a white noise that drives the state, X is the steady covariance of the state.',
];

export const lyap = defineMethod({
  name: 'lyap',
  title: 'Continuous Lyapunov equation',
  summary: 'Solves $AX + XA^T + Q = 0$. It is infeasible if two eigenvalues of $A$ sum to zero.',
  sources: [
    'R. H. Bartels and G. W. Stewart, Solution of the matrix equation AX + XB = C, Communications of the ACM, 1972',
  ],
  notes,
  example: { A: '[0 1; -4 -0.4]', Q: '[0 0; 0 1]' },
  fields,
  solve({ A, Q }: ValuesOf<typeof fields>): Solution & Verdict {
    const X = control.lyap(A, Q);
    return { X, checks: lyapunovChecks(A, Q, X, false) };
  },
  results: { X: 'The solution.' },
  headline: ['X'],
  checks: LYAPUNOV_CHECKS,
});

export const dlyap = defineMethod({
  name: 'dlyap',
  title: 'Discrete Lyapunov equation',
  summary:
    'Solves $AXA^T - X + Q = 0$. It is infeasible if two eigenvalues of $A$ have a product of 1.',
  sources: [
    'A. Y. Barraud, A numerical algorithm to solve AᵀXA − X = Q, IEEE Transactions on Automatic Control, 1977',
  ],
  notes,
  example: { A: '[1.2 -0.5; 1 0]', Q: '[1 0; 0 0]' },
  fields,
  solve({ A, Q }: ValuesOf<typeof fields>): Solution & Verdict {
    const X = control.dlyap(A, Q);
    return { X, checks: lyapunovChecks(A, Q, X, true) };
  },
  results: { X: 'The solution.' },
  headline: ['X'],
  checks: LYAPUNOV_CHECKS,
});
