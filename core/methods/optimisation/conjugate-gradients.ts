import { type Matrix, zeros } from '../../linalg/index.ts';

export type LinearMap = (x: Matrix) => Matrix;

export interface ConjugateGradientOptions {
  /** A positive definite approximation of the inverse. */
  precondition?: LinearMap;
  /** The fall of the residual, in the preconditioner's norm, at which to stop. */
  tolerance: number;
  limit: number;
}

/** target += factor · source, in place. */
export function accumulate(target: Matrix, source: Matrix, factor: number): void {
  const [to, from] = [target.data, source.data];
  for (let i = 0; i < to.length; i++) to[i] += factor * from[i];
}

/**
 * Solves H x = b for a symmetric H known by its products. It stops at the first direction of
 * negative curvature, so for b = -gradient the answer always points downhill.
 */
export function conjugateGradients(
  H: LinearMap,
  b: Matrix,
  { precondition = (r) => r.copy(), tolerance, limit }: ConjugateGradientOptions,
): Matrix {
  const x = zeros(b.rows, b.columns);
  const residual = b.copy();
  let direction = precondition(residual);
  let size = residual.inner(direction);
  const goal = tolerance ** 2 * size;
  for (let count = 0; count < limit && size > goal; count++) {
    const image = H(direction);
    const curvature = direction.inner(image);
    if (!(curvature > 0)) return count === 0 ? direction : x;
    accumulate(x, direction, size / curvature);
    accumulate(residual, image, -size / curvature);
    const next = precondition(residual);
    const nextSize = residual.inner(next);
    direction = next.plus(direction, nextSize / size);
    size = nextSize;
  }
  return x;
}
