import {
  type ComplexMatrix,
  type ComplexVector,
  EPSILON,
  type Eigen,
  type Matrix,
  NumericalError,
  cholesky,
  complex,
  eigen,
  eigenvalueOrder,
  eigenvalues,
  generalisedEigenvalues,
  generalisedSymmetricEigen,
  largest,
  moduli,
  range,
  scaleColumns,
  selectValues,
  symmetricEigen,
  symmetricEigenvalues,
  vectorNorm,
} from '../../../linalg/index.ts';
import type { Call, Returned } from '../../builtin.ts';
import { complexDivide } from '../../operations/index.ts';
import {
  type NumericArray,
  fromComplexMatrix,
  fromComplexVector,
  sameDims,
  showDims,
  toComplexMatrix,
  toMatrix,
} from '../../values/index.ts';
import { readFlags } from '../arguments.ts';
import { diagonalMatrix } from '../arrays/matrices.ts';
import { define } from '../declare.ts';
import { either, lifted, mirrors, readFiniteSquare } from './operand.ts';

function realValues(values: Float64Array): ComplexVector {
  return { re: Array.from(values), im: Array.from(values, () => 0) };
}

export function eigenvaluesOf(A: NumericArray): ComplexVector {
  if (!mirrors(A, true)) return either(A, eigenvalues, complex.eigenvalues);
  return realValues(either(A, symmetricEigenvalues, complex.hermitianEigenvalues));
}

function eigenOf(A: NumericArray): Eigen {
  if (!mirrors(A, true)) return either(A, eigen, complex.eigen);
  const { values, vectors } = either(A, symmetricEigen, complex.hermitianEigen);
  return { values: realValues(values), vectors: lifted(vectors) };
}

/** Shifts, in units of ‖A‖ / ‖B‖, that are unlikely to be eigenvalues. */
const SHIFTS = [0.3819, -0.7071, 1.4427, -2.3026];

/**
 * A v = λ B v, from the eigenvalues 1 / (λ − σ) of (A − σB)⁻¹B, with the shift σ that gives the
 * smallest such matrix. Eigenvalues far from σ in size lose digits, and it fails if det(A − λB) is
 * zero for every λ.
 */
function shiftedEigen(A: ComplexMatrix, B: ComplexMatrix): Eigen {
  const unit = complex.frobeniusNorm(A) / complex.frobeniusNorm(B);
  const candidates = SHIFTS.flatMap((shift) => {
    const sigma = shift * (unit > 0 && unit < Infinity ? unit : 1);
    const factors = new complex.LU(complex.plus(A, B, -sigma));
    if (factors.isSingular) return [];
    const M = factors.solve(B);
    return [{ sigma, M, size: complex.frobeniusNorm(M) }];
  });
  const best = candidates.sort((a, b) => a.size - b.size).at(0);
  if (!best) throw new NumericalError('A - λB is singular for every λ, so it has no eigenvectors.');

  const { values, vectors } = eigenOf(fromComplexMatrix(best.M));
  const lambdas = moduli(values).map((size, k) => {
    if (size <= 8 * A.re.rows * EPSILON * best.size) return [Infinity, 0];
    const [re, im] = complexDivide(1, 0, values.re[k], values.im[k]);
    return [best.sigma + re, im];
  });
  const found = { re: lambdas.map(([re]) => re), im: lambdas.map(([, im]) => im) };
  const order = eigenvalueOrder(found, largest(moduli(found).filter(Number.isFinite)));
  return {
    values: selectValues(found, order),
    vectors: complex.mapParts(vectors, (part) => part.select(null, order)),
  };
}

function pencilEigen(A: NumericArray, B: NumericArray, wantVectors: boolean): Eigen {
  const isReal = !A.im && !B.im;
  if (isReal && mirrors(A, false) && mirrors(B, false) && cholesky(toMatrix(B))) {
    const { values, vectors } = generalisedSymmetricEigen(toMatrix(A), toMatrix(B));
    return { values: realValues(values), vectors: lifted(vectors) };
  }
  if (!isReal || wantVectors) return shiftedEigen(toComplexMatrix(A), toComplexMatrix(B));
  return { values: generalisedEigenvalues(toMatrix(A), toMatrix(B)), vectors: complex.identity(0) };
}

/** The W of unit columns with W* A = D W* B, from the inverse of B V. */
function leftVectors({ values, vectors }: Eigen, A: NumericArray, B?: NumericArray): ComplexMatrix {
  let images = vectors;
  if (B) {
    // B v is zero for an infinite eigenvalue, and A v serves in its place.
    const [Av, Bv] = [A, B].map((M) => complex.times(toComplexMatrix(M), vectors));
    const pick = (part: 're' | 'im'): Matrix =>
      Bv[part].map((entry, i, j) => (Number.isFinite(values.re[j]) ? entry : Av[part].get(i, j)));
    images = { re: pick('re'), im: pick('im') };
  }
  const W = complex.adjoint(complex.inverse(images));
  const sizes = complex.abs(W);
  const scales = range(sizes.columns).map((j) => 1 / vectorNorm(sizes.getColumn(j)));
  return complex.mapParts(W, (part) => scaleColumns(part, scales));
}

function run(call: Call): Returned {
  const { flags, count } = readFlags(call, 1, [
    'vector',
    'matrix',
    'balance',
    'nobalance',
    'chol',
    'qz',
  ]);
  const A = readFiniteSquare(call, 0);
  const B = count > 1 ? readFiniteSquare(call, 1) : undefined;
  if (B && !sameDims(A.dims, B.dims)) {
    throw call.error(`B must be ${showDims(A.dims)} like A, but it is ${showDims(B.dims)}.`, 1);
  }
  if (A.re.length === 0) return [A, A, A];
  if (call.nargout < 2) {
    const values = fromComplexVector(B ? pencilEigen(A, B, false).values : eigenvaluesOf(A));
    return flags.has('matrix') ? diagonalMatrix(values) : values;
  }
  const found = B ? pencilEigen(A, B, true) : eigenOf(A);
  const values = fromComplexVector(found.values);
  const D = flags.has('vector') ? values : diagonalMatrix(values);
  return call.nargout > 2 ? [found.vectors, D, leftVectors(found, A, B)] : [found.vectors, D];
}

export const eig = define(
  "e = eig(A) | [V, D, W] = eig(A) | eig(A, B) | eig(A, B, 'vector')",
  'Eigenvalues, by real part and then imaginary part, with `A*V = B*V*D` and left eigenvectors W.',
  run,
);
