import { hypot, NEAR_SUBNORMAL, vectorNorm } from './norms.ts';

/** I − τ v v', with v₀ = 1, which maps some vector to (β, 0, ..., 0). */
export interface Reflector {
  tau: number;
  beta: number;
}

/** Replaces the n numbers from `start` on by the v of the Householder reflector that folds them. */
export function makeReflector(x: Float64Array, start: number, n: number): Reflector {
  const head = x[start];
  const tail = vectorNorm(x, start + 1, n - 1);
  x[start] = 1;
  if (tail < NEAR_SUBNORMAL) return { tau: 0, beta: head };
  const beta = head < 0 ? hypot(head, tail) : -hypot(head, tail);
  const factor = 1 / (head - beta);
  for (let i = start + 1; i < start + n; i++) x[i] *= factor;
  return { tau: (beta - head) / beta, beta };
}

/** Writes the first `rows` rows of the identity of order n. */
export function writeIdentity(heap: Float64Array, start: number, rows: number, n: number): void {
  heap.fill(0, start, start + rows * n);
  for (let i = 0; i < rows; i++) heap[start + i * n + i] = 1;
}
