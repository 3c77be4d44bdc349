// Dense n×n matrices in a workspace, each named by the index of its first entry.
import type { Workspace } from '../../linalg/index.ts';

/** Rows that are solved between two matrix products. */
const BLOCK = 4;

/** M ← the symmetric matrix that is packed in x from `start` on. */
export function unpack(
  heap: Float64Array,
  M: number,
  n: number,
  x: Float64Array,
  start: number,
): void {
  let at = start;
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < i; j++) heap[M + i * n + j] = heap[M + j * n + i] = Math.SQRT1_2 * x[at++];
    heap[M + i * n + i] = x[at++];
  }
}

/** Packs the symmetric part of M into x, from `start` on and `stride` apart. */
export function pack(
  heap: Float64Array,
  M: number,
  n: number,
  x: Float64Array,
  start: number,
  stride = 1,
): void {
  let at = start;
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < i; j++, at += stride) {
      x[at] = Math.SQRT1_2 * (heap[M + i * n + j] + heap[M + j * n + i]);
    }
    x[at] = heap[M + i * n + i];
    at += stride;
  }
}

/** Faster than `fill` on the short runs that small cones have. */
export function clear(heap: Float64Array, start: number, count: number): void {
  if (count > 64) heap.fill(0, start, start + count);
  else for (let at = start; at < start + count; at++) heap[at] = 0;
}

/** C ← A B */
export function multiply(space: Workspace, n: number, A: number, B: number, C: number): void {
  clear(space.heap, C, n * n);
  space.multiplyAdd(n, n, n, 1, A, n, 1, B, n, 1, C, n);
}

/** inverse ← (L L')⁻¹ = Y'Y, where Y ← L⁻¹. */
export function invertFactored(
  space: Workspace,
  n: number,
  L: number,
  Y: number,
  inverse: number,
): void {
  const { heap, multiplyAdd } = space;
  clear(heap, Y, n * n);
  for (let i = 0; i < n; i++) {
    const blockStart = i - (i % BLOCK);
    const row = Y + i * n;
    if (i === blockStart && i > 0) {
      multiplyAdd(Math.min(BLOCK, n - i), i, i, -1, L + i * n, n, 1, Y, n, 1, row, n);
    }
    for (let k = blockStart; k < i; k++) {
      const factor = heap[L + i * n + k];
      for (let j = 0; j <= k; j++) heap[row + j] -= factor * heap[Y + k * n + j];
    }
    heap[row + i] = 1;
    const scale = 1 / heap[L + i * n + i];
    for (let j = 0; j <= i; j++) heap[row + j] *= scale;
  }
  clear(heap, inverse, n * n);
  multiplyAdd(n, n, n, 1, Y, 1, n, Y, n, 1, inverse, n);
}
