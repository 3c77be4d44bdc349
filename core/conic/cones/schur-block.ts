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
 * the product V F_j U⁻¹ is formed; between the sparsest, the trace is summed entry by entry.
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
  private readonly packed: number;
  private readonly squares: number;
  private readonly slotOfRow: Int32Array;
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
    while (j < this.count && entries(j) * DENSE_SPEED >= this.packedSize) j++;
    this.denseEnd = j;
    for (; j < this.count; j++) {
      const later = starts[this.count] - starts[j];
      const rowsUsed = Math.min(n, 2 * entries(j));
      const formingCost = n * n * (1 + rowsUsed / DENSE_SPEED) + later / 2;
      if (3 * entries(j) * later < formingCost) break;
    }
    this.formedEnd = j;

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
    for (let i = this.formedEnd; i < this.count; i++) this.addEntrywise(matrix, V, inverseU, i);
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
        this.formSparse(first + c, V, inverseU);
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

  /** Leaves V F_j U⁻¹ at the start of the scratch memory, using only the rows where F_j is not zero. */
  private formSparse(j: number, V: number, inverseU: number): void {
    const { space, scratch: product } = this.arena;
    const { heap, multiplyAdd, axpy } = space;
    const { starts, places, values, rowAt, columnAt } = this.F;
    const { n, slotOfRow } = this;
    const left = product + n * n;
    const right = left + n * n;
    let used = 0;
    slotOfRow.fill(-1);
    const addEntry = (row: number, column: number, value: number): void => {
      if (slotOfRow[row] < 0) {
        heap.copyWithin(left + used * n, V + row * n, V + row * n + n);
        clear(heap, right + used * n, n);
        slotOfRow[row] = used++;
      }
      axpy(n, value, inverseU + column * n, right + slotOfRow[row] * n);
    };
    for (let at = starts[j]; at < starts[j + 1]; at++) {
      const row = rowAt[places[at]];
      const column = columnAt[places[at]];
      addEntry(row, column, row === column ? values[at] : Math.SQRT1_2 * values[at]);
      if (row !== column) addEntry(column, row, Math.SQRT1_2 * values[at]);
    }
    clear(heap, product, n * n);
    multiplyAdd(n, n, used, 1, left, 1, n, right, n, 1, product, n);
  }

  /** Row i of M, from column `formedEnd` to the diagonal. */
  private addEntrywise(matrix: Assembly, V: number, inverseU: number, i: number): void {
    const { heap } = this.arena.space;
    const { starts, places, values, rowAt, columnAt } = this.F;
    const { n } = this;
    const slot = this.firstSlot + packedIndex(i, 0);
    for (let a = starts[i]; a < starts[i + 1]; a++) {
      const p = rowAt[places[a]] * n;
      const q = columnAt[places[a]] * n;
      const weight = this.sign * values[a] * (p === q ? 0.5 : Math.SQRT1_2);
      for (let j = this.formedEnd; j <= i; j++) {
        let total = 0;
        for (let b = starts[j]; b < starts[j + 1]; b++) {
          const r = rowAt[places[b]];
          const s = columnAt[places[b]];
          const trace =
            heap[V + p + r] * heap[inverseU + q + s] +
            heap[V + p + s] * heap[inverseU + q + r] +
            heap[V + q + r] * heap[inverseU + p + s] +
            heap[V + q + s] * heap[inverseU + p + r];
          total += trace * values[b] * (r === s ? 0.5 : Math.SQRT1_2);
        }
        matrix.add(slot + j, weight * total);
      }
    }
  }
}
