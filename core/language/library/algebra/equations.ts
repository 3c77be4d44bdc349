import { sylvester } from '../../../control/index.ts';
import { type ComplexMatrix, complex, range, zeros } from '../../../linalg/index.ts';
import type { Call, Returned } from '../../builtin.ts';
import { binary } from '../../operations/index.ts';
import { rowVector, showDims, toComplexMatrix } from '../../values/index.ts';
import { toPlane } from '../arguments.ts';
import { define } from '../declare.ts';
import { oneBased } from '../slices.ts';
import { echelon } from './echelon.ts';
import { readTolerance } from './measures.ts';
import { lifted, readFinite, readFiniteSquare } from './operand.ts';

/** A X + X B = C. With B = U T U*, each column of Y = X U follows from those before it. */
function complexSylvester(A: ComplexMatrix, B: ComplexMatrix, C: ComplexMatrix): ComplexMatrix {
  const { U, T } = complex.schur(B);
  const { rows, columns } = C.re;
  const [right, Y] = [complex.times(C, U), lifted(zeros(rows, columns))];
  const columnOf = (M: ComplexMatrix, j: number): ComplexMatrix =>
    complex.mapParts(M, (part) => part.select(null, [j]));
  for (const j of range(columns)) {
    const shifted = complex.plus(A, complex.times(complex.identity(rows), complex.entry(T, j, j)));
    const y = complex.solve(
      shifted,
      complex.minus(columnOf(right, j), complex.times(Y, columnOf(T, j))),
    );
    Y.re.setBlock(0, j, y.re);
    Y.im.setBlock(0, j, y.im);
  }
  return complex.times(Y, complex.adjoint(U));
}

function solveSylvester(call: Call): Returned {
  const [A, B, C] = [readFiniteSquare(call, 0), readFiniteSquare(call, 1), readFinite(call, 2)];
  if (C.dims[0] !== A.dims[0] || C.dims[1] !== B.dims[0]) {
    throw call.error(`C must be ${A.dims[0]}×${B.dims[0]}, but it is ${showDims(C.dims)}.`, 2);
  }
  const [a, b, c] = [A, B, C].map((M) => toComplexMatrix(M));
  if (A.im || B.im) return complexSylvester(a, b, c);
  return C.im
    ? complex.mapParts(c, (part) => sylvester(a.re, b.re, part))
    : sylvester(a.re, b.re, c.re);
}

function rref(call: Call): Returned {
  const { R, pivots } = echelon(call.matrix(0), readTolerance(call));
  return [R, oneBased(rowVector(pivots))];
}

export const equations = [
  ...['linsolve', 'lsqminnorm'].map((name) =>
    define(
      `${name}(A, B)`,
      'The solution of `A*X = B`, or the shortest X that fits best.',
      (call) => binary('\\', call.read(0, toPlane), call.read(1, toPlane), call),
    ),
  ),
  define('sylvester(A, B, C)', 'The X with `A*X + X*B = C`.', solveSylvester),
  define(
    '[R, pivots] = rref(A) | rref(A, tolerance)',
    'The reduced row echelon form of a real matrix.',
    rref,
  ),
];
