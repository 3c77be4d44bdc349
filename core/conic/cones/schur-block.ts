import type { Arena } from '../arena.ts';
import type { Assembly } from '../sparse/ldl.ts';
import { type Pattern, packedIndex } from '../sparse/pattern.ts';
import type { Coefficients } from './coefficients.ts';
import { clear, multiply, pack } from './square.ts';

/** Products V F U⁻¹ that are held at once. */
const BATCH = 40;
/** How many multiplications a matrix product does in the time of one indexed one. */
const DENSE_SPEED = 6;

/**
 * A semidefinite cone's term of the Newton matrix: M_ij = ±tr(F_i V F_j U⁻¹).
 *
 * As in Fujisawa, Kojima and Nakata (1997), the formula follows the sparsity. For the fuller F_j
 * the product V F_j U⁻¹ is formed; for the sparser, only the entries of it that some F_i needs.
 */
export class SchurBlock {
  private readonly count: number;
  private readonly packedSize: number;
  private readonly firstSlot: number;
  private readonly sign: number;
  /** The matrices before this one have their product formed. */
  private readonly formedEnd: number;
  /** The matrices before this one are stored whole in the arena, both packed and square. */
  private readonly denseEnd: number;
  /** The matrices from this one on have a single entry. */
  private readonly singlesStart: number;
  private readonly packed: number;
  private readonly squares: number;
  private readonly slotOfRow: Int32Array;
  /** For each of those: the row and the column of its entry, and c in F = c (e e' + its transpose). */
  private readonly singles: Record<'rows' | 'columns' | 'weights', number[]>;
  private isStored = false;

  constructor(
    private readonly F: Coefficients,
    private readonly n: number,
    pattern: Pattern,
    private readonly arena: Arena,
  ) {
    const { nodes, starts } = F;
    this.count = nodes.length;
    this.packedSize = packedIndex(n, 0);
    this.firstSlot = pattern.addClique(nodes);
    this.sign = pattern.signs[nodes[0]];

    const entries = (j: number): number => starts[j + 1] - starts[j];
    let j = 0;
    while (j < this.count && entries(j) > 1 && entries(j) * DENSE_SPEED >= this.packedSize) j++;
    this.denseEnd = j;
    for (; j < this.count; j++) {
      const later = starts[this.count] - starts[j];
      const rowsUsed = Math.min(n, 2 * entries(j));
      const formingCost = n * n * (1 + rowsUsed / DENSE_SPEED) + later / 2;
      if (entries(j) === 1) break;
      if (2 * Math.min(rowsUsed, 2 + entries(j) / 3) * later < formingCost) break;
    }
    this.formedEnd = j;
    while (j < this.count && entries(j) > 1) j++;
    this.singlesStart = j;
    this.singles = { rows: [], columns: [], weights: [] };
    for (let at = starts[j]; at < starts[this.count]; at++) {
      const row = F.rowAt[F.places[at]];
      const column = F.columnAt[F.places[at]];
      this.singles.rows.push(row);
      this.singles.columns.push(column);
      this.singles.weights.push(F.values[at] * (row === column ? 0.5 : Math.SQRT1_2));
    }

    this.packed = arena.claim(this.denseEnd * this.packedSize);
    this.squares = arena.claim(this.denseEnd * n * n);
    this.slotOfRow = new Int32Array(n);
    const batch = Math.min(BATCH, this.formedEnd);
    arena.claimScratch(3 * n * n + batch * (this.packedSize + this.count));
  }

  assemble(matrix: Assembly, V: number, inverseU: number): void {
    if (!this.isStored) this.storeDense();
    for (let first = 0; first < this.formedEnd; first += BATCH) {
      this.addFormed(matrix, V, inverseU, first, Math.min(BATCH, this.formedEnd - first));
    }
    for (let j = this.formedEnd; j < this.singlesStart; j++)
      this.addEntrywise(matrix, V, inverseU, j);
    this.addSingles(matrix, V, inverseU);
  }

  private storeDense(): void {
    const { heap } = this.arena.space;
    const { starts, places, values, rowAt, columnAt } = this.F;
    const { n, packedSize } = this;
    clear(heap, this.packed, this.denseEnd * packedSize);
    clear(heap, this.squares, this.denseEnd * n * n);
    for (let j = 0; j < this.denseEnd; j++) {
      const square = this.squares + j * n * n;
      for (let at = starts[j]; at < starts[j + 1]; at++) {
        const row = rowAt[places[at]];
        const column = columnAt[places[at]];
        const value = row === column ? values[at] : Math.SQRT1_2 * values[at];
        heap[this.packed + j * packedSize + places[at]] = values[at];
        heap[square + row * n + column] = heap[square + column * n + row] = value;
      }
    }
    this.isStored = true;
  }

  /** Columns `first` up to `first + width` of M, from the diagonal down. */
  private addFormed(
    matrix: Assembly,
    V: number,
    inverseU: number,
    first: number,
    width: number,
  ): void {
    const { space, scratch } = this.arena;
    const { heap, multiplyAdd, axpy } = space;
    const { starts, places, values } = this.F;
    const { n, count, packedSize, denseEnd } = this;
    const products = scratch + 3 * n * n;
    const M = products + packedSize * width;
    for (let c = 0; c < width; c++) {
      if (first + c < denseEnd) {
        multiply(space, n, this.squares + (first + c) * n * n, inverseU, scratch + n * n);
        multiply(space, n, V, scratch + n * n, scratch);
      } else {
        const used = this.factorProduct(first + c, V, inverseU);
        clear(heap, scratch, n * n);
        multiplyAdd(n, n, used, 1, scratch + n * n, 1, n, scratch + 2 * n * n, n, 1, scratch, n);
      }
      pack(heap, scratch, n, heap, products + c, width);
    }

    clear(heap, M, (count - first) * width);
    if (first < denseEnd) {
      const rows = this.packed + first * packedSize;
      multiplyAdd(
        denseEnd - first,
        width,
        packedSize,
        1,
        rows,
        packedSize,
        1,
        products,
        width,
        1,
        M,
        width,
      );
    }
    for (let i = first; i < count; i++) {
      const row = M + (i - first) * width;
      const used = Math.min(width, i - first + 1);
      if (i >= denseEnd) {
        for (let at = starts[i]; at < starts[i + 1]; at++) {
          axpy(used, values[at], products + places[at] * width, row);
        }
      }
      const slot = this.firstSlot + packedIndex(i, first);
      for (let c = 0; c < used; c++) matrix.add(slot + c, this.sign * heap[row + c]);
    }
  }

  /**
   * V F_j U⁻¹ = left'·right, with a row in each for every row of F_j that is not zero. They are left
   * in the second and third n×n parts of the scratch memory. Gives the number of rows.
   */
  private factorProduct(j: number, V: number, inverseU: number): number {
    const { heap, axpy } = this.arena.space;
    const { starts, places, values, rowAt, columnAt } = this.F;
    const { n, slotOfRow } = this;
    const left = this.arena.scratch + n * n;
    const right = left + n * n;
    let used = 0;
    slotOfRow.fill(-1);
    for (let at = starts[j]; at < starts[j + 1]; at++) {
      const lower = rowAt[places[at]];
      const upper = columnAt[places[at]];
      const value = lower === upper ? values[at] : Math.SQRT1_2 * values[at];
      for (let side = lower === upper ? 1 : 0; side < 2; side++) {
        const row = side === 0 ? lower : upper;
        if (slotOfRow[row] < 0) {
          heap.copyWithin(left + used * n, V + row * n, V + row * n + n);
          clear(heap, right + used * n, n);
          slotOfRow[row] = used++;
        }
        axpy(n, value, inverseU + (lower + upper - row) * n, right + slotOfRow[row] * n);
      }
    }
    return used;
  }

  /** Column j of M, from the diagonal down. */
  private addEntrywise(matrix: Assembly, V: number, inverseU: number, j: number): void {
    const { heap } = this.arena.space;
    const { starts, places, values, rowAt, columnAt } = this.F;
    const { n, count, sign } = this;
    const left = this.arena.scratch + n * n;
    const apart = n * n;
    const end = left + n * this.factorProduct(j, V, inverseU);
    for (let i = j, slot = this.firstSlot + packedIndex(j, j); i < count; slot += ++i) {
      let total = 0;
      for (let at = starts[i]; at < starts[i + 1]; at++) {
        const p = rowAt[places[at]];
        const q = columnAt[places[at]];
        let entry = 0;
        for (let row = left; row < end; row += n) {
          entry += heap[row + p] * heap[row + apart + q] + heap[row + q] * heap[row + apart + p];
        }
        total += entry * values[at] * (p === q ? 0.5 : Math.SQRT1_2);
      }
      matrix.add(slot, sign * total);
    }
  }

  /** The last rows and columns of M, where each trace has just four terms. */
  private addSingles(matrix: Assembly, V: number, inverseU: number): void {
    const { heap } = this.arena.space;
    const { rows, columns, weights } = this.singles;
    const { n, singlesStart } = this;
    for (let a = 0; a < rows.length; a++) {
      const Vp = V + rows[a] * n;
      const Vq = V + columns[a] * n;
      const Up = inverseU + rows[a] * n;
      const Uq = inverseU + columns[a] * n;
      const weight = this.sign * weights[a];
      // An integer that V8 can see to be one keeps conversions out of the loop.
      const slot = (this.firstSlot + packedIndex(singlesStart + a, singlesStart)) | 0;
      for (let b = 0; b <= a; b++) {
        const r = rows[b];
        const s = columns[b];
        const trace =
          heap[Vp + r] * heap[Uq + s] +
          heap[Vp + s] * heap[Uq + r] +
          heap[Vq + r] * heap[Up + s] +
          heap[Vq + s] * heap[Up + r];
        matrix.add(slot + b, weight * weights[b] * trace);
      }
    }
  }
}
