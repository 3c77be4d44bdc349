import { type Matrix, range } from '../../../linalg/index.ts';
import type { Edge } from '../graph/index.ts';

/** The nonzero entries of a matrix F_k. Most have very few. */
export type Pattern = readonly { row: number; column: number; value: number }[];

export function patternOf(M: Matrix): Pattern {
  const entries: Pattern[number][] = [];
  M.data.forEach((value, at) => {
    if (value !== 0)
      entries.push({ row: Math.floor(at / M.columns), column: at % M.columns, value });
  });
  return entries;
}

export function diagonalPatterns(Fx: Matrix): Pattern[] {
  return range(Fx.columns).map((k) =>
    Fx.getColumn(k).flatMap((value, row) => (value === 0 ? [] : { row, column: row, value })),
  );
}

export function edgePattern({ from, to }: Edge): Pattern {
  return [from, to].flatMap((row) =>
    [from, to].map((column) => ({ row, column, value: row === column ? -1 : 1 })),
  );
}

/** Ones at the cyclic offsets k and -k, for k = 0 to `reach`. */
export function stencilPatterns(n: number, reach: number): Pattern[] {
  return range(reach + 1).map((k) =>
    [...new Set([k, (n - k) % n])].flatMap((offset) =>
      range(n).map((row) => ({ row, column: (row + offset) % n, value: 1 })),
    ),
  );
}

export function sizeOf(F: Pattern): number {
  return F.reduce((most, { value }) => Math.max(most, Math.abs(value)), 0);
}

/** A + Σ x_k F_k */
export function combine(A: Matrix, F: readonly Pattern[], x: ArrayLike<number>): Matrix {
  const result = A.copy();
  F.forEach((pattern, k) => {
    for (const { row, column, value } of pattern)
      result.data[row * A.columns + column] += x[k] * value;
  });
  return result;
}
