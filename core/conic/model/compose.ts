// Ways to put expressions together. Every operand may be an expression, a matrix or a number.
import { type Matrix, ShapeError } from '../../linalg/index.ts';
import { packedIndex } from '../sparse/pattern.ts';
import { Affine, type Operand, build } from './affine.ts';

/** A X, or A X B */
export function product(A: Matrix, X: Affine, B?: Matrix): Affine {
  return B ? X.timesLeft(A).times(B) : X.timesLeft(A);
}

/** A X A', exactly symmetric; X is symmetric. */
export function congruent(A: Matrix, X: Affine): Affine {
  const mirrored = (i: number, j: number): number => packedIndex(Math.max(i, j), Math.min(i, j));
  return congruentTriangle(A, X).rearranged(A.rows, A.rows, mirrored);
}

/** The `lowerTriangle` of A X A'. An equation between triangles is half the work to build. */
export function congruentTriangle(A: Matrix, X: Affine): Affine {
  if (A.columns !== X.rows) throw new ShapeError(`A ${A.shape} matrix cannot act on ${X.shape}.`);
  const AX = build(A.rows, X.columns, (entry, i, j) => {
    for (let k = 0; k < X.rows; k++) entry.add(X, k * X.columns + j, A.get(i, k));
  });
  return buildTriangle(A.rows, (entry, i, j) => {
    for (let k = 0; k < AX.columns; k++) entry.add(AX, i * AX.columns + k, A.get(j, k));
  });
}

/** The entries on and below the diagonal, row by row, as a column. */
export function lowerTriangle(operand: Operand): Affine {
  const M = Affine.from(operand);
  return buildTriangle(M.rows, (entry, i, j) => entry.add(M, i * M.columns + j, 1));
}

function buildTriangle(n: number, fill: Parameters<typeof build>[2]): Affine {
  let row = 0;
  return build(packedIndex(n, 0), 1, (entry, place) => {
    if (place === packedIndex(row + 1, 0)) row++;
    fill(entry, row, place - packedIndex(row, 0));
  });
}

/** The sum of operands of one size, in linear time. An empty sum is the number 0. */
export function total(operands: readonly Operand[]): Affine {
  const terms = operands.map((operand) => Affine.from(operand));
  const { rows, columns } = terms.at(0) ?? Affine.from(0);
  if (terms.some((term) => term.rows !== rows || term.columns !== columns)) {
    throw new ShapeError('The terms of a sum must have one size.');
  }
  return build(rows, columns, (entry, i, j) => {
    for (const term of terms) entry.add(term, i * columns + j, 1);
  });
}

/** [A B; C D], from `[[A, B], [C, D]]`. A 0 stands for a zero block of whatever size fits. */
export function blockMatrix(grid: readonly (readonly Operand[])[]): Affine {
  const parts = grid.map((row) => row.map((part) => (part === 0 ? undefined : Affine.from(part))));
  const heights = parts.map((row) => row.find((part) => part)?.rows ?? 1);
  const widths = (parts.at(0) ?? []).map((_, j) => parts.find((row) => row[j])?.[j]?.columns ?? 1);
  parts.forEach((row, i) => {
    if (row.length !== widths.length) throw new ShapeError('Each row needs as many blocks.');
    row.forEach((part, j) => {
      if (!part || (part.rows === heights[i] && part.columns === widths[j])) return;
      const needed = `${heights[i]}×${widths[j]}`;
      throw new ShapeError(
        `Block (${i + 1}, ${j + 1}) must be ${needed}, but it is ${part.shape}.`,
      );
    });
  });
  const rowPlaces = places(heights);
  const columnPlaces = places(widths);
  return build(rowPlaces.length, columnPlaces.length, (entry, i, j) => {
    const part = parts[rowPlaces[i].block][columnPlaces[j].block];
    if (part) entry.add(part, rowPlaces[i].within * part.columns + columnPlaces[j].within, 1);
  });
}

function places(sizes: readonly number[]): { block: number; within: number }[] {
  return sizes.flatMap((size, block) =>
    Array.from({ length: size }, (_, within) => ({ block, within })),
  );
}

/** A symmetric block matrix from its upper triangle: `[[A, B], [C]]` is [A B; B' C]. */
export function symmetricBlocks(upper: readonly (readonly Operand[])[]): Affine {
  const transposed = (part: Operand): Operand => (typeof part === 'number' ? part : part.T);
  return blockMatrix(
    upper.map((row, i) => upper.map((_, j) => (j >= i ? row[j - i] : transposed(upper[j][i - j])))),
  );
}

/** The entries of all the operands, as one column. */
export function entriesOf(operands: readonly Operand[]): Affine {
  return blockMatrix(operands.map((operand) => [Affine.from(operand).flat()]));
}

/** The diagonal matrix with a vector's entries. */
export function diagonalMatrix(vector: Affine): Affine {
  return vector.rearranged(vector.size, vector.size, (i, j) => (i === j ? i : -1));
}
