import type { Assembly } from '../sparse/ldl.ts';

/** A point of the cones and one of their duals, or a change in both. */
export interface ConePair {
  u: Float64Array;
  v: Float64Array;
}

/**
 * A self-dual cone on some of the rows of u and v; each method touches those rows only. About a
 * point, the condition u∘v = target·e is linearised to dv + D du = c, with D positive definite.
 */
export interface Cone {
  /** u'v / μ on the central path. */
  readonly degree: number;
  /** x ← x + factor·e */
  addIdentity(x: Float64Array, factor: number): void;
  /** Fixes the point that D and c refer to. False if rounding has put it outside the cone. */
  linearise(point: ConePair): boolean;
  /** out ← D du */
  apply(du: Float64Array, out: Float64Array): void;
  /** out ← c, with Mehrotra's second-order term from the predicted step. */
  corrector(point: ConePair, target: number, predicted: ConePair, out: Float64Array): void;
  /**
   * The longest step up to `limit` that keeps x + step·dx in the cone. It may fall short of that
   * by the fraction `slack`.
   */
  maxStep(x: Float64Array, dx: Float64Array, limit: number, slack: number): number;
  /** Adds the cone's term ±F D F' to the Newton matrix. */
  assemble(matrix: Assembly): void;
}
