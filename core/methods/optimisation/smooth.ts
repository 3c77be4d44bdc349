import type { Matrix } from '../../linalg/index.ts';

/** A function at one point.  */
export interface Sample {
  readonly x: Matrix;
  readonly value: number;
  readonly gradient: Matrix;
}

/** A sample whose gradient is computed when first read, which a rejected trial step never does. */
export class LazySample implements Sample {
  private known?: Matrix;

  constructor(
    readonly x: Matrix,
    readonly value: number,
    private readonly differentiate: () => Matrix,
  ) {}

  get gradient(): Matrix {
    return (this.known ??= this.differentiate());
  }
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

/** |a - b| */
export function distance({ data: a }: Matrix, { data: b }: Matrix): number {
  let squares = 0;
  for (let i = 0; i < a.length; i++) squares += (a[i] - b[i]) ** 2;
  return Math.sqrt(squares);
}
