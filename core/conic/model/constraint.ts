import { type Matrix, column, tabulate, zeros } from '../../linalg/index.ts';
import type { ConeSpec } from '../problem.ts';
import { packedIndex } from '../sparse/pattern.ts';
import type { SparseBuilder } from '../sparse/sparse-matrix.ts';
import type { Affine } from './affine.ts';

/** The demand that an expression lie in a cone. */
export interface Constraint {
  readonly kind: ConeSpec['kind'];
  readonly expression: Affine;
  /** Only the symmetric part counts, so there is a row for each entry of one triangle. */
  readonly packed: boolean;
}

export function coneOf({ kind, expression, packed }: Constraint): ConeSpec {
  if (kind === 'semidefinite') return { kind, size: expression.rows };
  return { kind, size: packed ? packedIndex(expression.rows, 0) : expression.size };
}

/** Appends the rows b − A x that equal the expression. */
export function appendRows(
  { expression, packed }: Constraint,
  A: SparseBuilder,
  b: number[],
): void {
  const { rows: n, constants, starts, variables, factors } = expression;
  const add = (k: number, weight: number): number => {
    for (let at = starts[k]; at < starts[k + 1]; at++) A.add(variables[at], -weight * factors[at]);
    return weight * constants[k];
  };
  const endRow = (constant: number): void => {
    b.push(constant);
    A.endRow();
  };
  if (!packed) {
    for (let k = 0; k < expression.size; k++) endRow(add(k, 1));
    return;
  }
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < i; j++) endRow(add(i * n + j, Math.SQRT1_2) + add(j * n + i, Math.SQRT1_2));
    endRow(add(i * n + i, 1));
  }
}

/** The multipliers of a constraint's rows, in the shape of its expression. */
export function multiplierMatrix(
  { expression, packed, kind }: Constraint,
  z: Float64Array,
): Matrix {
  const { rows, columns } = expression;
  if (kind === 'secondOrder') return column(z);
  if (!packed) return zeros(rows, columns).map((_, i, j) => z[i * columns + j]);
  return tabulate(rows, columns, (i, j) => {
    const value = z[packedIndex(Math.max(i, j), Math.min(i, j))];
    return i === j ? value : Math.SQRT1_2 * value;
  });
}
