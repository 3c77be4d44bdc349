import type { Matrix } from '../../linalg/index.ts';
import type { Arena } from '../arena.ts';
import { packedIndex } from '../sparse/pattern.ts';
import { clear, unpack } from './square.ts';

/**
 * Extends a cone's n×n matrices X to [I; D] X [I; D]', where the p rows of D are a dictionary.
 * Packed, X is the start of its extension. No coefficient uses the blocks off the diagonal.
 */
export class Extension {
  readonly side: number;
  private readonly p: number;
  private readonly D: number;
  private isStored = false;

  constructor(
    private readonly n: number,
    private readonly vectors: Matrix,
    private readonly arena: Arena,
  ) {
    this.p = vectors.rows;
    this.side = n + this.p;
    this.D = arena.claim(vectors.size);
    arena.claimScratch(2 * this.side ** 2);
  }

  /** extended ← the extension of X, both in the arena. */
  extend(X: number, extended: number): void {
    const { heap, multiplyAdd } = this.space();
    const { n, p, side, D } = this;
    const DX = extended + n * side;
    clear(heap, DX, p * side);
    multiplyAdd(p, n, n, 1, D, n, 1, X, n, 1, DX, side);
    multiplyAdd(p, p, n, 1, DX, side, 1, D, 1, n, DX + n, side);
    for (let i = 0; i < n; i++) {
      for (let j = 0; j < n; j++) heap[extended + i * side + j] = heap[X + i * n + j];
      for (let a = 0; a < p; a++) heap[extended + i * side + n + a] = heap[DX + a * side + i];
    }
  }

  /** Fills in D X D' in the packed extension that starts at `start`. */
  complete(x: Float64Array, start: number): void {
    const { heap, multiplyAdd } = this.space();
    const { n, p, D } = this;
    const X = this.arena.scratch;
    const DX = X + n * n;
    const corner = DX + p * n;
    unpack(heap, X, n, x, start);
    clear(heap, DX, p * n + p * p);
    multiplyAdd(p, n, n, 1, D, n, 1, X, n, 1, DX, n);
    multiplyAdd(p, p, n, 1, DX, n, 1, D, 1, n, corner, p);
    for (let a = 0; a < p; a++) {
      const row = start + packedIndex(n + a, n);
      for (let b = 0; b < a; b++) x[row + b] = Math.SQRT2 * heap[corner + a * p + b];
      x[row + a] = heap[corner + a * p + a];
    }
  }

  /** The adjoint: adds D'Y D to X, where Y is the last block of the packed extension. */
  fold(x: Float64Array, start: number): void {
    const { heap, multiplyAdd } = this.space();
    const { n, p, D } = this;
    const Y = this.arena.scratch;
    const YD = Y + p * p;
    const X = YD + p * n;
    for (let a = 0; a < p; a++) {
      const row = start + packedIndex(n + a, n);
      for (let b = 0; b < a; b++)
        heap[Y + a * p + b] = heap[Y + b * p + a] = Math.SQRT1_2 * x[row + b];
      heap[Y + a * p + a] = x[row + a];
    }
    clear(heap, YD, p * n + n * n);
    multiplyAdd(p, n, p, 1, Y, p, 1, D, n, 1, YD, n);
    multiplyAdd(n, n, p, 1, D, 1, n, YD, n, 1, X, n);
    for (let i = 0, at = start; i < n; i++, at++) {
      for (let j = 0; j < i; j++, at++) x[at] += Math.SQRT2 * heap[X + i * n + j];
      x[at] += heap[X + i * n + i];
    }
  }

  private space(): Arena['space'] {
    const { space } = this.arena;
    if (!this.isStored) space.heap.set(this.vectors.data, this.D);
    this.isStored = true;
    return space;
  }
}
