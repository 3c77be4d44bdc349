import { packedIndex } from '../sparse/pattern.ts';
import type { SparseMatrix } from '../sparse/sparse-matrix.ts';

/**
 * The symmetric matrices F_i through which the nodes act on one semidefinite cone, the fullest
 * first. Matrix i holds the entries from `starts[i]` up to `starts[i + 1]`, in the lower triangle.
 */
export interface Coefficients {
  nodes: number[];
  starts: Int32Array;
  /** The place of each entry in a packed matrix, and its value there. */
  places: Int32Array;
  values: Float64Array;
  /** The row and the column of each place. */
  rowAt: Int32Array;
  columnAt: Int32Array;
}

const coordinatesBySide = new Map<number, Pick<Coefficients, 'rowAt' | 'columnAt'>>();

function coordinates(n: number): Pick<Coefficients, 'rowAt' | 'columnAt'> {
  const known = coordinatesBySide.get(n);
  if (known) return known;
  const rowAt = new Int32Array(packedIndex(n, 0));
  const columnAt = new Int32Array(rowAt.length);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) {
      rowAt[packedIndex(i, j)] = i;
      columnAt[packedIndex(i, j)] = j;
    }
  }
  if (n <= 64) coordinatesBySide.set(n, { rowAt, columnAt });
  return { rowAt, columnAt };
}

/**
 * Gathers the coefficients of the cone of side n whose rows of `byConeRow` begin at `start`.
 * `counts` has a zero for each node, and is left so.
 */
export function gatherCoefficients(
  byConeRow: SparseMatrix,
  start: number,
  n: number,
  counts: Int32Array,
): Coefficients {
  const { indices } = byConeRow;
  const end = start + packedIndex(n, 0);
  const nodes: number[] = [];
  for (let at = byConeRow.starts[start]; at < byConeRow.starts[end]; at++) {
    if (counts[indices[at]]++ === 0) nodes.push(indices[at]);
  }
  nodes.sort((a, b) => counts[b] - counts[a] || a - b);

  const starts = new Int32Array(nodes.length + 1);
  const next = counts;
  nodes.forEach((node, i) => {
    starts[i + 1] = starts[i] + counts[node];
    next[node] = starts[i];
  });
  const places = new Int32Array(starts[nodes.length]);
  const values = new Float64Array(places.length);
  for (let row = start; row < end; row++) {
    for (let at = byConeRow.starts[row]; at < byConeRow.starts[row + 1]; at++) {
      const to = next[indices[at]]++;
      places[to] = row - start;
      values[to] = byConeRow.values[at];
    }
  }
  for (const node of nodes) counts[node] = 0;
  return { nodes, starts, places, values, ...coordinates(n) };
}
