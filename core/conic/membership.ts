// Whether a vector lies in a cone, by tests that a rescaling of the cone leaves alone.
import { type Matrix, cholesky, tabulate, vectorNorm } from '../linalg/index.ts';
import type { ConeBlock } from './problem.ts';
import { packedIndex } from './sparse/pattern.ts';
import { maxNorm } from './vectors.ts';

/** The symmetric matrix of this size that the rows of a semidefinite cone hold. */
export function unpack(size: number, rows: Float64Array): Matrix {
  return tabulate(size, size, (i, j) => {
    const entry = rows[packedIndex(Math.max(i, j), Math.min(i, j))];
    return i === j ? entry : Math.SQRT1_2 * entry;
  });
}

export function pack(M: Matrix): Float64Array {
  const rows = new Float64Array(packedIndex(M.rows, 0));
  for (let i = 0; i < M.rows; i++) {
    for (let j = 0; j <= i; j++) rows[packedIndex(i, j)] = (i === j ? 1 : Math.SQRT2) * M.get(i, j);
  }
  return rows;
}

/**
 * Whether y is in the cone, once each row is given its allowance. A matrix takes those of its
 * diagonal, and a second-order cone that of its first row. A negative allowance asks for room.
 */
export function isInside(block: ConeBlock, y: Float64Array, allowances: Float64Array): boolean {
  const { kind, size, start, end } = block;
  const rows = y.subarray(start, end);
  if (kind === 'zero') return rows.every((value, i) => Math.abs(value) <= allowances[start + i]);
  if (kind === 'nonnegative') return rows.every((value, i) => value >= -allowances[start + i]);
  if (kind === 'secondOrder') return vectorNorm(rows, 1) <= rows[0] + allowances[start];
  const M = unpack(size, rows);
  for (let i = 0; i < size; i++) {
    // A row of zeros is allowed, but has no Cholesky factor.
    M.set(i, i, M.get(i, i) + allowances[start + packedIndex(i, i)] || Number.MIN_VALUE);
  }
  return cholesky(M) !== null;
}

/**
 * The size of each entry of y, within its cone: the largest of a second-order cone, and
 * √(Yᵢᵢ Yⱼⱼ) in a matrix. Dividing by these sizes maps each cone onto itself.
 */
export function sizesInCones(blocks: readonly ConeBlock[], y: Float64Array): Float64Array {
  const sizes = y.map(Math.abs);
  for (const { kind, size, start, end } of blocks) {
    if (kind === 'secondOrder') sizes.fill(maxNorm(sizes.subarray(start, end)), start, end);
    if (kind !== 'semidefinite') continue;
    const root = (i: number): number => Math.sqrt(sizes[start + packedIndex(i, i)]);
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < i; j++) sizes[start + packedIndex(i, j)] = root(i) * root(j);
    }
  }
  return sizes;
}
