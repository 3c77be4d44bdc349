/** The slot of entry (i, j), j ≤ i, of a clique, counted from the clique's first slot. */
export function packedIndex(i: number, j: number): number {
  return (i * (i + 1)) / 2 + j;
}

/**
 * Where a symmetric quasi-definite matrix may be nonzero. Each entry that is reserved gets a slot,
 * through which its value is added later; several slots may name one entry.
 */
export class Pattern {
  /** The sign that each node's pivot must have. */
  readonly signs: number[];
  readonly entries: { rows: number[]; columns: number[]; slots: number[] } = {
    rows: [],
    columns: [],
    slots: [],
  };
  readonly cliques: { nodes: readonly number[]; firstSlot: number }[] = [];
  /** For a node that must be eliminated right after another, that other. */
  readonly leaders = new Map<number, number>();
  slotCount = 0;

  constructor(signs: Iterable<number>) {
    this.signs = [...signs];
  }

  addNode(sign: 1 | -1): number {
    return this.signs.push(sign) - 1;
  }

  follow(leader: number, follower: number): void {
    this.leaders.set(follower, leader);
  }

  /** Reserves entry (i, j) and its mirror image. Slots are handed out consecutively. */
  addEntry(i: number, j: number): number {
    this.entries.rows.push(i);
    this.entries.columns.push(j);
    this.entries.slots.push(this.slotCount);
    return this.slotCount++;
  }

  /** Reserves a dense block on distinct nodes, and gives its first slot. */
  addClique(nodes: readonly number[]): number {
    const firstSlot = this.slotCount;
    this.cliques.push({ nodes, firstSlot });
    this.slotCount += packedIndex(nodes.length, 0);
    return firstSlot;
  }
}
