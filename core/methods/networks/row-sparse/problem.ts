import {
  type Matrix,
  cholesky,
  congruence,
  frobeniusNorm,
  solveCholesky,
  sum,
} from '../../../linalg/index.ts';
import type { Ending, GroupPenalty, Watch } from '../../optimisation/index.ts';
import type { WeightedPlant } from '../../plant/index.ts';
import { closedLoop } from '../h2/index.ts';
import type { Observations } from './observations.ts';

export interface RowSparseProblem {
  plant: WeightedPlant;
  /** None if the plant is discrete. */
  observations: Observations;
  /** The rows of K in one channel: 2 where a complex problem is written as a real one. */
  width: number;
}

/** A stabilising gain, with the multipliers of the penalty and of the observations. */
export interface Design {
  K: Matrix;
  U: Matrix;
  multipliers: Matrix;
}

/** Typical sizes, which make the algorithms' constants free of units. */
export interface Scales {
  /** Of Y. */
  length: number;
  /** Of the objective. */
  worth: number;
}

export interface Start extends Design, Scales {
  X: Matrix;
  Y: Matrix;
}

export interface Task extends RowSparseProblem {
  g: GroupPenalty;
  watch: Watch;
  /** Whether X is so near singular that the iteration may as well stop. */
  hasCollapsed: (X: Matrix) => boolean;
  /** The Lyapunov solves after which Newton's method gives way to another algorithm. */
  patience?: number;
}

/** The dropped rows of the gain that it returns are exact zeros. */
export type Algorithm = (task: Task, start: Start) => Ending<Design>;

/** Y X⁻¹, or `null` unless X is positive definite. */
export function gainFrom(X: Matrix, Y: Matrix): Matrix | null {
  const factor = cholesky(X);
  return factor && solveCholesky(factor, Y.T).T;
}

/** K with zeros in the channels where Z has them. */
export function dropLike({ groups }: GroupPenalty, K: Matrix, Z: Matrix): Matrix {
  return groups.scale(K, groups.norms(Z).map(Math.sign));
}

export function startFrom({ plant, g }: Task, design: Design): Start {
  const { B, Q, R, noise: V } = plant;
  const X = closedLoop(plant, design.K).solve(V);
  const Y = design.K.times(X);
  const cost = Q.plus(congruence(design.K.T, R)).inner(X);
  const length = Math.max(frobeniusNorm(Y), (0.1 * frobeniusNorm(V)) / (frobeniusNorm(B) || 1));
  const effort = (length ** 2 * R.trace()) / R.rows / X.trace();
  return {
    ...design,
    X,
    Y,
    length,
    worth: cost + (length * sum(g.prices)) / g.prices.length + effort,
  };
}
