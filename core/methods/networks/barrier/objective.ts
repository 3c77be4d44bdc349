import { type Matrix, column, gram, zeros } from '../../../linalg/index.ts';
import { lazy } from '../../optimisation/index.ts';

export interface Derivatives {
  gradient: Matrix;
  hessian: Matrix;
}

/** A function at one point. A rejected trial step never asks for the derivatives. */
export interface Curved {
  value: number;
  derivatives: () => Derivatives;
}

/**
 * A convex cost of v, and the barrier of its domain if it needs one; `null` outside that domain.
 * v is x, followed by at most one variable that bounds a norm or a growth rate.
 */
export type Objective = (v: Matrix) => { cost: Curved; barrier?: Curved } | null;

/** value + slope·(y − x), which lies below a convex function at every y. */
export interface Tangent {
  x: Matrix;
  value: number;
  slope: Matrix;
}

/** A plant whose performance f is convex in x, and grows without limit at the edge of stability. */
export interface Tunable {
  /** The number of states. */
  order: number;
  /** The size of its rates. */
  rate: number;
  /** For each entry of x, the change that shifts the plant's rates by about `rate`. */
  units: Float64Array;
  /** Why no x will do, for the user. */
  unstable: string;
  /** The growth rate, which must be negative. */
  abscissa: (x: Matrix) => number;
  /** The barrier of abscissa(x) < s, at v = (x, s). */
  stability: (v: Matrix) => Curved | null;
  /** f, or Infinity where the plant is unstable. */
  performance: (x: Matrix) => number;
  /** A v for a stable x, well inside the domain of `objective`. */
  lift: (x: Matrix) => Matrix;
  objective: Objective;
  /** A tangent below f, from any v in the domain of `objective`. It is close on the central path. */
  tangent: (v: Matrix) => Tangent | null;
  /** Whether the cost in `objective` is f itself, and takes far longer than a Newton system in x. */
  isDear: boolean;
}

export function curved(value: number, differentiate: () => Derivatives): Curved {
  return { value, derivatives: lazy(differentiate) };
}

/**
 * A log-convex cost, with its logarithm as the barrier. The cost alone is too weak a barrier where
 * the charges dwarf it, and Newton's method would crawl along the edge of stability.
 */
export function guarded(cost: Curved | null): ReturnType<Objective> {
  if (!cost) return null;
  const barrier = curved(Math.log(cost.value), () => {
    const { gradient, hessian } = cost.derivatives();
    const slope = gradient.times(1 / cost.value);
    return { gradient: slope, hessian: hessian.times(1 / cost.value).minus(gram(slope)) };
  });
  return { cost, barrier };
}

export const withLast = (x: Matrix, last: number): Matrix => column([...x.data, last]);

export function splitLast(v: Matrix): [x: Matrix, last: number] {
  return [v.block(0, 0, v.rows - 1, 1), v.data[v.rows - 1]];
}

/** A function of the last entry of v alone. */
export function ofLast(v: Matrix, value: number, slope: number, curvature: number): Curved {
  const last = v.rows - 1;
  return curved(value, () => ({
    gradient: zeros(v.rows, 1).set(last, 0, slope),
    hessian: zeros(v.rows).set(last, last, curvature),
  }));
}
