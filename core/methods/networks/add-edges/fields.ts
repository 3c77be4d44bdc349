import { LIMITS } from '../../../limits.ts';
import { largest, maxAbs, range } from '../../../linalg/index.ts';
import {
  IDENTITY,
  type ValuesOf,
  brief,
  common,
  invalid,
  matrix,
  symmetric,
} from '../../declaration/index.ts';
import { type Edge, edgesField, hopCounts, laplacian } from '../graph/index.ts';
import { pathFields, polishField, weightsField } from '../path/index.ts';

function requireConsensus(nodes: number, edges: readonly Edge[]): void {
  const [hops] = hopCounts(nodes, edges, [0]);
  if (hops.includes(Infinity)) {
    const found = `no path joins node 1 to node ${hops.indexOf(Infinity) + 1}`;
    throw invalid('edges', `edges must connect all ${nodes} nodes, but ${found}.`);
  }
  const L = laplacian(nodes, edges);
  const surplus = L.sum('column');
  const node = surplus.findIndex((weight) => Math.abs(weight) > 1e-9 * maxAbs(L));
  if (node < 0) return;
  const [inward, outward] = [L.get(node, node), L.get(node, node) - surplus[node]];
  const found = `node ${node + 1} has weight ${brief(inward)} in and ${brief(outward)} out`;
  throw invalid('edges', `edges must be balanced, with equal weight in and out, but ${found}.`);
}

function allPairs(nodes: number): Edge[] {
  return range(nodes).flatMap((from) =>
    range(nodes).flatMap((to) => (to === from ? [] : { from, to, weight: 1 })),
  );
}

export const fields = {
  edges: edgesField(
    'The network, in rows [from to] or [from to weight]: "to" listens to "from". Connected and balanced.',
    { weighted: true, mostNodes: LIMITS.consensusNodes },
  ).convert((edges, name, sizes) => {
    const nodes = 1 + largest(edges.map(({ from, to }) => Math.max(from, to)));
    sizes.match('n', nodes, name);
    requireConsensus(nodes, edges);
    return edges;
  }),
  candidates: edgesField('The edges that may be added, in rows [from to].', { nodes: 'n' })
    .optional('all ordered pairs, sorted by from and then to')
    .convert((given, name, sizes) => {
      const candidates = given ?? allPairs(sizes.of('n'));
      sizes.match('c', candidates.length, name);
      return candidates;
    }),
  G: matrix(['n', 'q'], 'How the noise enters the nodes.').default(IDENTITY),
  W: common.W,
  Q: symmetric('n', 'semidefinite', 'The weight on the deviations from the average.').default(
    IDENTITY,
  ),
  R: symmetric('n', 'definite', 'The weight on what the added edges feed to each node.').default(
    IDENTITY,
  ),
  ...pathFields,
  weights: weightsField('c', 'candidate'),
  polish: polishField(true),
};

export type Input = ValuesOf<typeof fields>;
