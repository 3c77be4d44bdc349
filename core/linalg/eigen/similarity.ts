import type { Workspace } from '../kernels/kernels.ts';
import { workspace } from '../kernels/workspace.ts';
import { Matrix } from '../matrix.ts';
import { hypot, NEAR_SUBNORMAL } from '../norms.ts';

/**
 * A Hessenberg or quasi-triangular T on its way through orthogonal similarities, and the basis U
 * that gathers them. T lies at the start of the workspace. U is stored transposed, since rows are
 * quicker to combine than columns.
 */
export class Similarity {
  readonly n: number;
  readonly space: Workspace;
  /** Where U' starts. */
  readonly basis: number;
  /** Where a spare row starts. */
  readonly spare: number;

  /** Without a basis, only the eigenvalues come out right: the rest of T is not kept up. */
  constructor(
    T: Matrix,
    readonly hasBasis: boolean,
  ) {
    this.n = T.rows;
    this.basis = T.data.length;
    this.spare = 2 * T.data.length;
    this.space = workspace(this.spare + this.n);
    this.space.heap.set(T.data);
  }

  get T(): Matrix {
    return new Matrix(this.n, this.n, this.space.heap.slice(0, this.basis));
  }

  get U(): Matrix {
    return new Matrix(this.n, this.n, this.space.heap.subarray(this.basis, this.spare)).T;
  }

  set U(U: Matrix) {
    this.space.heap.set(U.T.data, this.basis);
  }

  /**
   * Turns the coordinates i and i + 1 so that (x, y) comes to lie along the first. Both lie within
   * the diagonal block from `first` to `last`, left of and below which T is zero.
   */
  turn(i: number, x: number, y: number, first: number, last: number): void {
    if (Math.abs(y) < NEAR_SUBNORMAL) return;
    const { n, basis } = this;
    const { rotate, rotateColumns } = this.space;
    const length = hypot(x, y);
    const c = x / length;
    const s = y / length;
    rotate(n - first, i * n + first, (i + 1) * n + first, c, s);
    rotateColumns(last + 1, i, n, c, s);
    if (this.hasBasis) rotate(n, basis + i * n, basis + (i + 1) * n, c, s);
  }

  /**
   * Makes the 2 by 2 block at i triangular if its eigenvalues are real, and otherwise gives it
   * equal diagonal entries.
   */
  standardise(i: number): void {
    const { heap } = this.space;
    const a = i * this.n + i;
    const [b, c, d] = [a + 1, a + this.n, a + this.n + 1];
    if (heap[c] === 0) return;
    if (discriminantRoot(heap[a], heap[b], heap[c], heap[d]) < 0) {
      const sum = heap[b] + heap[c];
      const difference = heap[a] - heap[d];
      const length = hypot(sum, difference);
      this.turn(i, sum < 0 ? sum - length : sum + length, -difference, i, i + 1);
      heap[a] = heap[d] = (heap[a] + heap[d]) / 2;
      if (Math.sign(heap[b]) * Math.sign(heap[c]) < 0 || heap[c] === 0) return;
    }
    const half = (heap[a] - heap[d]) / 2;
    const root = discriminantRoot(heap[a], heap[b], heap[c], heap[d]);
    // (offset, c) is an eigenvector. The formulae keep a small eigenvalue beside a large one.
    const offset = half < 0 ? half - root : half + root;
    const shift = offset === 0 ? 0 : (heap[b] / offset) * heap[c];
    const [upper, lower] = [heap[a] + shift, heap[d] - shift];
    this.turn(i, offset, heap[c], i, i + 1);
    heap[a] = upper;
    heap[c] = 0;
    heap[d] = lower;
  }
}

/**
 * The eigenvalues of [a b; c d] are (a + d)/2 ± r. Returns r if it is real, and −|r| if it is
 * imaginary.
 */
export function discriminantRoot(a: number, b: number, c: number, d: number): number {
  const half = Math.abs(a - d) / 2;
  const coupling = Math.sqrt(Math.abs(b)) * Math.sqrt(Math.abs(c));
  const unit = Math.max(half, coupling);
  if (unit === 0) return 0;
  // Ordinary sizes take the plain formula, which is exact on small whole numbers.
  const ordinary = unit > 1e-100 && unit < 1e100;
  const square = ordinary
    ? half * half + b * c
    : (half / unit) ** 2 + Math.sign(b) * Math.sign(c) * (coupling / unit) ** 2;
  return Math.sign(square) * Math.sqrt(Math.abs(square)) * (ordinary ? 1 : unit);
}
