import {
  type Matrix,
  beside,
  blockDiagonal,
  identity,
  range,
  requireCholesky,
  solveLower,
  stack,
  zeros,
} from '../../../linalg/index.ts';
import { type Pair, pairsOf } from '../shared/pairs.ts';
import { mapSteps } from '../shared/problem.ts';
import type { Estimate } from './filter.ts';
import { type Bound, type OutputProblem, isOnInput } from './problem.ts';
import type { Block, Layout } from './weights.ts';

/** One step, acting on [x; u]. Step N has an input that does nothing. */
export interface Stage {
  AB: Matrix;
  /** blkdiag(Q, R) */
  base: Matrix;
  /** The rows of this step's limits, scaled so that each limit is the identity. */
  F: Matrix;
  blocks: Block[];
  /** The entries of F cov([x; u]) F' that are limited, in the order of the multipliers from `at` on. */
  pairs: Pair[];
  at: number;
  /** [A B; F]. Each coordinate of a Newton step, [dS; dΛ], is the symmetric product of two of its rows. */
  G: Matrix;
  coordinates: Pair[];
  /** The columns of G that belong to u, as rows. */
  onInputs: Matrix;
  news: Matrix;
  error: Matrix;
}

/** The inverse of the limit's Cholesky factor. */
export function scalingOf({ limit }: Bound): Matrix {
  if (limit.size === 1) return limit.map((variance) => 1 / Math.sqrt(variance));
  return solveLower(requireCholesky(limit), identity(limit.rows));
}

export function stagesOf(problem: OutputProblem, estimate: Estimate, layout: Layout): Stage[] {
  const { N, n, m, A, B, Q, R } = problem;
  const AB = [...mapSteps([A, B], (...parts) => beside(parts)), zeros(n, n + m)];
  const weights = [
    [zeros(n), ...Q],
    [...R, identity(m)],
  ];
  const base = mapSteps(weights, (...parts) => blockDiagonal(parts));
  const statePairs = pairsOf(n);
  const byStep = range(N + 1).map((): Block[] => []);
  for (const block of layout.blocks) byStep[block.bound.step].push(block);

  return byStep.map((blocks, k) => {
    const rows = blocks.map(({ bound, size }) =>
      zeros(size, n + m).setBlock(0, isOnInput(bound) ? n : 0, scalingOf(bound).times(bound.rows)),
    );
    let rowCount = 0;
    const pairs = blocks.flatMap(({ size }) => {
      const first = rowCount;
      rowCount += size;
      return pairsOf(size, first);
    });
    const G = stack([AB[k], ...rows]);
    return {
      AB: AB[k],
      base: base[k],
      blocks,
      pairs,
      G,
      F: G.block(n, 0, G.rows - n, n + m),
      coordinates: [...statePairs, ...pairs.map(([a, b]): Pair => [n + a, n + b])],
      onInputs: G.block(0, n, G.rows, m).T,
      at: blocks.at(0)?.at ?? 0,
      news: estimate.news[k],
      error: estimate.error[k],
    };
  });
}
