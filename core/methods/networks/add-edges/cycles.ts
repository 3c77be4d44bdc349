import { largest, range, smallest } from '../../../linalg/index.ts';
import type { Edge } from '../graph/index.ts';

/**
 * The least mean weight of a directed cycle, or Infinity if there is none (Karp, 1978). With D_k(v)
 * the lightest walk of k edges that ends at v, it is min over v of max over k of (D_n − D_k)/(n − k).
 */
export function leastCycleMean(nodes: number, edges: readonly Edge[]): number {
  const walks = [new Float64Array(nodes)];
  for (const k of range(nodes)) {
    const longer = new Float64Array(nodes).fill(Infinity);
    for (const { from, to, weight } of edges)
      longer[to] = Math.min(longer[to], walks[k][from] + weight);
    walks.push(longer);
  }
  const means = walks[nodes].map((longest, v) =>
    longest === Infinity
      ? Infinity
      : largest(range(nodes).map((k) => (longest - walks[k][v]) / (nodes - k))),
  );
  return smallest(means);
}
