import { SparseMatrix } from './sparse/sparse-matrix.ts';
import { dot, maxNorm } from './vectors.ts';

/**
 * A block of consecutive rows. `size` counts them, except in a semidefinite cone, where it is the
 * side of the matrix: its rows are the lower triangle, row by row, with √2 on the off-diagonal.
 */
export interface ConeSpec {
  kind: 'zero' | 'nonnegative' | 'secondOrder' | 'semidefinite';
  size: number;
}

/** Minimise x'Px/2 + q'x + constant, subject to A x + s = b with s in the cones. */
export interface ConicProblem {
  /** Symmetric positive semidefinite, with both triangles stored. */
  P: SparseMatrix;
  q: Float64Array;
  constant: number;
  A: SparseMatrix;
  b: Float64Array;
  cones: readonly ConeSpec[];
}

/** z holds the multipliers: at an optimum P x + q + A'z = 0 and s'z = 0. */
export interface ConicPoint {
  x: Float64Array;
  s: Float64Array;
  z: Float64Array;
}

/** A point of the embedding: a solution once it is divided by τ, or a certificate if τ is 0. */
export interface HomogeneousPoint extends ConicPoint {
  tau: number;
  kappa: number;
}

export type ConicStatus =
  /** The point is optimal to the tolerance, or to `acceptable` where rounding allowed no more. */
  | 'optimal'
  /** z proves it, and has been verified: z is in the dual cones, A'z = 0 and b'z < 0. */
  | 'infeasible'
  /** x is a verified ray along which the cost falls: P x = 0, −A x in the cones and q'x < 0. */
  | 'unbounded'
  /** Neither an optimum nor a certificate was found. The point is the best iterate. */
  | 'stalled';

export interface ConicSolution extends ConicPoint {
  status: ConicStatus;
  cost: number;
  dualCost: number;
  /** The largest of the relative residuals and the relative gap, or a certificate's residual. */
  accuracy: number;
  /** Over all legs of the path. */
  iterations: number;
  /** Whether it was `maxIterations` that ended the search. */
  isCutShort: boolean;
  /** Whether x was still growing as the cost settled: the optimum is then not attained. */
  isGrowing: boolean;
  /** Of a stalled solve: the verdict that it was heading for, and could not verify. */
  suspicion?: 'infeasible' | 'unbounded';
}

export interface ConicOptions {
  /** The accuracy at which to stop. Default 1e-8. */
  tolerance?: number;
  /** The accuracy that still counts as an answer once progress has ended. Default 1e-5. */
  acceptable?: number;
  /** Costs below this need not be told from zero, relatively. Default 1. */
  negligibleCost?: number;
  /**
   * For a problem in unknown units, whose answer nothing else will check. `optimal` then means that
   * each constraint holds at its own scale, and `unbounded` that some point is feasible.
   */
  strict?: boolean;
  /** Of each leg of the path. Default 100. */
  maxIterations?: number;
  /** The optimum of a nearby problem. It is ignored if its sizes differ. */
  warmStart?: ConicPoint;
  /** `fraction` estimates the share of the work that is done. It must not start another solve. */
  onIteration?: (state: { iteration: number; accuracy: number; fraction: number }) => void;
}

/** The options, with their defaults. */
export type Settings = ConicOptions &
  Required<Pick<ConicOptions, 'tolerance' | 'acceptable' | 'negligibleCost' | 'maxIterations'>>;

export function rowCount({ kind, size }: ConeSpec): number {
  return kind === 'semidefinite' ? (size * (size + 1)) / 2 : size;
}

export interface ConeBlock extends ConeSpec {
  /** Its rows run from `start` up to `end`. */
  start: number;
  end: number;
}

export function placeCones(cones: readonly ConeSpec[]): ConeBlock[] {
  let end = 0;
  return cones.map((cone) => {
    const start = end;
    end += rowCount(cone);
    return { kind: cone.kind, size: cone.size, start, end };
  });
}

export function hasCost({ P, q }: ConicProblem): boolean {
  return P.values.length > 0 || maxNorm(q) > 0;
}

export function withoutCost(problem: ConicProblem): ConicProblem {
  const n = problem.q.length;
  return { ...problem, P: SparseMatrix.zero(n, n), q: new Float64Array(n), constant: 0 };
}

export function costAt({ P, q, constant }: ConicProblem, x: Float64Array): number {
  return dot(x, P.times(x)) / 2 + dot(q, x) + constant;
}

/** b − A x */
export function slackAt({ A, b }: ConicProblem, x: Float64Array): Float64Array {
  const slack = b.slice();
  A.multiplyAdd(-1, x, slack);
  return slack;
}
