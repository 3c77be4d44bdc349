// The multipliers of all the limits in one vector: a number for each variance limit, and a packed
// symmetric matrix for each covariance limit. Scaled variances and slacks have the same layout.
import {
  type Matrix,
  cholesky,
  congruence,
  diagonalOf,
  generalisedSymmetricEigenvalues,
  identity,
  pack,
  solvePositiveDefinite,
  sum,
  symmetricEigenvalues,
  symmetricRoot,
  triangle,
  unpack,
} from '../../../linalg/index.ts';
import type { Bound } from './problem.ts';

export type Weights = Float64Array;

export interface Block {
  bound: Bound;
  /** Where it begins in the vector. */
  at: number;
  /** The side of its matrix. */
  size: number;
}

export function blockOf(values: Weights, { at, size }: Block): Matrix {
  return unpack(values.subarray(at, at + triangle(size)), size);
}

export function inner(x: Weights, y: Weights): number {
  let total = 0;
  for (let i = 0; i < x.length; i++) total += x[i] * y[i];
  return total;
}

/** x + factor · y */
export function plus(x: Weights, y: Weights, factor = 1): Weights {
  const result = x.slice();
  for (let i = 0; i < x.length; i++) result[i] += factor * y[i];
  return result;
}

export class Layout {
  readonly blocks: Block[] = [];
  readonly length: number = 0;
  /** The number of bounded rows. */
  readonly degree: number;
  readonly identity: Weights;
  private readonly scalars: number[];
  private readonly matrices: Block[];

  /** The bounds must be in the order of their steps. */
  constructor(bounds: readonly Bound[]) {
    for (const bound of bounds) {
      this.blocks.push({ bound, at: this.length, size: bound.limit.rows });
      this.length += triangle(bound.limit.rows);
    }
    this.degree = sum(this.blocks.map(({ size }) => size));
    this.scalars = this.blocks.filter(({ size }) => size === 1).map(({ at }) => at);
    this.matrices = this.blocks.filter(({ size }) => size > 1);
    this.identity = this.map(
      () => 1,
      ({ size }) => identity(size),
    );
  }

  map(scalar: (at: number) => number, matrix: (block: Block) => Matrix): Weights {
    const result = new Float64Array(this.length);
    for (const at of this.scalars) result[at] = scalar(at);
    for (const block of this.matrices) result.set(pack(matrix(block)), block.at);
    return result;
  }

  inverse(x: Weights): Weights {
    return this.map(
      (at) => 1 / x[at],
      (block) => solvePositiveDefinite(blockOf(x, block), identity(block.size)),
    );
  }

  /** The symmetric part of X Y Z. */
  product(x: Weights, y: Weights, z: Weights): Weights {
    return this.map(
      (at) => x[at] * y[at] * z[at],
      (block) => blockOf(x, block).times(blockOf(y, block)).times(blockOf(z, block)),
    );
  }

  /** Y^½ X Y^½ */
  scaledBy(x: Weights, y: Weights): Weights {
    return this.map(
      (at) => x[at] * Math.max(y[at], 0),
      (block) => congruence(symmetricRoot(blockOf(y, block)), blockOf(x, block)),
    );
  }

  eigenvalues(x: Weights): number[] {
    const values = this.scalars.map((at) => x[at]);
    for (const block of this.matrices) values.push(...symmetricEigenvalues(blockOf(x, block)));
    return values;
  }

  /** −Infinity or NaN unless every block is positive definite. */
  logDeterminant(x: Weights): number {
    let total = 0;
    for (const at of this.scalars) total += Math.log(x[at]);
    for (const block of this.matrices) {
      const factor = cholesky(blockOf(x, block));
      total += factor ? 2 * sum(diagonalOf(factor).map(Math.log)) : -Infinity;
    }
    return total;
  }

  /** The longest step, up to 1, that goes at most 0.99 of the way to the boundary of the cone. */
  room(x: Weights, step: Weights): number {
    let steepest = 0;
    for (const at of this.scalars) steepest = Math.max(steepest, -step[at] / x[at]);
    for (const block of this.matrices) {
      const [least] = generalisedSymmetricEigenvalues(blockOf(step, block), blockOf(x, block));
      steepest = Math.max(steepest, -least);
    }
    return Math.min(1, 0.99 / steepest);
  }

  /** The limit with the largest multiplier. */
  heaviest(x: Weights): Bound {
    const sizes = this.blocks.map((block) => blockOf(x, block).norm());
    return this.blocks[sizes.reduce((best, size, i) => (size > sizes[best] ? i : best), 0)].bound;
  }
}
