// Norms, ranks, determinants and inverses.
import {
  EPSILON,
  LU,
  NumericalError,
  complex,
  identity,
  largest,
  pseudoInverse,
  singularValues,
  smallest,
  vectorNorm,
} from '../../../linalg/index.ts';
import type { Call } from '../../builtin.ts';
import { transpose } from '../../operations/index.ts';
import {
  type NumericArray,
  allocate,
  complexScalar,
  isText,
  isVectorDims,
  realArray,
  toArray,
  toValue,
} from '../../values/index.ts';
import { readOptional, readWord, toAxis, toPlane, toSquare } from '../arguments.ts';
import { diagonalEntries } from '../arrays/matrices.ts';
import { define } from '../declare.ts';
import { defaultAxis, magnitudes } from '../slices.ts';
import { reduce, total } from '../statistics/reduction.ts';
import { either, isFiniteArray, readFinite } from './operand.ts';

export function singularValuesOf(A: NumericArray): Float64Array {
  return A.re.length === 0 ? A.re : either(A, singularValues, complex.singularValues);
}

function normOfSizes(sizes: Float64Array, p: number): number {
  if (p === 2) return vectorNorm(sizes);
  if (p === 1 || sizes.length === 0) return total(sizes);
  if (p === 0) return total(sizes.map(Math.sign));
  const scale = p > 0 ? largest(sizes) : smallest(sizes);
  if (!Number.isFinite(p) || !(scale > 0 && scale < Infinity)) return scale;
  return scale * total(sizes.map((size) => (size / scale) ** p)) ** (1 / p);
}

type Order = number | 'fro';

function readOrder(call: Call): Order {
  if (!call.has(1)) return 2;
  if (!isText(call.args[1])) return call.number(1);
  const word = readWord(call, 1, ['fro', 'inf', '-inf']);
  return word === 'fro' ? word : Number(word.replace('inf', 'Infinity'));
}

function matrixNorm(call: Call, A: NumericArray, p: Order): number {
  if (p === 'fro') return vectorNorm(magnitudes(A));
  if (isVectorDims(A.dims) || A.re.length === 0) return normOfSizes(magnitudes(A), p);
  if (p === 2) return isFiniteArray(A) ? singularValuesOf(A)[0] : largest(magnitudes(A));
  if (p !== 1 && p !== Infinity)
    throw call.error(`The norm of a matrix is 1, 2, Inf or 'fro', not ${p}.`, 1);
  return largest(
    reduce({ x: p === 1 ? A : transpose(A), axis: 0 }, (slice) => total(magnitudes(slice))).re,
  );
}

function factored(A: NumericArray): LU | complex.LU {
  return either(
    A,
    (M) => new LU(M),
    (M) => new complex.LU(M),
  );
}

/** All Inf where a pivot is exactly zero. */
function invert(A: NumericArray): { inverse: NumericArray; isSingular: boolean } {
  const filled = (value: number): NumericArray => realArray(A.dims, allocate(A.dims).fill(value));
  if (!isFiniteArray(A))
    return { inverse: filled(A.re.length === 1 && !A.im ? 1 / A.re[0] : NaN), isSingular: false };
  const factors = factored(A);
  try {
    const n = A.dims[0];
    const inverse =
      factors instanceof LU ? factors.solve(identity(n)) : factors.solve(complex.identity(n));
    return { inverse: toArray(toValue(inverse)), isSingular: factors.isSingular };
  } catch (error) {
    if (!(error instanceof NumericalError)) throw error;
    return { inverse: filled(Infinity), isSingular: true };
  }
}

function condition(call: Call, p: Order): number {
  const A = call.read(0, p === 2 ? toPlane : toSquare);
  if (A.re.length === 0) return 0;
  if (!isFiniteArray(A)) return A.re.some(Number.isNaN) ? NaN : Infinity;
  if (p !== 2) return (matrixNorm(call, A, p) || 1) * matrixNorm(call, invert(A).inverse, p);
  const values = singularValuesOf(A);
  return (values[0] || 1) / values[values.length - 1];
}

export function rankOf(A: NumericArray, values: Float64Array, tolerance?: number): number {
  const floor = tolerance ?? largest(A.dims) * EPSILON * values[0];
  return values.filter((value) => value > floor).length;
}

export function readTolerance(call: Call): number | undefined {
  return call.has(1) ? call.number(1) : undefined;
}

export const measures = [
  define(
    "norm(A) | norm(A, p) | norm(A, 'fro')",
    'The norm of a vector or matrix: by default the 2-norm.',
    (call) => {
      const p = readOrder(call);
      return matrixNorm(call, p === 'fro' ? call.array(0) : call.read(0, toPlane), p);
    },
  ),
  define('vecnorm(A) | vecnorm(A, p) | vecnorm(A, p, dim)', 'The norm of each column.', (call) => {
    const x = call.array(0);
    const p = call.has(1) ? call.number(1) : 2;
    const axis = readOptional(call, 2, toAxis) ?? defaultAxis(x.dims);
    return reduce({ x, axis }, (slice) => normOfSizes(magnitudes(slice), p));
  }),
  define('trace(A)', 'The sum of the diagonal.', (call) => {
    const { re, im } = diagonalEntries(call.read(0, toSquare));
    return complexScalar(total(re), total(im));
  }),
  define('det(A)', 'The determinant.', (call) => {
    const A = call.read(0, toSquare);
    if (!isFiniteArray(A)) return A.re.length === 1 ? A : NaN;
    const result = factored(A).determinant;
    return typeof result === 'number' ? result + 0 : complexScalar(result.re, result.im);
  }),
  define('inv(A)', 'The inverse. To solve equations, `A \\ b` is more accurate.', (call) => {
    const { inverse, isSingular } = invert(call.read(0, toSquare));
    if (isSingular) call.warn('The matrix is singular to working precision.', 0);
    return inverse;
  }),
  define('pinv(A) | pinv(A, tolerance)', 'The Moore–Penrose pseudo-inverse.', (call) => {
    const [A, tolerance] = [readFinite(call, 0), readTolerance(call)];
    return either(
      A,
      (M) => pseudoInverse(M, tolerance),
      (M) => complex.pseudoInverse(M, tolerance),
    );
  }),
  define(
    'rank(A) | rank(A, tolerance)',
    'The number of singular values above the tolerance.',
    (call) => {
      const A = readFinite(call, 0);
      return rankOf(A, singularValuesOf(A), readTolerance(call));
    },
  ),
  define('cond(A) | cond(A, p)', 'The condition number: by default in the 2-norm.', (call) =>
    condition(call, readOrder(call)),
  ),
  define(
    'rcond(A)',
    'The reciprocal of the condition number in the 1-norm.',
    (call) => 1 / condition(call, 1),
  ),
];
