import { eliminationOrder } from './ordering.ts';
import type { Pattern } from './pattern.ts';

/** Wider groups are split, so that an update computes little of the unused triangle. */
export const MAX_WIDTH = 48;

/** Consecutive columns of the factor that are stored as one dense panel. */
export interface Supernode {
  first: number;
  width: number;
  /** Ascending: its own columns, then the rows below them. */
  rows: Int32Array;
  /** Entry (row r, column c) of the panel lies at offset + c·rows.length + r. */
  offset: number;
}

/** The structure of a factor. Its rows and columns are numbered in the order of elimination. */
export interface Structure {
  /** Each node's place in that order. */
  rankOf: Int32Array;
  supernodes: Supernode[];
  /** The supernode of each column. */
  owners: Supernode[];
  entryCount: number;
}

interface Group {
  first: number;
  end: number;
  below: Int32Array;
}

export function analyse(pattern: Pattern): Structure {
  const order = eliminationOrder(pattern);
  const rankOf = new Int32Array(pattern.signs.length);
  let rank = 0;
  for (const nodes of order) for (const node of nodes) rankOf[node] = rank++;

  const supernodes: Supernode[] = [];
  const owners: Supernode[] = [];
  let entryCount = 0;
  for (const { first: start, end, below } of fillIn(pattern, order, rankOf)) {
    const allRows = new Int32Array(end - start + below.length);
    for (let column = start; column < end; column++) allRows[column - start] = column;
    allRows.set(below, end - start);
    for (let first = start; first < end; first += MAX_WIDTH) {
      const width = Math.min(MAX_WIDTH, end - first);
      const rows = first === start ? allRows : allRows.subarray(first - start);
      const supernode = { first, width, rows, offset: entryCount };
      entryCount += width * rows.length;
      supernodes.push(supernode);
      for (let column = 0; column < width; column++) owners.push(supernode);
    }
  }
  return { rankOf, supernodes, owners, entryCount };
}

/** For each column, the sets of rows whose least member it is. */
function rowSetsByColumn(pattern: Pattern, rankOf: Int32Array): ArrayLike<number>[][] {
  const { rows, columns } = pattern.entries;
  const direct = pattern.signs.map((): number[] => []);
  for (let at = 0; at < rows.length; at++) {
    const i = rankOf[rows[at]];
    const j = rankOf[columns[at]];
    direct[Math.min(i, j)].push(Math.max(i, j));
  }
  const sets = direct.map((set): ArrayLike<number>[] => [set]);
  for (const { nodes } of pattern.cliques) {
    const ranks = nodes.map((node) => rankOf[node]);
    if (ranks.length > 0) sets[ranks.reduce((a, b) => Math.min(a, b))].push(ranks);
  }
  return sets;
}

/** Symbolic elimination: each group's rows pass on to the first column among them. */
function fillIn(pattern: Pattern, order: readonly number[][], rankOf: Int32Array): Group[] {
  const sets = rowSetsByColumn(pattern, rankOf);
  const seenAt = new Int32Array(rankOf.length);
  const found = new Int32Array(rankOf.length);
  const groups: Group[] = [];
  let end = 0;
  for (const nodes of order) {
    const first = end;
    end += nodes.length;
    let count = 0;
    for (let column = first; column < end; column++) {
      for (const set of sets[column]) {
        for (let at = 0; at < set.length; at++) {
          if (set[at] >= end && seenAt[set[at]] !== end) found[count++] = set[at];
          seenAt[set[at]] = end;
        }
      }
    }
    const group = { first, end, below: found.slice(0, count).sort() };
    if (count > 0) sets[group.below[0]].push(group.below);

    const previous = groups.at(-1);
    if (previous && isWorthMerging(previous, group, seenAt)) {
      groups[groups.length - 1] = { ...group, first: previous.first };
    } else {
      groups.push(group);
    }
  }
  return groups;
}

/** Whether the group's panel covers the previous one's rows, with few zeros stored besides. */
function isWorthMerging(previous: Group, group: Group, seenAt: Int32Array): boolean {
  const height = group.end - group.first + group.below.length;
  const wasted = height - previous.below.length;
  if (wasted * (previous.end - previous.first) > 8 && wasted > 0.1 * height) return false;
  if (previous.end - previous.first >= MAX_WIDTH && wasted > 0) return false;
  return previous.below.every((row) => row < group.end || seenAt[row] === group.end);
}

/** Where entry (i, j) of the factor is stored. It must be in the structure. */
export function locate({ owners }: Structure, i: number, j: number): number {
  const row = Math.max(i, j);
  const column = Math.min(i, j);
  const { first, width, rows, offset } = owners[column];
  const columnStart = offset + (column - first) * rows.length;
  if (row < first + width) return columnStart + row - first;
  let low = width;
  let high = rows.length - 1;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (rows[middle] < row) low = middle + 1;
    else high = middle;
  }
  return columnStart + low;
}
