// The operators that treat an array as a matrix: * \ / ^.
import {
  LU,
  Matrix,
  blocks,
  complex,
  expm,
  gemm,
  identity,
  isFinite,
  isSymmetric,
  leastSquares,
  logm,
  stack,
  symmetricEigen,
} from '../../linalg/index.ts';
import {
  LanguageError,
  type NumericArray,
  type OperatorSite,
  allocate,
  asCodes,
  complexArray,
  fromComplexMatrix,
  fromMatrix,
  realArray,
  requireRoom,
  rowVector,
  showDims,
  toComplexMatrix,
  toMatrix,
} from '../values/index.ts';
import { entrywise } from './entrywise.ts';
import { transpose } from './gather.ts';

function requireMatrices(operator: string, ...operands: NumericArray[]): void {
  const deep = operands.find(({ dims }) => dims.length > 2);
  if (!deep) return;
  const advice = `Take one page, as in X(:, :, k), or use .${operator} to work entry by entry.`;
  throw new LanguageError(
    `${operator} needs matrices, not a ${showDims(deep.dims)} array. ${advice}`,
  );
}

export function multiply(a: NumericArray, b: NumericArray): NumericArray {
  if (a.re.length === 1 || b.re.length === 1) return entrywise('.*', a, b);
  requireMatrices('*', a, b);
  const inner = a.dims[1];
  if (inner !== b.dims[0]) {
    const sizes = `A ${showDims(a.dims)} matrix cannot multiply a ${showDims(b.dims)} matrix`;
    const hint = a.dims[0] === b.dims[0] && inner === b.dims[1] ? ' Did you mean .* here?' : '';
    throw new LanguageError(`${sizes}: the inner sizes ${inner} and ${b.dims[0]} differ.${hint}`);
  }
  const dims = [a.dims[0], b.dims[1]];
  // Read row by row, the arrays are the transposes, and (AB)' = B'A'.
  const product = (x?: Float64Array, y?: Float64Array): Float64Array => {
    const result = allocate(dims);
    if (x && y) gemm(dims[1], dims[0], inner, y, x, result);
    return result;
  };
  if (!a.im && !b.im) return realArray(dims, product(a.re, b.re));
  const [imIm, imRe] = [product(a.im, b.im), product(a.im, b.re)];
  const re = product(a.re, b.re).map((part, k) => part - imIm[k]);
  const im = product(a.re, b.im).map((part, k) => part + imRe[k]);
  return complexArray(dims, re, im);
}

function solveReal(A: Matrix, B: Matrix, site?: OperatorSite): Matrix {
  if (A.size === 0 || B.size === 0) return new Matrix(A.columns, B.columns);
  if (!isFinite(A)) return new Matrix(A.columns, B.columns).map(() => NaN);
  if (A.rows === A.columns) {
    const factors = new LU(A);
    if (!factors.isSingular) return factors.solve(B);
    site?.warn('The matrix is singular to working precision. This is a least-squares solution.');
  }
  return leastSquares(A, B);
}

function solve(a: NumericArray, b: NumericArray, site?: OperatorSite): NumericArray {
  const [n, count] = [a.dims[1], b.dims[1]];
  requireRoom([n, count]);
  if (!a.im && !b.im)
    return fromMatrix(solveReal(toMatrix(asCodes(a)), toMatrix(asCodes(b)), site));
  const [A, B] = [a, b].map((operand) => toComplexMatrix(asCodes(operand)));
  const embedded = blocks([
    [A.re, A.im.times(-1)],
    [A.im, A.re],
  ]);
  const X = solveReal(embedded, stack([B.re, B.im]), site);
  return fromComplexMatrix({ re: X.block(0, 0, n, count), im: X.block(n, 0, n, count) });
}

/** a \ b: the solution of a x = b, or else the shortest x that fits best. */
export function leftDivide(a: NumericArray, b: NumericArray, site?: OperatorSite): NumericArray {
  if (a.re.length === 1) return entrywise('./', b, a);
  requireMatrices('\\', a, b);
  if (a.dims[0] === b.dims[0]) return solve(a, b, site);
  const sizes = `they are ${showDims(a.dims)} and ${showDims(b.dims)}`;
  throw new LanguageError(`The two sides of \\ need the same number of rows, but ${sizes}.`);
}

export function rightDivide(a: NumericArray, b: NumericArray, site?: OperatorSite): NumericArray {
  if (b.re.length === 1) return entrywise('./', a, b);
  requireMatrices('/', a, b);
  if (a.dims[1] === b.dims[1]) return transpose(solve(transpose(b), transpose(a), site));
  const sizes = `they are ${showDims(a.dims)} and ${showDims(b.dims)}`;
  const need = `The two sides of / need the same number of columns, but ${sizes}.`;
  throw new LanguageError(`${need} To divide entry by entry, use ./ instead.`);
}

function wholePower(a: NumericArray, exponent: number, site?: OperatorSite): NumericArray {
  let result = fromMatrix(identity(a.dims[0]));
  let square = exponent < 0 ? solve(a, result, site) : a;
  let isFirst = true;
  for (let rest = Math.abs(exponent); rest > 0; rest = Math.floor(rest / 2)) {
    if (rest % 2 === 1) {
      result = isFirst ? square : multiply(result, square);
      isFirst = false;
    }
    if (rest > 1) square = multiply(square, square);
  }
  return complexArray(result.dims, result.re, result.im);
}

export function matrixPower(a: NumericArray, b: NumericArray, site?: OperatorSite): NumericArray {
  if (a.re.length === 1 && b.re.length === 1) return entrywise('.^', a, b);
  const [matrix, other] = b.re.length === 1 ? [a, b] : [b, a];
  requireMatrices('^', matrix);
  if (other.re.length !== 1 || matrix.dims[0] !== matrix.dims[1]) {
    const sizes = `its sides are ${showDims(a.dims)} and ${showDims(b.dims)}`;
    const need = `^ needs a square matrix and a number, but ${sizes}.`;
    throw new LanguageError(`${need} To raise each entry, use .^ instead.`);
  }
  if (matrix === a && !b.im && Number.isInteger(b.re[0])) return wholePower(a, b.re[0], site);
  if (matrix.re.length === 0) return matrix;
  // A^p = exp(p log A), and likewise c^A = exp(A log c).
  const base = toComplexMatrix(asCodes(a));
  const isReal = !a.im && !b.im;
  if (matrix === a && isReal && isSymmetric(base.re)) {
    const { values, vectors } = symmetricEigen(base.re);
    const V = fromMatrix(vectors);
    return multiply(entrywise('.*', V, entrywise('.^', rowVector(values), b)), transpose(V));
  }
  const logarithm = fromComplexMatrix(a.im ? complex.logm(base) : logm(base.re));
  const product = multiply(logarithm, b);
  if (!product.im) return fromMatrix(expm(toMatrix(product)));
  return fromComplexMatrix(complex.expm(toComplexMatrix(product)));
}
