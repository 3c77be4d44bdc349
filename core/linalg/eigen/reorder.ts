import { NumericalError } from '../errors.ts';
import { EPSILON, hypot, NEAR_SUBNORMAL } from '../norms.ts';
import { unitOf } from '../scaling.ts';
import { solveSmall } from '../small.ts';
import type { Schur } from './schur.ts';
import { Similarity } from './similarity.ts';

/** What a swap may leave beneath the diagonal, relative to the size of its two blocks. */
const SWAP_TOLERANCE = 1000 * EPSILON;

const system = new Float64Array(16);
const coupling = new Float64Array(4);
const span = new Float64Array(8);

/**
 * Moves the selected eigenvalues to the top of a real Schur form, keeping the order within both
 * groups, by direct swaps (Bai and Demmel, 1993). A complex pair moves if either of its positions
 * is selected. Throws a `NumericalError` if two blocks are too close to be told apart.
 */
export function reorderSchur({ U, T }: Schur, selected: readonly boolean[]): Schur {
  const unit = unitOf(T);
  const form = new Similarity(T.times(1 / unit), true);
  form.U = U;
  moveToTop(form.space.heap, T.rows, selected, (at, p, q) => swapBlocks(form, at, p, q));
  return { U: form.U, T: form.T.times(unit) };
}

/**
 * Sorts the blocks of the quasi-triangular T by `swap(at, p, q)`, which exchanges the block of
 * order p that starts at `at` with the one of order q after it.
 */
export function moveToTop(
  T: Float64Array,
  n: number,
  selected: readonly boolean[],
  swap: (at: number, p: number, q: number) => void,
): void {
  const isJoined = (i: number): boolean => i < n && T[i * n + i - 1] !== 0;
  let placed = 0;
  for (let next = 0; next < n;) {
    const q = isJoined(next + 1) ? 2 : 1;
    if (selected[next] || selected[next + q - 1]) {
      for (let at = next; at > placed;) {
        const p = at - 2 >= placed && isJoined(at - 1) ? 2 : 1;
        at -= p;
        swap(at, p, q);
      }
      placed += q;
    }
    next += q;
  }
}

/**
 * Calls `turn(i, x, y)` for each rotation of neighbouring coordinates that it takes to bring the
 * columns of [X; I] into the first q coordinates. X is p by q, and starts at `offset`.
 */
export function alignSpan(
  X: Float64Array,
  offset: number,
  [p, q]: readonly [number, number],
  turn: (i: number, x: number, y: number) => void,
): void {
  for (let i = 0; i < p * q; i++) span[i] = X[offset + i];
  for (let i = 0; i < q * q; i++) span[p * q + i] = i % (q + 1) === 0 ? 1 : 0;
  for (let j = 0; j < q; j++) {
    for (let i = p + j - 1; i >= j; i--) {
      const x = span[i * q + j];
      const y = span[(i + 1) * q + j];
      if (Math.abs(y) < NEAR_SUBNORMAL) continue;
      turn(i, x, y);
      const length = hypot(x, y);
      for (let k = j; k < q; k++) {
        const upper = span[i * q + k];
        const lower = span[(i + 1) * q + k];
        span[i * q + k] = (x / length) * upper + (y / length) * lower;
        span[(i + 1) * q + k] = (x / length) * lower - (y / length) * upper;
      }
    }
  }
}

/** The largest entry of the diagonal block of the given order that starts at index `corner`. */
export function blockSize(T: Float64Array, n: number, corner: number, order: number): number {
  let most = 0;
  for (let i = 0; i < order; i++) {
    for (let j = 0; j < order; j++) most = Math.max(most, Math.abs(T[corner + i * n + j]));
  }
  return most;
}

/** Clears what a swap has left below its first q columns, provided that it is only rounding. */
export function clearBeneath(
  T: Float64Array,
  n: number,
  corner: number,
  [p, q]: readonly [number, number],
  size: number,
): void {
  for (let i = q; i < p + q; i++) {
    for (let j = 0; j < q; j++) {
      if (!(Math.abs(T[corner + i * n + j]) <= SWAP_TOLERANCE * size)) {
        throw new NumericalError('Two eigenvalues are too close to be put in order.');
      }
      T[corner + i * n + j] = 0;
    }
  }
}

/** With T₁₁X − X T₂₂ = −T₁₂, the columns of [X; I] span the invariant subspace of T₂₂. */
function swapBlocks(form: Similarity, at: number, p: number, q: number): void {
  const { n } = form;
  const T = form.space.heap;
  const upper = at * n + at;
  const lower = (at + p) * (n + 1);
  const size = blockSize(T, n, upper, p + q);
  const unknowns = p * q;
  system.fill(0);
  for (let i = 0; i < p; i++) {
    for (let j = 0; j < q; j++) {
      const row = (i * q + j) * unknowns;
      for (let k = 0; k < p; k++) system[row + k * q + j] += T[upper + i * n + k];
      for (let k = 0; k < q; k++) system[row + i * q + k] -= T[lower + k * n + j];
      coupling[i * q + j] = -T[upper + i * n + p + j];
    }
  }
  solveSmall(system, coupling, unknowns, Math.max(EPSILON ** 2 * size, 1e-290));
  alignSpan(coupling, 0, [p, q], (i, x, y) => form.turn(at + i, x, y, at, at + p + q - 1));
  clearBeneath(T, n, upper, [p, q], size);
  if (q === 2) form.standardise(at);
  if (p === 2) form.standardise(at + q);
}
