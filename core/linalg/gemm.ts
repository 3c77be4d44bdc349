import { multiplyAddByTiles } from './kernels/tiles.ts';
import { workspace } from './kernels/workspace.ts';

/** With fewer multiplications than this, copying to the SIMD kernel and back does not pay. */
const LEAST_FOR_SIMD = 300;

/** Rows of a symmetric product that are made together. */
const STRIP = 16;

/** Which operands are stored as their transposes. */
export type Transposition = 'none' | 'left' | 'right';

/** C = A B on row-major arrays, where A is m by k and B is k by n. C must not overlap A or B. */
export function gemm(
  m: number,
  n: number,
  k: number,
  A: Float64Array,
  B: Float64Array,
  C: Float64Array,
  transposed: Transposition = 'none',
): void {
  const aRow = transposed === 'left' ? 1 : k;
  const aColumn = transposed === 'left' ? m : 1;
  const bRow = transposed === 'right' ? 1 : n;
  const bColumn = transposed === 'right' ? k : 1;
  if (m * n * k < LEAST_FOR_SIMD || m === 1 || n === 1) {
    for (let i = 0; i < m * n; i++) C[i] = 0;
    const left = { data: A, start: 0, row: aRow, column: aColumn };
    const right = { data: B, start: 0, row: bRow, column: bColumn };
    multiplyAddByTiles(m, n, k, 1, left, right, { data: C, start: 0, row: n, column: 1 });
    return;
  }
  const atB = A.length;
  const atC = atB + B.length;
  const { heap, multiplyAdd } = workspace(atC + m * n);
  heap.set(A);
  heap.set(B, atB);
  heap.fill(0, atC, atC + m * n);
  multiplyAdd(m, n, k, 1, 0, aRow, aColumn, atB, bRow, bColumn, atC, n);
  C.set(heap.subarray(atC, atC + m * n));
}

/**
 * C = A B', where both are n by k and the product is known to be symmetric. Only its lower triangle
 * is computed, and then mirrored.
 */
export function symmetricGemm(
  n: number,
  k: number,
  A: Float64Array,
  B: Float64Array,
  C: Float64Array,
): void {
  if (n <= STRIP) {
    gemm(n, n, k, A, B, C, 'right');
  } else {
    const atB = n * k;
    const atC = 2 * n * k;
    const { heap, multiplyAdd } = workspace(atC + n * n);
    heap.set(A);
    heap.set(B, atB);
    heap.fill(0, atC, atC + n * n);
    for (let j = 0; j < n; j += STRIP) {
      const width = Math.min(STRIP, n - j);
      multiplyAdd(n - j, width, k, 1, j * k, k, 1, atB + j * k, 1, k, atC + j * (n + 1), n);
    }
    C.set(heap.subarray(atC, atC + n * n));
  }
  for (let i = 1; i < n; i++) {
    for (let j = 0; j < i; j++) C[j * n + i] = C[i * n + j];
  }
}
