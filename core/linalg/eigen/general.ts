import { eigenvectorsOf, type Eigen } from '../complex/eigen.ts';
import { fromRealSchur } from '../complex/schur.ts';
import { largest } from '../construct.ts';
import type { ComplexMatrix, ComplexVector, Matrix } from '../matrix.ts';
import { requireFinite } from '../norms.ts';
import { unitOf } from '../scaling.ts';
import { balance, balancingScales, scaleSimilar } from './balance.ts';
import { qz, qzEigenvalues } from './qz.ts';
import { schur, schurEigenvalues, unsortedEigenvalues } from './schur.ts';
import { eigenvalueOrder, moduli, selectValues, sortEigenvalues } from './sort.ts';

/** Sorted by real part, then imaginary part. The matrix is balanced first, so units do not matter. */
export function eigenvalues(A: Matrix): ComplexVector {
  const { matrix, blockNorms } = balance(A);
  return sortEigenvalues(unsortedEigenvalues(matrix), largest(blockNorms));
}

/**
 * The sorted eigenvalues, and a column of length 1 for each. Real values have real vectors, and
 * conjugate values conjugate ones. A defective matrix gives columns that are nearly parallel.
 */
export function eigen(A: Matrix): Eigen {
  const balanced = balance(A);
  const form = schur(balanced.matrix);
  const values = schurEigenvalues(form.T);
  const { re, im } = eigenvectorsOf(fromRealSchur(form), balanced);
  const order = eigenvalueOrder(values, largest(balanced.blockNorms));
  const source = order.map((j) => (values.im[j] < 0 ? j - 1 : j));
  const signs = order.map((j) => Math.sign(values.im[j]));
  const vectors: ComplexMatrix = {
    re: re.select(null, source),
    im: im.select(null, source).map((value, _, j) => value * signs[j] + 0),
  };
  return { values: selectValues(values, order), vectors };
}

/** The λ with det(A − λB) = 0, sorted. A singular B gives values of Infinity, which come last. */
export function generalisedEigenvalues(A: Matrix, B: Matrix): ComplexVector {
  requireFinite(A, B);
  const [unitA, unitB] = [unitOf(A), unitOf(B)];
  const sizes = A.times(1 / unitA).map(Math.abs);
  const scales = balancingScales(
    sizes.plus(B.map((value, i, j) => (i === j ? 0 : Math.abs(value) / unitB))),
  );
  const bases = { left: false, right: false };
  const form = qz(scaleSimilar(A, scales), scaleSimilar(B, scales), bases);
  return sortEigenvalues(qzEigenvalues(form));
}

/** The largest real part of an eigenvalue. */
export function spectralAbscissa(A: Matrix): number {
  return largest(eigenvalues(A).re);
}

/** The largest modulus of an eigenvalue. */
export function spectralRadius(A: Matrix): number {
  return Math.max(0, largest(moduli(eigenvalues(A))));
}
