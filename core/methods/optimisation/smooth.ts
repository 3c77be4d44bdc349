import type { Matrix } from '../../linalg/index.ts';

/** A function at one point. Line searches seldom read the gradient, so a getter may delay it. */
export interface Sample {
  readonly x: Matrix;
  readonly value: number;
  readonly gradient: Matrix;
}

/** A differentiable function, which gives `null` outside its domain. */
export type Smooth<S extends Sample = Sample> = (x: Matrix) => S | null;

/** Told of every step, with the size of what is left of the optimality conditions. */
export type Watch = (residual: number) => void;

export interface Stopping {
  /** On the residual. */
  tolerance: number;
  /** The most steps. */
  limit?: number;
  watch?: Watch;
}

/** The last iterate, and whether it met the tolerance. */
export interface Ending<S> {
  at: S;
  converged: boolean;
}

/** Computes a value when it is first asked for. */
export function lazy<Value>(compute: () => Value): () => Value {
  let known: { value: Value } | undefined;
  return () => (known ??= { value: compute() }).value;
}
