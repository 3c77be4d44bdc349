import type { SparseMatrix } from './sparse/sparse-matrix.ts';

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

export type ConicStatus =
  /** The point is optimal to the tolerance, or to `acceptable` where rounding allowed no more. */
  | 'optimal'
  /** z proves it: z is in the dual cones, A'z = 0 and b'z < 0. */
  | 'infeasible'
  /** x is a ray along which the cost falls: P x = 0, A x + s = 0 and q'x < 0. */
  | 'unbounded'
  /** Neither an optimum nor a certificate was found. The point is the best iterate. */
  | 'stalled';

export interface ConicSolution extends ConicPoint {
  status: ConicStatus;
  cost: number;
  dualCost: number;
  /** The largest of the relative residuals and the relative gap, or a certificate's residual. */
  accuracy: number;
  iterations: number;
}

export interface ConicOptions {
  /** The accuracy at which to stop. Default 1e-8. */
  tolerance?: number;
  /** The accuracy that still counts as an answer once progress has ended. Default 1e-5. */
  acceptable?: number;
  /** Costs below this need not be told from zero, relatively. Default 1. */
  negligibleCost?: number;
  /** Default 100. */
  maxIterations?: number;
  /** The optimum of a nearby problem. It is ignored if its sizes differ. */
  warmStart?: ConicPoint;
  /** `fraction` estimates the share of the work that is done. It must not start another solve. */
  onIteration?: (state: { iteration: number; accuracy: number; fraction: number }) => void;
}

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
