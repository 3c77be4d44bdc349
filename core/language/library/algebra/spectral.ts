// The forms that reveal eigenvalues, and functions of matrices.
import {
  type ComplexVector,
  EPSILON,
  balance,
  complex,
  expm,
  hessenberg,
  logm,
  reorderSchur,
  scaleColumns,
  schur,
  schurEigenvalues,
  sqrtm,
  symmetricFunction,
} from '../../../linalg/index.ts';
import type { Call, Returned } from '../../builtin.ts';
import {
  type NumericArray,
  columnVector,
  fromComplexVector,
  isText,
  sameDims,
  toComplexMatrix,
  toMatrix,
} from '../../values/index.ts';
import { readFlags, readWord, toNumbers } from '../arguments.ts';
import { define } from '../declare.ts';
import { oneBased } from '../slices.ts';
import { eig, eigenvaluesOf } from './eigenvalues.ts';
import { either, mirrors, permutationMatrix, readFiniteSquare } from './operand.ts';

const REGIONS = {
  lhp: (re: number) => re < 0,
  rhp: (re: number) => re > 0,
  udi: (re: number, im: number) => Math.hypot(re, im) < 1,
  udo: (re: number, im: number) => Math.hypot(re, im) > 1,
};

function diagonalValues(T: NumericArray): ComplexVector {
  return either(T, schurEigenvalues, complex.schurEigenvalues);
}

function ordschur(call: Call): Returned {
  const [U, T] = [readFiniteSquare(call, 0), readFiniteSquare(call, 1)];
  const { re, im } = diagonalValues(T);
  const region = isText(call.args[2])
    ? REGIONS[readWord(call, 2, ['lhp', 'rhp', 'udi', 'udo'])]
    : undefined;
  const selected = region
    ? re.map((part, k) => region(part, im[k]))
    : call.read(2, toNumbers).map(Boolean);
  if (!sameDims(U.dims, T.dims) || selected.length !== re.length) {
    throw call.error(
      `T has ${re.length} eigenvalues: U and the selection must be of that size too.`,
    );
  }
  const form =
    U.im || T.im
      ? complex.reorderSchur({ U: toComplexMatrix(U), T: toComplexMatrix(T) }, selected)
      : reorderSchur({ U: toMatrix(U), T: toMatrix(T) }, selected);
  return [form.U, form.T];
}

function squareRoot(call: Call): Returned {
  const A = readFiniteSquare(call, 0);
  if (A.re.length > 0 && mirrors(A, true)) {
    // A semidefinite matrix has a Hermitian root, even where rounding made an eigenvalue negative.
    const { re } = eigenvaluesOf(A);
    const root = (value: number): number => Math.sqrt(Math.max(value, 0));
    if (re[0] >= -re.length * EPSILON * re[re.length - 1]) {
      return either(
        A,
        (M) => symmetricFunction(M, root),
        (M) => complex.hermitianFunction(M, root),
      );
    }
  }
  return either(A, sqrtm, complex.sqrtm);
}

export const spectral = [
  eig,
  define(
    "[U, T] = schur(A) | [U, T] = schur(A, 'complex')",
    "`A = U*T*U'`, with the eigenvalues on the diagonal of T.",
    (call) => {
      const A = readFiniteSquare(call, 0);
      const triangular = readFlags(call, 1, ['real', 'complex']).flags.has('complex');
      const { U, T } = either(
        A,
        (M) => (triangular ? complex.fromRealSchur(schur(M)) : schur(M)),
        complex.schur,
      );
      return call.nargout < 2 ? T : [U, T];
    },
  ),
  define(
    '[U, T] = ordschur(U, T, select)',
    "Moves eigenvalues to the top of a Schur form: those selected, or 'lhp', 'rhp', 'udi' or 'udo'.",
    ordschur,
  ),
  define('ordeig(T)', 'The eigenvalues of a Schur form, down its diagonal.', (call) =>
    fromComplexVector(diagonalValues(readFiniteSquare(call, 0))),
  ),
  define('[Q, H] = hess(A)', "`A = Q*H*Q'`, with H zero below its first subdiagonal.", (call) => {
    const { Q, H } = either(readFiniteSquare(call, 0), hessenberg, complex.hessenberg);
    return call.nargout < 2 ? H : [Q, H];
  }),
  define(
    '[T, B] = balance(A) | [s, p, B] = balance(A)',
    '`B = T\\A*T`, with rows and columns of like size.',
    (call) => {
      const { matrix, order, scales } = either(readFiniteSquare(call, 0), balance, complex.balance);
      if (call.nargout > 2) return [columnVector(scales), oneBased(columnVector(order)), matrix];
      return call.nargout < 2 ? matrix : [scaleColumns(permutationMatrix(order).T, scales), matrix];
    },
  ),
  define('expm(A)', 'The matrix exponential.', (call) =>
    either(readFiniteSquare(call, 0), expm, complex.expm),
  ),
  define('logm(A)', 'The principal matrix logarithm.', (call) =>
    either(readFiniteSquare(call, 0), logm, complex.logm),
  ),
  define('sqrtm(A)', 'The principal matrix square root.', squareRoot),
];
