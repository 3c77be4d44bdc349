import { type SampledPlant, c2d } from '../../../control/index.ts';
import { type Matrix, congruence } from '../../../linalg/index.ts';
import type { Plant } from '../../plant/index.ts';

/** The exact step of the loop u = −K x over a span of time. */
export function heldStep({ A, B, noise }: Plant, K: Matrix, span: number): SampledPlant {
  return c2d(A.minus(B.times(K)), B, span, noise);
}

export function advance({ A, W }: SampledPlant, S: Matrix): Matrix {
  return congruence(A, S).plus(W);
}
