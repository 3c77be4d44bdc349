import { diagonalOf, identity, inverseOrder, largest } from '../construct.ts';
import { balance as balanceReal, scaleSimilar, type Balanced } from '../eigen/balance.ts';
import type { Schur } from '../eigen/schur.ts';
import { eigenvalueOrder, selectValues, sortEigenvalues } from '../eigen/sort.ts';
import type { SymmetricEigen } from '../eigen/symmetric.ts';
import { diagonalise } from '../eigen/tridiagonal.ts';
import type { ComplexMatrix, ComplexVector } from '../matrix.ts';
import { EPSILON, hypot, requireSquare, vectorNorm } from '../norms.ts';
import { scaleColumns, scaleRows } from '../scaling.ts';
import {
  abs,
  adjoint,
  divide,
  fromReal,
  hermitianPart,
  mapParts,
  times,
  transpose,
  unitOf,
} from './arithmetic.ts';
import { hessenberg, schur } from './schur.ts';
import { Sheet } from './sheet.ts';

/** A · vectors = vectors · diag(values) */
export interface Eigen {
  values: ComplexVector;
  vectors: ComplexMatrix;
}

/** The complex counterpart of the real `balance`. */
export function balance(A: ComplexMatrix, floor = 0): Balanced<ComplexMatrix> {
  const { order, scales, blockNorms } = balanceReal(abs(A), floor);
  const matrix = mapParts(A, (part) => scaleSimilar(part.select(order, order), scales));
  return { matrix, order, scales, blockNorms };
}

/** The diagonal of a triangular matrix. */
export function schurEigenvalues(T: ComplexMatrix): ComplexVector {
  return { re: [...diagonalOf(T.re)], im: [...diagonalOf(T.im)] };
}

/** Sorted by real part, then imaginary part. */
export function eigenvalues(A: ComplexMatrix): ComplexVector {
  const { matrix, blockNorms } = balance(A);
  return sortEigenvalues(schurEigenvalues(schur(matrix).T), largest(blockNorms));
}

/** The sorted eigenvalues, and a column of length 1 for each. */
export function eigen(A: ComplexMatrix): Eigen {
  const balanced = balance(A);
  const form = schur(balanced.matrix);
  const values = schurEigenvalues(form.T);
  const order = eigenvalueOrder(values, largest(balanced.blockNorms));
  const vectors = mapParts(eigenvectorsOf(form, balanced), (part) => part.select(null, order));
  return { values: selectValues(values, order), vectors };
}

/** Of the Hermitian part of A, with the values in ascending order. */
export function hermitianEigen(A: ComplexMatrix): SymmetricEigen<ComplexMatrix> {
  requireSquare(A.re);
  const n = A.re.rows;
  const unit = unitOf(A);
  const { Q, H } = hessenberg(hermitianPart(times(A, 1 / unit)));
  const main = diagonalOf(H.re);
  const off = main.map((_, i) => (i + 1 < n ? H.re.get(i + 1, i) : 0));
  const { values, vectors } = diagonalise({ main, off, basis: identity(n) });
  return {
    values: values.map((value) => value * unit),
    vectors: mapParts(Q, (part) => part.times(vectors)),
  };
}

/** Of the Hermitian part of A, in ascending order. */
export function hermitianEigenvalues(A: ComplexMatrix): Float64Array {
  return hermitianEigen(A).values;
}

/** V f(Λ) V*, exactly Hermitian. */
export function hermitianFunction(
  A: ComplexMatrix,
  f: (eigenvalue: number) => number,
): ComplexMatrix {
  const { values, vectors } = hermitianEigen(A);
  const mapped = values.map((value) => f(value));
  const weighted = mapParts(vectors, (part) => scaleColumns(part, mapped));
  return hermitianPart(times(weighted, adjoint(vectors)));
}

/** The eigenvectors of the matrix that was balanced, in the order of the Schur form. */
export function eigenvectorsOf(
  { U, T }: Schur<ComplexMatrix>,
  { order, scales }: Balanced<unknown>,
): ComplexMatrix {
  const vectors = mapParts(times(U, triangularEigenvectors(T)), (part) =>
    scaleRows(part, scales).select(inverseOrder(order), null),
  );
  return normaliseColumns(vectors);
}

/** Back-substitution, in which a gap between equal eigenvalues is widened to their rounding. */
function triangularEigenvectors(T: ComplexMatrix): ComplexMatrix {
  const n = T.re.rows;
  const sheet = new Sheet(2 * n * n);
  sheet.write(0, times(T, 1 / unitOf(T)));
  sheet.write(n * n, fromReal(identity(n)));
  for (let k = 0; k < n; k++) {
    const x = (n + k) * n;
    const value = sheet.get(k * n + k);
    const least = Math.max(EPSILON * sheet.modulus(k * n + k), 1e-150);
    for (let i = k - 1; i >= 0; i--) {
      const gap = { re: value.re - sheet.re[i * n + i], im: value.im - sheet.im[i * n + i] };
      const coupling = sheet.dot(k - i, i * n + i + 1, x + i + 1);
      const { re, im } = divide(
        coupling,
        hypot(gap.re, gap.im) < least ? { re: least, im: 0 } : gap,
      );
      sheet.set(x + i, re, im);
      const size = hypot(re, im);
      if (size > 1e10) sheet.scale(k - i + 1, x + i, { re: 1 / size, im: 0 });
    }
  }
  return transpose(sheet.read(n * n, n, n));
}

/** Gives each column length 1, and turns it so that its largest entry is real and positive. */
function normaliseColumns(V: ComplexMatrix): ComplexMatrix {
  const n = V.re.rows;
  const sheet = new Sheet(n * n);
  sheet.write(0, transpose(V));
  for (let x = 0; x < n * n; x += n) {
    let peak = x;
    for (let i = x; i < x + n; i++) if (sheet.modulus(i) > sheet.modulus(peak)) peak = i;
    sheet.scale(n, x, divide({ re: 1, im: 0 }, sheet.get(peak)));
    sheet.im[peak] = 0;
    const length = hypot(vectorNorm(sheet.re, x, n), vectorNorm(sheet.im, x, n));
    sheet.scale(n, x, { re: 1 / length, im: 0 });
  }
  return transpose(sheet.read(0, n, n));
}
