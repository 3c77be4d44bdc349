import { sum } from '../../../linalg/index.ts';
import type { Call } from '../../builtin.ts';
import { binary, concatenate } from '../../operations/index.ts';
import {
  EMPTY,
  type NumericArray,
  allocate,
  complexArray,
  isVectorDims,
  requireRoom,
  rowVector,
  toArray,
} from '../../values/index.ts';
import { readAll, toCount, toPlane, toVector } from '../arguments.ts';
import { type Definition, define } from '../declare.ts';
import { arrange, asColumn, asRow, eachPart, fromSlice, remap, tabulated } from '../slices.ts';

export function diagonalMatrix(x: NumericArray, offset = 0): NumericArray {
  const n = x.re.length + Math.abs(offset);
  return arrange(x, n, n, (i, j) => (j - i === offset ? Math.min(i, j) : -1));
}

export function diagonalEntries(A: NumericArray, offset = 0): NumericArray {
  const [rows, columns] = A.dims;
  const [top, left] = [Math.max(-offset, 0), Math.max(offset, 0)];
  const length = Math.max(Math.min(rows - top, columns - left), 0);
  return arrange(A, length, rows + columns === 0 ? 0 : 1, (k) => top + k + (left + k) * rows);
}

function kron(A: NumericArray, B: NumericArray): NumericArray {
  const dims = A.dims.map((size, axis) => size * B.dims[axis]);
  const spread = remap(A, dims, (index, axis) => Math.floor(index / B.dims[axis]));
  const tiled = remap(B, dims, (index, axis) => index % B.dims[axis]);
  return toArray(binary('.*', spread, tiled));
}

function blockDiagonal(blocks: NumericArray[]): NumericArray {
  const dims = [0, 1].map((axis) => sum(blocks.map((block) => block.dims[axis])));
  const re = allocate(dims);
  const im = blocks.some((block) => block.im) ? allocate(dims) : undefined;
  let corner = 0;
  for (const block of blocks) {
    const [rows, columns] = block.dims;
    for (let j = 0; j < columns; j++, corner += dims[0]) {
      re.set(block.re.subarray(j * rows, (j + 1) * rows), corner);
      if (block.im) im?.set(block.im.subarray(j * rows, (j + 1) * rows), corner);
    }
    corner += rows;
  }
  return complexArray(dims, re, im);
}

/** The first column c and a row r, one after the other. */
function joined(c: NumericArray, r: NumericArray): NumericArray {
  return toArray(concatenate(0, [asColumn(c), asColumn(r)]));
}

function toeplitz(call: Call): NumericArray {
  const given = call.read(0, toVector);
  const hermitian = call.args.length === 1;
  const r = hermitian ? given : call.read(1, toVector);
  const c = hermitian ? { ...given, im: given.im?.map((part, k) => (k ? -part : part)) } : given;
  const rows = c.re.length;
  return arrange(joined(c, r), rows, r.re.length, (i, j) => (i >= j ? i - j : rows + j - i));
}

function hankel(call: Call): NumericArray {
  const c = call.read(0, toVector);
  const rows = c.re.length;
  const r = call.args.length > 1 ? call.read(1, toVector) : tabulated(rows, 1, () => 0);
  return arrange(joined(c, r), rows, r.re.length, (i, j) => (i + j < rows ? i + j : i + j + 1));
}

/** The matrix whose eigenvalues are the roots of p, which starts with a coefficient other than 0. */
export function companion(p: NumericArray): NumericArray {
  const n = p.re.length - 1;
  if (n < 1) return EMPTY;
  const lead = fromSlice(
    [1, 1],
    eachPart(p, (part) => Float64Array.of(-part[0])),
  );
  const top = binary(
    './',
    arrange(p, 1, n, (_, j) => j + 1),
    lead,
  );
  return toArray(concatenate(0, [top, tabulated(n - 1, n, (i, j) => Number(i === j))]));
}

function magicEntry(n: number, i: number, j: number): number {
  if (n === 2) return [4, 3, 1, 2][2 * i + j];
  if (n % 2 === 1) return n * ((i + j + (n + 1) / 2) % n) + ((i + 2 * j + 1) % n) + 1;
  if (n % 4 === 0) {
    const onDiagonal = i % 4 === j % 4 || (i % 4) + (j % 4) === 3;
    return onDiagonal ? n * n - (n * i + j) : n * i + j + 1;
  }
  // Strachey's method: four odd squares, with some entries swapped between top and bottom.
  const [half, k] = [n / 2, (n - 2) / 4];
  const left = i % half === k ? j >= 1 && j <= k : j < k;
  const bottom = i >= half !== (left || j > n - k);
  const quarter = j < half ? (bottom ? 3 : 0) : bottom ? 1 : 2;
  return magicEntry(half, i % half, j % half) + quarter * half * half;
}

export function binomial(n: number, k: number): number {
  let count = 1;
  for (let step = 1; step <= Math.min(k, n - k) && count < Infinity; step++) {
    count = Math.round((count / step) * (n - step + 1));
  }
  return count;
}

function square(
  name: string,
  help: string,
  entry: (n: number, i: number, j: number) => number,
): Definition {
  return define(`${name}(n)`, help, (call) => {
    const n = call.read(0, toCount);
    return tabulated(n, n, (i, j) => entry(n, i, j));
  });
}

function triangle(name: string, side: string, sign: number): Definition {
  const help = `The entries on and ${side} diagonal k, with zeros elsewhere.`;
  return define(`${name}(A) | ${name}(A, k)`, help, (call) => {
    const A = call.read(0, toPlane);
    const offset = call.has(1) ? call.integer(1) : 0;
    const [rows, columns] = A.dims;
    return arrange(A, rows, columns, (i, j) => (sign * (j - i - offset) >= 0 ? i + j * rows : -1));
  });
}

export const matrices = [
  define(
    'diag(v) | diag(A) | diag(A, k)',
    'The matrix with v on diagonal k, or that diagonal of a matrix.',
    (call) => {
      const A = call.read(0, toPlane);
      const offset = call.has(1) ? call.integer(1) : 0;
      return (isVectorDims(A.dims) ? diagonalMatrix : diagonalEntries)(A, offset);
    },
  ),
  triangle('tril', 'below', -1),
  triangle('triu', 'above', 1),
  define('kron(A, B, ...)', 'The Kronecker product.', (call) =>
    readAll(call, toPlane).reduce(kron),
  ),
  define('blkdiag(A, ...)', 'The matrix with these blocks on its diagonal.', (call) =>
    blockDiagonal(readAll(call, toPlane)),
  ),
  define(
    'toeplitz(r) | toeplitz(c, r)',
    'Constant diagonals, from the first column and row.',
    toeplitz,
  ),
  define(
    'hankel(c) | hankel(c, r)',
    'Constant antidiagonals, from the first column and last row.',
    hankel,
  ),
  define('vander(v)', 'The Vandermonde matrix: falling powers of v in its columns.', (call) => {
    const v = asColumn(call.read(0, toVector));
    requireRoom([v.re.length, v.re.length]);
    return binary('.^', v, rowVector(v.re.map((_, k) => v.re.length - 1 - k)));
  }),
  define('compan(p)', 'The companion matrix of a polynomial.', (call) =>
    companion(asRow(call.read(0, toVector))),
  ),
  square('magic', 'A magic square.', magicEntry),
  square('hilb', 'The Hilbert matrix, 1/(i + j - 1).', (_, i, j) => 1 / (i + j + 1)),
  square('pascal', 'The symmetric matrix of Pascal’s triangle.', (_, i, j) => binomial(i + j, i)),
];
