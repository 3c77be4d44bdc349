import {
  type ComplexMatrix,
  LU,
  type Matrix,
  beside,
  cholesky,
  complex,
  inverseOrder,
  orthogonalComplement,
  qr,
  svd,
  tabulate,
  zeros,
} from '../../../linalg/index.ts';
import type { Call, Returned } from '../../builtin.ts';
import { unary } from '../../operations/index.ts';
import {
  type ValueLike,
  type NumericArray,
  columnVector,
  fromComplexMatrix,
  isNumeric,
  requireRoom,
  rowVector,
  toArray,
} from '../../values/index.ts';
import { readFlags } from '../arguments.ts';
import { define } from '../declare.ts';
import { arrange, oneBased } from '../slices.ts';
import { echelonNullSpace } from './echelon.ts';
import { rankOf, readTolerance, singularValuesOf } from './measures.ts';
import {
  blockOf,
  either,
  lifted,
  permutationMatrix,
  readFinite,
  readFiniteSquare,
} from './operand.ts';

/** Orthonormal columns that complete those of Q to a basis. */
function complement(Q: ComplexMatrix): ComplexMatrix {
  requireRoom([Q.re.rows, Q.re.rows]);
  return lifted(either(fromComplexMatrix(Q), orthogonalComplement, complex.orthogonalComplement));
}

function completed(Q: ComplexMatrix): ComplexMatrix {
  const rest = complement(Q);
  return { re: beside([Q.re, rest.re]), im: beside([Q.im, rest.im]) };
}

/** The older way to ask for the economy size: a second argument of 0. */
function hasZeroFlag(call: Call): boolean {
  if (!isNumeric(call.args.at(1))) return false;
  if (call.array(1).re.length === 1 && call.number(1) === 0) return true;
  throw call.error(`After the matrix, ${call.name} takes 0 or 'econ', for the economy size.`, 1);
}

function decompose(call: Call): Returned {
  const A = readFinite(call, 0);
  const { flags } = readFlags(call, 1, ['econ', 'vector', 'matrix']);
  const [m, n] = A.dims;
  const thin = (hasZeroFlag(call) && m > n) || flags.has('econ');
  const asMatrix = call.nargout < 2 ? flags.has('matrix') : !flags.has('vector');
  const shaped = (values: Float64Array): ValueLike => {
    if (!asMatrix) return columnVector(values);
    const [rows, columns] = thin ? [values.length, values.length] : [m, n];
    return tabulate(rows, columns, (i, j) => (i === j ? values[i] : 0));
  };
  if (call.nargout < 2) return shaped(singularValuesOf(A));
  const { U, values, V } = either(A, svd, complex.svd);

  const [left, right] = [U, V].map((basis) => (thin ? lifted(basis) : completed(lifted(basis))));
  return [left, shaped(values), right];
}

/** Orthonormal bases of the column space and of the row space. */
function spaces(A: NumericArray, tolerance?: number): [ComplexMatrix, ComplexMatrix] {
  const { U, values, V } = either(A, svd, complex.svd);
  const rank = rankOf(A, values, tolerance);
  return [blockOf(U, A.dims[0], rank), blockOf(V, A.dims[1], rank)];
}

function nullSpace(call: Call): Returned {
  const A = readFinite(call, 0);
  const { flags } = readFlags(call, 1, ['r', 'rational']);
  if (flags.size === 0) return complement(spaces(A, readTolerance(call))[1]);
  return echelonNullSpace(call.matrix(0));
}

function orthogonalise(call: Call): Returned {
  const A = readFinite(call, 0);
  const { flags } = readFlags(call, 1, ['econ', 'vector', 'matrix']);
  const options = { thin: hasZeroFlag(call) || flags.has('econ'), pivot: call.nargout > 2 };
  if (!options.thin) requireRoom([A.dims[0], A.dims[0]]);
  const { Q, R, order } = either(
    A,
    (M) => qr(M, options),
    (M) => complex.qr(M, options),
  );
  if (call.nargout < 3) return call.nargout < 2 ? R : [Q, R];
  const asVector = flags.has('vector') || hasZeroFlag(call);
  return [Q, R, asVector ? oneBased(rowVector(order)) : permutationMatrix(order).T];
}

function eliminate(call: Call): Returned {
  const asVector = readFlags(call, 1, ['vector', 'matrix']).flags.has('vector');
  const A = readFinite(call, 0);
  const [m, n] = A.dims;
  const [size, steps] = [Math.max(m, n), Math.min(m, n)];
  // Rows and columns of zeros make it square, and never supply a pivot.
  const square = arrange(A, size, size, (i, j) => (i < m && j < n ? i + j * m : -1));
  const options = { equilibrate: false };
  const factors = either(
    square,
    (M) => new LU(M, options),
    (M) => new complex.LU(M, options),
  );
  const order = factors.order.slice(0, m);
  const [L, U] = [blockOf(factors.L, m, steps), blockOf(factors.U, steps, n)];
  if (call.nargout < 2) {
    const packed = (part: 're' | 'im'): Matrix =>
      tabulate(m, n, (i, j) => (j < i ? L : U)[part].get(i, j));
    return { re: packed('re'), im: packed('im') };
  }
  if (call.nargout === 2)
    return [complex.mapParts(L, (part) => part.select(inverseOrder(order), null)), U];

  return [L, U, asVector ? oneBased(rowVector(order)) : permutationMatrix(order)];
}

/** The Cholesky factor of the leading block of A, from its lower triangle alone. */
function leadingFactor(A: NumericArray, size: number): ComplexMatrix | null {
  const triangle = arrange(A, size, size, (i, j) => (i >= j ? i + j * A.dims[0] : -1));
  const L = either(triangle, cholesky, (M) => {
    const strict = complex.mapParts(M, (part) => part.map((entry, i, j) => (i > j ? entry : 0)));
    return complex.cholesky(complex.plus(M, complex.adjoint(strict)));
  });
  return L && lifted(L);
}

function factorDefinite(call: Call): Returned {
  const given = readFiniteSquare(call, 0);
  const lower = readFlags(call, 1, ['lower', 'upper']).flags.has('lower');
  const A = lower ? given : toArray(unary("'", given));
  const oriented = (L: ComplexMatrix): ComplexMatrix => (lower ? L : complex.adjoint(L));
  const whole = leadingFactor(A, A.dims[0]);
  if (whole) return [oriented(whole), 0];
  if (call.nargout < 2)
    throw call.error('chol needs a positive definite matrix, and this one is not.', 0);

  let [L, failing] = [lifted(zeros(0)), A.dims[0]];
  while (failing - L.re.rows > 1) {
    const middle = (L.re.rows + failing) >> 1;
    const factor = leadingFactor(A, middle);
    if (factor) L = factor;
    else failing = middle;
  }
  return [oriented(L), failing];
}

export const factorisations = [
  define(
    "s = svd(A) | [U, S, V] = svd(A) | [U, S, V] = svd(A, 'econ', 'vector')",
    "The singular values, or `A = U*S*V'`.",
    decompose,
  ),
  define(
    "[Q, R] = qr(A) | [Q, R, P] = qr(A) | qr(A, 'econ', 'vector')",
    '`A*P = Q*R`, with Q orthogonal and R triangular.',
    orthogonalise,
  ),
  define(
    "[L, U, P] = lu(A) | [L, U, p] = lu(A, 'vector')",
    '`P*A = L*U`, by Gaussian elimination.',
    eliminate,
  ),
  define(
    "R = chol(A) | [R, p] = chol(A) | L = chol(A, 'lower')",
    "`A = R'*R`. With two outputs, p is 0 only if A is positive definite.",
    factorDefinite,
  ),
  define(
    "null(A) | null(A, tolerance) | null(A, 'r')",
    "An orthonormal basis of the null space or, with 'r', the basis read from rref(A).",
    nullSpace,
  ),
  define(
    'orth(A) | orth(A, tolerance)',
    'An orthonormal basis of the column space.',
    (call) => spaces(readFinite(call, 0), readTolerance(call))[0],
  ),
  define('subspace(A, B)', 'The angle between two column spaces.', (call) => {
    const [small, large] = [0, 1]
      .map((key) => spaces(readFinite(call, key))[0])
      .sort((a, b) => a.re.columns - b.re.columns);
    const outside = complex.minus(
      small,
      complex.times(large, complex.times(complex.adjoint(large), small)),
    );
    return Math.asin(Math.min(singularValuesOf(fromComplexMatrix(outside)).at(0) ?? 0, 1));
  }),
];
