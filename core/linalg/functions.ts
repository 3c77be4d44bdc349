import { fromReal } from './complex/arithmetic.ts';
import { applyToSchur, triangularLogarithm, triangularRoot } from './complex/functions.ts';
import { fromRealSchur } from './complex/schur.ts';
import { balance } from './eigen/balance.ts';
import { schur, schurEigenvalues } from './eigen/schur.ts';
import type { ComplexMatrix, Matrix } from './matrix.ts';

/**
 * The principal square root, whose imaginary part is exactly zero unless A has a negative
 * eigenvalue. Throws a `NumericalError` if A has none.
 */
export function sqrtm(A: Matrix): ComplexMatrix {
  return principalValue(triangularRoot, A);
}

/** The principal logarithm, real in the same cases. Throws a `NumericalError` if A is singular. */
export function logm(A: Matrix): ComplexMatrix {
  return principalValue(triangularLogarithm, A);
}

function principalValue(f: (T: ComplexMatrix) => ComplexMatrix, A: Matrix): ComplexMatrix {
  const balanced = balance(A);
  const form = schur(balanced.matrix);
  const { re, im } = schurEigenvalues(form.T);
  const value = applyToSchur(f, fromRealSchur(form), balanced);
  const meetsBranchCut = re.some((real, i) => real < 0 && im[i] === 0);
  return meetsBranchCut ? value : fromReal(value.re);
}
