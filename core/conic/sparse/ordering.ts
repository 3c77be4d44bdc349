import type { Pattern } from './pattern.ts';

/** A clique of the elimination graph: one of the pattern's, or what a pivot left behind. */
interface Element {
  members: readonly Node[];
  weight: number;
  absorbed: boolean;
  id: number;
  /** The weight of the members outside the current pivot's element; valid if `visit` is current. */
  outside: number;
  visit: number;
}

/** One or more of the pattern's nodes that have become indistinguishable. */
interface Node {
  indices: number[];
  neighbours: Node[];
  elements: Element[];
  degree: number;
  live: boolean;
  visit: number;
}

/**
 * An elimination order of little fill, as groups of nodes whose columns share one structure:
 * approximate minimum degree on the quotient graph (Amestoy, Davis and Duff, 1996).
 *
 * A node with no diagonal entry waits until a neighbour's elimination has given it one. Nodes of
 * very high degree come last, since updating them at every pivot would take quadratic time.
 */
export function eliminationOrder(pattern: Pattern): number[][] {
  const { nodes, hasDiagonal, dense } = buildGraph(pattern);
  const graph = new EliminationGraph(nodes.length, pattern.cliques.length);
  for (let i = nodes.length - 1; i >= 0; i--) {
    if (nodes[i].live && hasDiagonal[i]) graph.enqueue(nodes[i]);
  }
  const groups: number[][] = [];
  for (const waiting of nodes) {
    while (waiting.live) groups.push(graph.eliminate(graph.dequeue() ?? waiting));
  }
  return dense.length > 0 ? [...groups, dense] : groups;
}

function buildGraph({ signs, entries, cliques, leaders }: Pattern): {
  nodes: Node[];
  hasDiagonal: Uint8Array;
  dense: number[];
} {
  const nodes = signs.map((_, i): Node => ({
    indices: [i],
    neighbours: [],
    elements: [],
    degree: 0,
    live: true,
    visit: 0,
  }));
  for (const [follower, leader] of leaders) {
    nodes[follower].live = false;
    nodes[leader].indices.push(follower);
  }
  const hasDiagonal = new Uint8Array(nodes.length);
  entries.rows.forEach((row, at) => {
    const i = leaders.get(row) ?? row;
    const j = leaders.get(entries.columns[at]) ?? entries.columns[at];
    if (i === j) {
      hasDiagonal[i] = 1;
    } else {
      nodes[i].neighbours.push(nodes[j]);
      nodes[j].neighbours.push(nodes[i]);
    }
  });

  const links = nodes.map((node) => node.neighbours.length);
  for (const clique of cliques) for (const i of clique.nodes) links[i]++;
  const mostLinks = Math.max(64, 5 * Math.sqrt(nodes.length));
  const dense = [...links.keys()].filter((i) => links[i] > mostLinks);
  // Those with a diagonal entry go first, to give the others one.
  dense.sort((i, j) => hasDiagonal[j] - hasDiagonal[i]);
  for (const i of dense) nodes[i].live = false;

  cliques.forEach((clique, id) => {
    const members = clique.nodes.map((i) => nodes[i]).filter((node) => node.live);
    const element = {
      members,
      weight: members.reduce((total, node) => total + node.indices.length, 0),
      absorbed: false,
      id,
      outside: 0,
      visit: 0,
    };
    for (const node of members) {
      node.elements.push(element);
      node.degree += members.length - 1;
      hasDiagonal[node.indices[0]] = 1;
    }
  });
  for (const node of nodes) node.degree += node.neighbours.length;
  return { nodes, hasDiagonal, dense: dense.flatMap((i) => nodes[i].indices) };
}

class EliminationGraph {
  /** Nodes by degree. An entry is stale once its node has died or changed its degree. */
  private readonly buckets: (Node[] | undefined)[];
  private leastDegree = 0;
  private visit = 0;

  constructor(
    private readonly size: number,
    private elementCount: number,
  ) {
    this.buckets = new Array<Node[] | undefined>(size + 1).fill(undefined);
  }

  enqueue(node: Node): void {
    node.degree = Math.min(node.degree, this.size);
    (this.buckets[node.degree] ??= []).push(node);
    this.leastDegree = Math.min(this.leastDegree, node.degree);
  }

  dequeue(): Node | undefined {
    while (this.leastDegree <= this.size) {
      const node = this.buckets[this.leastDegree]?.pop();
      if (!node) this.leastDegree++;
      else if (node.live && node.degree === this.leastDegree) return node;
    }
    return undefined;
  }

  /** Eliminates the pivot, and with it the nodes that this leaves with no other neighbours. */
  eliminate(pivot: Node): number[] {
    const reached = this.reach(pivot);
    this.measureElements(reached);
    const group = pivot.indices;
    for (const node of reached) {
      node.degree = this.pruneAndCountOutside(node);
      if (node.degree > 0) continue;
      node.live = false;
      for (const index of node.indices) group.push(index);
    }
    this.mergeIndistinguishable(reached.filter((node) => node.live));

    const members = reached.filter((node) => node.live);
    const weight = members.reduce((total, node) => total + node.indices.length, 0);
    const id = this.elementCount++;
    const element = { members, weight, absorbed: false, id, outside: 0, visit: 0 };
    for (const node of members) {
      node.elements.push(element);
      node.degree += weight - node.indices.length;
      this.enqueue(node);
    }
    return group;
  }

  /** The pivot's live neighbours, direct or through its elements, which it absorbs. */
  private reach(pivot: Node): Node[] {
    const visit = ++this.visit;
    const reached: Node[] = [];
    const collect = (nodes: readonly Node[]): void => {
      for (const node of nodes) {
        if (node.live && node.visit !== visit) reached.push(node);
        node.visit = visit;
      }
    };
    pivot.live = false;
    collect(pivot.neighbours);
    for (const element of pivot.elements) {
      if (!element.absorbed) collect(element.members);
      element.absorbed = true;
    }
    return reached;
  }

  private measureElements(reached: readonly Node[]): void {
    for (const node of reached) {
      for (const element of node.elements) {
        if (element.visit !== this.visit) element.outside = element.weight;
        element.visit = this.visit;
        element.outside -= node.indices.length;
      }
    }
  }

  /** Drops the links that the new element covers, and bounds the weight that the rest reach. */
  private pruneAndCountOutside(node: Node): number {
    let outside = 0;
    node.elements = node.elements.filter((element) => !element.absorbed && element.outside > 0);
    node.neighbours = node.neighbours.filter((other) => other.live && other.visit !== this.visit);
    for (const element of node.elements) outside += element.outside;
    for (const other of node.neighbours) outside += other.indices.length;
    return outside;
  }

  private mergeIndistinguishable(nodes: readonly Node[]): void {
    if (nodes.length < 2) return;
    const byHash = new Map<number, Node>();
    for (const node of nodes) {
      let hash = node.degree;
      for (const element of node.elements) hash += 31 * element.id;
      for (const other of node.neighbours) hash += 17 * other.indices[0];
      const twin = byHash.get(hash);
      if (twin && this.haveSameLinks(twin, node)) {
        node.live = false;
        for (const index of node.indices) twin.indices.push(index);
      } else {
        byHash.set(hash, node);
      }
    }
  }

  private haveSameLinks(a: Node, b: Node): boolean {
    if (a.elements.length !== b.elements.length) return false;
    if (a.neighbours.length !== b.neighbours.length) return false;
    const visit = ++this.visit;
    for (const element of a.elements) element.visit = visit;
    for (const other of a.neighbours) other.visit = visit;
    return (
      b.elements.every((element) => element.visit === visit) &&
      b.neighbours.every((other) => other.visit === visit)
    );
  }
}
