import { type Matrix, range, tabulate, zeros } from '../../../linalg/index.ts';

/** Node `to` listens to node `from`. Both are zero-based. */
export interface Edge {
  from: number;
  to: number;
  weight: number;
}

/** L of ψ' = -L ψ: each edge adds its weight to L(to, to), and takes it from L(to, from). */
export function laplacian(nodes: number, edges: readonly Edge[]): Matrix {
  const L = zeros(nodes);
  for (const { from, to, weight } of edges) {
    L.data[to * nodes + to] += weight;
    L.data[to * nodes + from] -= weight;
  }
  return L;
}

/**
 * An edge for each pair of different nodes that M couples, weighted by the norm of that block.
 * Row i of M belongs to node `rowNodes[i]`, which listens to the nodes of the columns.
 */
export function couplings(
  M: Matrix,
  rowNodes: readonly number[] = range(M.rows),
  columnNodes: readonly number[] = rowNodes,
): Edge[] {
  const edges = new Map<string, Edge>();
  rowNodes.forEach((to, i) => {
    columnNodes.forEach((from, j) => {
      if (from === to || M.get(i, j) === 0) return;
      const key = `${from} ${to}`;
      edges.set(key, { from, to, weight: Math.hypot(edges.get(key)?.weight ?? 0, M.get(i, j)) });
    });
  });
  return [...edges.values()];
}

/** The fewest edges from each source to each node, whatever their direction; else Infinity. */
export function hopCounts(
  nodes: number,
  edges: readonly Edge[],
  sources: readonly number[] = range(nodes),
): number[][] {
  const neighbours = range(nodes).map((): number[] => []);
  for (const { from, to } of edges) {
    neighbours[from].push(to);
    neighbours[to].push(from);
  }
  return sources.map((source) => {
    const hops = Array<number>(nodes).fill(Infinity);
    hops[source] = 0;
    const queue = [source];
    for (const node of queue) {
      for (const next of neighbours[node]) {
        if (hops[next] !== Infinity) continue;
        hops[next] = hops[node] + 1;
        queue.push(next);
      }
    }
    return hops;
  });
}

/** Orthonormal columns that span the deviations from the average: Helmert's basis. */
export function deviationBasis(nodes: number): Matrix {
  return tabulate(nodes, nodes - 1, (i, j) => {
    const length = Math.sqrt((j + 1) * (j + 2));
    if (i <= j) return 1 / length;
    return i === j + 1 ? -(j + 1) / length : 0;
  });
}
