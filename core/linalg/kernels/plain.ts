import type { Kernels, Workspace } from './kernels.ts';
import { multiplyAddByTiles } from './tiles.ts';

/** A workspace with the kernels in plain TypeScript, for engines without WebAssembly SIMD. */
export function plainWorkspace(size: number): Workspace {
  const heap = new Float64Array(size);
  const dot: Kernels['dot'] = (n, x, y) => {
    let total = 0;
    for (let i = 0; i < n; i++) total += heap[x + i] * heap[y + i];
    return total;
  };
  const axpy: Kernels['axpy'] = (n, a, x, y) => {
    for (let i = 0; i < n; i++) heap[y + i] += a * heap[x + i];
  };
  const reflectTriples = (
    count: number,
    first: number,
    next: number,
    apart: number,
    v1: number,
    v2: number,
    tau: number,
  ): void => {
    for (let i = 0, at = first; i < count; i++, at += next) {
      const w = tau * (heap[at] + v1 * heap[at + apart] + v2 * heap[at + 2 * apart]);
      heap[at] -= w;
      heap[at + apart] -= w * v1;
      heap[at + 2 * apart] -= w * v2;
    }
  };
  return {
    heap,
    dot,
    dotPairs(n, x, xStep, y, yStep, out) {
      for (let i = 0; i < 4; i++) heap[out + i] = dot(n, x + (i >> 1) * xStep, y + (i & 1) * yStep);
    },
    axpy,
    rotate(n, x, y, c, s) {
      for (let i = 0; i < n; i++) {
        const first = heap[x + i];
        const second = heap[y + i];
        heap[x + i] = c * first + s * second;
        heap[y + i] = c * second - s * first;
      }
    },
    rotateColumns(m, M, stride, c, s) {
      for (let i = 0, at = M; i < m; i++, at += stride) {
        const first = heap[at];
        heap[at] = c * first + s * heap[at + 1];
        heap[at + 1] = c * heap[at + 1] - s * first;
      }
    },
    reflectLeft(m, n, M, stride, v, tau) {
      for (let top = M; top < M + n; top++) {
        let w = 0;
        for (let i = 0; i < m; i++) w += heap[v + i] * heap[top + i * stride];
        for (let i = 0; i < m; i++) heap[top + i * stride] -= tau * heap[v + i] * w;
      }
    },
    reflectRight(m, n, M, stride, v, tau) {
      for (let i = 0; i < m; i++) axpy(n, -tau * dot(n, M + i * stride, v), v, M + i * stride);
    },
    reflectThreeRows: (n, M, stride, v1, v2, tau) => reflectTriples(n, M, 1, stride, v1, v2, tau),
    reflectThreeColumns: (m, M, stride, v1, v2, tau) =>
      reflectTriples(m, M, stride, 1, v1, v2, tau),
    multiplyAdd(m, n, k, alpha, A, aRow, aColumn, B, bRow, bColumn, C, cRow) {
      const left = { data: heap, start: A, row: aRow, column: aColumn };
      const right = { data: heap, start: B, row: bRow, column: bColumn };
      const result = { data: heap, start: C, row: cRow, column: 1 };
      multiplyAddByTiles(m, n, k, alpha, left, right, result);
    },
  };
}
