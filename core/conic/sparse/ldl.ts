import { LIMITS } from '../../limits.ts';
import type { Arena } from '../arena.ts';
import { requireAtMost } from '../size.ts';
import type { Pattern } from './pattern.ts';
import { MAX_WIDTH, type Structure, type Supernode, analyse, locate } from './supernodes.ts';

/** A pivot this small against the terms that were summed into it is only rounding. */
const NOISE = 4e-16;
/** Added to a pivot that is divided into entries of the other sign; its inverse bounds their growth. */
const REGULARISATION = 1e-9;
/** Columns of a panel that are factored between two matrix products. */
const BLOCK = 4;
/** From this height on, a call of a kernel costs less than a loop down a column. */
const TALL = 24;

/**
 * K = L D L' for a sparse symmetric quasi-definite K, by supernodes, in an order fixed in advance.
 *
 * With no pivoting, a pivot can be tiny or of the wrong sign, as for a dependent equation. It is
 * then raised, so the factors are those of a nearby matrix: refine the solutions against K.
 */
export class SparseLdl {
  private readonly structure: Structure;
  private readonly base: number;
  /** Where each slot's entry lies in the heap. */
  private readonly places: Int32Array;
  private readonly signs: Int8Array;
  private readonly regularisation: Float64Array;
  private readonly pivots: Float64Array;
  /** The sum of the sizes of all terms in each diagonal entry. */
  private readonly magnitudes: Float64Array;
  private readonly permuted: Float64Array;
  private readonly relative: Int32Array;

  constructor(
    pattern: Pattern,
    private readonly arena: Arena,
  ) {
    requireAtMost(pattern.slotCount, LIMITS.conicFactorEntries, 'entries in its Newton system');
    this.structure = analyse(pattern);
    const { rankOf, supernodes, entryCount } = this.structure;
    requireAtMost(entryCount, LIMITS.conicFactorEntries, 'entries in its Newton system');
    const height = supernodes.reduce((most, { rows }) => Math.max(most, rows.length), 0);
    this.base = arena.claim(entryCount);
    arena.claimScratch(2 * MAX_WIDTH * height);
    this.places = this.placeSlots(pattern);
    this.signs = new Int8Array(rankOf.length);
    pattern.signs.forEach((sign, node) => (this.signs[rankOf[node]] = sign));
    this.regularisation = regularise(this.structure, this.signs);
    this.pivots = new Float64Array(rankOf.length);
    this.magnitudes = new Float64Array(rankOf.length);
    this.permuted = new Float64Array(rankOf.length);
    this.relative = new Int32Array(height);
  }

  /** Sets K to zero, and gives the function that adds a value to the entry in a slot. */
  assemble(): Assembly {
    const { heap } = this.arena.space;
    heap.fill(0, this.base, this.base + this.structure.entryCount);
    return new Assembly(heap, this.places);
  }

  factor(): void {
    const { heap } = this.arena.space;
    for (const { first, width, rows, offset } of this.structure.supernodes) {
      for (let c = 0; c < width; c++) {
        this.magnitudes[first + c] = Math.abs(heap[this.base + offset + c * rows.length + c]);
      }
    }
    for (const supernode of this.structure.supernodes) {
      this.factorPanel(supernode);
      this.updateLater(supernode);
    }
  }

  /** x ← K⁻¹x. Where x is shorter than K, the rest of the right-hand side is zero. */
  solve(x: Float64Array): void {
    const { permuted } = this;
    const { rankOf, supernodes } = this.structure;
    permuted.fill(0);
    for (let i = 0; i < x.length; i++) permuted[rankOf[i]] = x[i];
    for (const supernode of supernodes) this.forward(supernode);
    for (let at = supernodes.length - 1; at >= 0; at--) this.backward(supernodes[at]);
    for (let i = 0; i < x.length; i++) x[i] = permuted[rankOf[i]];
  }

  private placeSlots({ entries, cliques, slotCount }: Pattern): Int32Array {
    const { structure, base } = this;
    const { rankOf } = structure;
    const places = new Int32Array(slotCount);
    entries.slots.forEach((slot, at) => {
      places[slot] =
        base + locate(structure, rankOf[entries.rows[at]], rankOf[entries.columns[at]]);
    });
    for (const { nodes, firstSlot } of cliques) {
      let slot = firstSlot;
      for (let i = 0; i < nodes.length; i++) {
        for (let j = 0; j <= i; j++) {
          places[slot++] = base + locate(structure, rankOf[nodes[i]], rankOf[nodes[j]]);
        }
      }
    }
    return places;
  }

  /** Turns the panel into columns of L, and leaves those of L D in the scratch memory. */
  private factorPanel({ first, width, rows, offset }: Supernode): void {
    const { heap, multiplyAdd, axpy } = this.arena.space;
    const { magnitudes } = this;
    const height = rows.length;
    const L = this.base + offset;
    const LD = this.arena.scratch;
    for (let c = 0; c < width; c++) {
      const blockStart = c - (c % BLOCK);
      const column = L + c * height;
      if (c === blockStart && c > 0) {
        const count = Math.min(BLOCK, width - c);
        multiplyAdd(
          count,
          height - c,
          c,
          -1,
          LD + c,
          1,
          height,
          L + c,
          height,
          1,
          column + c,
          height,
        );
      }
      for (let k = blockStart; k < c; k++) {
        const factor = heap[LD + k * height + c];
        const earlier = L + k * height;
        if (height >= TALL) axpy(height - c, -factor, earlier + c, column + c);
        else for (let r = c; r < height; r++) heap[column + r] -= factor * heap[earlier + r];
      }
      const pivot = this.safePivot(heap[column + c], first + c);
      this.pivots[first + c] = pivot;
      const inverse = 1 / pivot;
      for (let r = c + 1; r < height; r++) {
        const entry = heap[column + r];
        heap[LD + c * height + r] = entry;
        heap[column + r] = entry * inverse;
        magnitudes[rows[r]] += Math.abs(entry * entry * inverse);
      }
    }
  }

  private safePivot(computed: number, column: number): number {
    const sign = this.signs[column];
    const noise = NOISE * this.magnitudes[column];
    const size = sign * computed > noise ? sign * computed : Math.max(-sign * computed, 16 * noise);
    return sign * (size + this.regularisation[column] || REGULARISATION);
  }

  /** Subtracts the panel's L D L' from each later panel that its rows fall in. */
  private updateLater(supernode: Supernode): void {
    const { rows } = supernode;
    const { relative } = this;
    let from = supernode.width;
    while (from < rows.length) {
      const target = this.structure.owners[rows[from]];
      let to = from;
      while (to < rows.length && rows[to] < target.first + target.width) to++;
      for (let r = from, place = 0; r < rows.length; r++) {
        while (target.rows[place] < rows[r]) place++;
        relative[r] = place;
      }
      this.update(supernode, target, from, to);
      from = to;
    }
  }

  /** The columns `from` up to `to` of the update; `relative` holds its rows' places in the target. */
  private update(source: Supernode, target: Supernode, from: number, to: number): void {
    const { heap, multiplyAdd } = this.arena.space;
    const { relative } = this;
    const height = source.rows.length;
    const stride = target.rows.length;
    const L = this.base + source.offset;
    const LD = this.arena.scratch;
    const panel = this.base + target.offset;
    if (source.width === 1) {
      for (let c = from; c < to; c++) {
        const column = panel + relative[c] * stride;
        for (let r = c; r < height; r++) heap[column + relative[r]] -= heap[LD + c] * heap[L + r];
      }
      return;
    }
    const length = height - from;
    const isContiguous = relative[height - 1] - relative[from] === length - 1;
    const product = isContiguous
      ? panel + relative[from] * (stride + 1)
      : LD + source.width * height;
    const step = isContiguous ? stride : length;
    if (!isContiguous) heap.fill(0, product, product + (to - from) * length);
    const { width } = source;
    multiplyAdd(
      to - from,
      length,
      width,
      -1,
      LD + from,
      1,
      height,
      L + from,
      height,
      1,
      product,
      step,
    );
    if (isContiguous) return;
    for (let c = from; c < to; c++) {
      const column = panel + relative[c] * stride;
      const part = product + (c - from) * length - from;
      for (let r = c; r < height; r++) heap[column + relative[r]] += heap[part + r];
    }
  }

  private forward({ first, width, rows, offset }: Supernode): void {
    const { heap, axpy } = this.arena.space;
    const { scratch } = this.arena;
    const x = this.permuted;
    const height = rows.length;
    const L = this.base + offset;
    if (height < TALL || width < 3) {
      for (let c = 0, column = L; c < width; c++, column += height) {
        const known = x[first + c];
        for (let r = c + 1; r < height; r++) x[rows[r]] -= heap[column + r] * known;
      }
      return;
    }
    for (let r = 0; r < height; r++) heap[scratch + r] = x[rows[r]];
    for (let c = 0; c < width; c++) {
      axpy(height - c - 1, -heap[scratch + c], L + c * height + c + 1, scratch + c + 1);
    }
    for (let r = 0; r < height; r++) x[rows[r]] = heap[scratch + r];
  }

  private backward({ first, width, rows, offset }: Supernode): void {
    const { heap, dot } = this.arena.space;
    const { scratch } = this.arena;
    const x = this.permuted;
    const height = rows.length;
    const isGathered = height >= TALL && width >= 3;
    if (isGathered) for (let r = width; r < height; r++) heap[scratch + r] = x[rows[r]];
    for (let c = width - 1; c >= 0; c--) {
      const column = this.base + offset + c * height;
      let total = x[first + c] / this.pivots[first + c];
      if (isGathered) total -= dot(height - c - 1, column + c + 1, scratch + c + 1);
      else for (let r = c + 1; r < height; r++) total -= heap[column + r] * x[rows[r]];
      x[first + c] = heap[scratch + c] = total;
    }
  }
}

/** A column with rows of its own sign only is a step of Cholesky's method, which needs no help. */
function regularise({ supernodes }: Structure, signs: Int8Array): Float64Array {
  const amounts = new Float64Array(signs.length);
  for (const { width, rows } of supernodes) {
    const lastSign = signs[rows[rows.length - 1]];
    const lastMixed = rows.findLastIndex((row) => signs[row] !== lastSign);
    for (let c = 0; c < width && c <= lastMixed; c++) amounts[rows[c]] = REGULARISATION;
  }
  return amounts;
}

/** A matrix while its entries are summed. */
export class Assembly {
  constructor(
    private readonly heap: Float64Array,
    private readonly places: Int32Array,
  ) {}

  add(slot: number, value: number): void {
    this.heap[this.places[slot]] += value;
  }
}
