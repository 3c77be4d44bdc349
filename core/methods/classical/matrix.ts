import * as linalg from '../../linalg/index.ts';
import { defineMethod, matrix, type ValuesOf, type Verdict } from '../declaration/index.ts';
import {
  EIGENVALUE_CHECKS,
  eigenvalueChecks,
  EXPONENTIAL_CHECKS,
  exponentialChecks,
} from './checks/identities.ts';

interface Eigenvalues {
  values: linalg.ComplexVector;
}

interface Exponential {
  E: linalg.Matrix;
}

const fields = { A: matrix(['n', 'n'], 'A real square matrix.') };

export const eig = defineMethod({
  name: 'eig',
  title: 'Eigenvalues',
  summary: 'The eigenvalues of a real matrix, by balancing and the QR iteration.',
  sources: [
    'J. G. F. Francis, The QR transformation, parts 1 and 2, The Computer Journal, 1961–62',
  ],
  example: { A: '[0 1; -4 -0.4]' },
  fields,
  solve({ A }: ValuesOf<typeof fields>): Eigenvalues & Verdict {
    const values = linalg.eigenvalues(A);
    return { values, checks: eigenvalueChecks(A, values) };
  },
  results: { values: 'The eigenvalues, by real part and then imaginary part.' },
  headline: ['values'],
  checks: EIGENVALUE_CHECKS,
});

export const expm = defineMethod({
  name: 'expm',
  title: 'Matrix exponential',
  summary: 'Computes $e^A$ by balancing, scaling and squaring.',
  sources: [
    'A. H. Al-Mohy and N. J. Higham, A new scaling and squaring algorithm for the matrix exponential, SIAM Journal on Matrix Analysis and Applications, 2009',
  ],
  example: { A: '[0 -2; 2 0]' },
  fields,
  solve({ A }: ValuesOf<typeof fields>): Exponential & Verdict {
    const E = linalg.expm(A);
    return { E, checks: exponentialChecks(A, E) };
  },
  results: { E: 'The exponential.' },
  headline: ['E'],
  checks: EXPONENTIAL_CHECKS,
});
