import type { Workspace } from '../kernels/kernels.ts';
import { workspace } from '../kernels/workspace.ts';
import { Matrix } from '../matrix.ts';
import { hypot, NEAR_SUBNORMAL } from '../norms.ts';

/** A = Q S Z' and B = Q T Z', with S quasi-triangular, T triangular, and Q and Z orthogonal. */
export interface GeneralisedSchur {
  S: Matrix;
  T: Matrix;
  Q: Matrix;
  Z: Matrix;
}

/**
 * A pair (S, T) on its way through plane rotations from both sides. It lies in the workspace: S,
 * then T, then the transposes of Q and Z. A basis given as a matrix with no rows costs nothing.
 */
export class Pencil {
  readonly n: number;
  readonly heap: Float64Array;
  /** Where T starts. */
  readonly second: number;
  private readonly space: Workspace;
  private readonly left: { start: number; width: number };
  private readonly right: { start: number; width: number };

  constructor({ S, T, Q, Z }: GeneralisedSchur) {
    this.n = S.rows;
    this.second = S.data.length;
    this.left = { start: 2 * this.second, width: Q.rows };
    this.right = { start: 3 * this.second, width: Z.rows };
    this.space = workspace(4 * this.second);
    this.heap = this.space.heap;
    [S, T, Q.T, Z.T].forEach((part, i) => this.heap.set(part.data, i * this.second));
  }

  get form(): GeneralisedSchur {
    const read = (start: number, width: number): Matrix =>
      new Matrix(this.n, width, this.heap.slice(start, start + this.n * width));
    return {
      S: read(0, this.n),
      T: read(this.second, this.n),
      Q: read(this.left.start, this.left.width).T,
      Z: read(this.right.start, this.right.width).T,
    };
  }

  s(i: number, j: number): number {
    return this.heap[i * this.n + j];
  }

  t(i: number, j: number): number {
    return this.heap[this.second + i * this.n + j];
  }

  clearS(i: number, j: number): void {
    this.heap[i * this.n + j] = 0;
  }

  clearT(i: number, j: number): void {
    this.heap[this.second + i * this.n + j] = 0;
  }

  /** Turns rows i and i + 1, from column `from` on, so that the column (x, y) becomes (·, 0). */
  turnRows(i: number, x: number, y: number, from: number): void {
    if (Math.abs(y) < NEAR_SUBNORMAL) return;
    const { n, second } = this;
    const { start, width } = this.left;
    const length = hypot(x, y);
    const c = x / length;
    const s = y / length;
    const at = i * n + from;
    this.space.rotate(n - from, at, at + n, c, s);
    this.space.rotate(n - from, second + at, second + at + n, c, s);
    this.space.rotate(width, start + i * width, start + (i + 1) * width, c, s);
  }

  /**
   * Turns columns j and j + 1 so that the row (x, y) becomes (·, 0): in S down to row `lastInS`,
   * and in T down to row `lastInT`.
   */
  turnColumns(j: number, x: number, y: number, lastInS: number, lastInT = lastInS): void {
    if (Math.abs(y) < NEAR_SUBNORMAL) return;
    const { n, second } = this;
    const { start, width } = this.right;
    const length = hypot(x, y);
    const c = x / length;
    const s = y / length;
    this.space.rotateColumns(lastInS + 1, j, n, c, s);
    this.space.rotateColumns(lastInT + 1, second + j, n, c, s);
    this.space.rotate(width, start + j * width, start + (j + 1) * width, c, s);
  }

  /** Clears entry (i + 1, i) of T by turning two columns, which in S reach down to `lastInS`. */
  restoreTriangle(i: number, lastInS: number): void {
    this.turnColumns(i, this.t(i + 1, i + 1), -this.t(i + 1, i), lastInS, i + 1);
    this.clearT(i + 1, i);
  }

  /** Clears entry (i + 1, j) of S with the one above it, and keeps T triangular. */
  eliminate(i: number, j: number, lastInS: number): void {
    if (this.s(i + 1, j) === 0) return;
    this.turnRows(i, this.s(i, j), this.s(i + 1, j), j);
    this.clearS(i + 1, j);
    this.restoreTriangle(i, lastInS);
  }

  /** The 2 by 2 block of S T⁻¹ at i, row by row. */
  quotient(i: number): [number, number, number, number] {
    const a = this.s(i, i) / this.t(i, i);
    const c = this.s(i + 1, i) / this.t(i, i);
    const b = (this.s(i, i + 1) - a * this.t(i, i + 1)) / this.t(i + 1, i + 1);
    const d = (this.s(i + 1, i + 1) - c * this.t(i, i + 1)) / this.t(i + 1, i + 1);
    return [a, b, c, d];
  }
}
