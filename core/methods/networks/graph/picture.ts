import { type Matrix, largest, range, smallest } from '../../../linalg/index.ts';
import {
  type Mark,
  type Picture,
  type Point,
  type Style,
  brief,
  invalid,
  matrix,
} from '../../declaration/index.ts';
import type { Signal } from '../../plant/index.ts';
import type { Edge } from './graph.ts';
import { layOut } from './layout.ts';

/** Beyond this many nodes, their numbers would hide the network. */
const MOST_NAMED = 40;

/** The plot option of every picture of a network. */
export const networkOptions = {
  positions: matrix(['drawn', 2], 'Where to draw the nodes, one row each.').optional(
    'laid out from the graph',
  ),
};

export interface EdgeLayer extends Style {
  edges: readonly Edge[];
  arrows?: boolean;
  bent?: boolean;
  /** Draws each edge as thick as its weight. */
  weighted?: boolean;
}

export interface NodeLayer extends Style {
  nodes: readonly number[];
  symbol?: 'dot' | 'ring' | 'cross' | 'square' | 'diamond';
  /** In pixels: one for all, or one for each. */
  radius?: number | readonly number[];
  tips?: readonly string[];
}

export interface Network {
  title: string;
  caption?: string;
  places: readonly Point[];
  /** The states that the nodes stand for. Those with no name go by their number. */
  signals?: readonly Signal[];
  edges: readonly EdgeLayer[];
  /** Drawn over the plain nodes. */
  nodes?: readonly NodeLayer[];
  /** Anything else, in the coordinates of the places. */
  marks?: readonly Mark[];
}

/** The places that the user gave, or else a layout of the edges. */
export function placeNodes(nodes: number, edges: readonly Edge[], positions?: Matrix): Point[] {
  if (!positions) return layOut(nodes, edges);
  if (positions.rows === nodes)
    return range(nodes).map((k) => [positions.get(k, 0), positions.get(k, 1)]);
  const found = `it has ${positions.rows}`;
  throw invalid('positions', `positions must have a row for each of ${nodes} nodes, but ${found}.`);
}

/** The point that lies `gap` from `start` towards `end`, or a third of the way at most. */
function towards(start: Point, end: Point, gap: number): Point {
  const [dx, dy] = [end[0] - start[0], end[1] - start[1]];
  const share = Math.min(gap / (Math.hypot(dx, dy) || 1), 1 / 3);
  return [start[0] + share * dx, start[1] + share * dy];
}

/** A node's name, or else its number. */
export function nodeName(signals: readonly Signal[] | undefined, node: number): string {
  return signals?.[node].isNamed ? signals[node].name : String(node + 1);
}

/** A node takes the name of its signal. One with several goes by its number. */
export function signalsAtNodes(
  signals: readonly Signal[],
  nodeOf: readonly number[],
  nodes: number,
): Signal[] {
  return range(nodes).map((node) => {
    const own = signals.filter((_, i) => nodeOf[i] === node);
    return { ...own[0], isNamed: own.length === 1 && own[0].isNamed };
  });
}

function edgeMark(
  { places, signals }: Network,
  { edges, weighted, ...style }: EdgeLayer,
  extent: number,
): Mark {
  // An arrow stops short, so that the node does not hide its head.
  const gap = style.arrows ? 0.025 * extent : 0;
  const heaviest = largest(edges.map(({ weight }) => weight));
  const links = edges.map(({ from, to, weight }) => ({
    from: towards(places[from], places[to], gap),
    to: towards(places[to], places[from], gap),
    width: weighted ? 0.5 + (2.5 * weight) / heaviest : undefined,
    tip: `${nodeName(signals, from)} → ${nodeName(signals, to)}: ${brief(weight, 3)}`,
  }));
  return { kind: 'links', links, ...style };
}

function nodeMark({ places, signals }: Network, { nodes, ...style }: NodeLayer): Mark {
  return {
    kind: 'points',
    x: nodes.map((node) => places[node][0]),
    y: nodes.map((node) => places[node][1]),
    tips: nodes.map((node) => (signals?.[node].isNamed ? signals[node].name : `node ${node + 1}`)),
    ...style,
  };
}

/** A network as a network: named or numbered nodes, and layers of edges between them. */
export function networkPicture(network: Network): Picture {
  const { title, caption, places, signals, edges, nodes = [], marks = [] } = network;
  const [x, y] = [0, 1].map((axis) => places.map((place) => place[axis]));
  const extent = Math.max(largest(x) - smallest(x), largest(y) - smallest(y)) || 1;
  // Bent edges bulge by a share of their length, so a flat network needs room above and below.
  const padded = (values: number[]): [number, number] => {
    const [low, high] = [smallest(values), largest(values)];
    const margin = Math.max(0.1 * extent, (0.2 * extent - (high - low)) / 2);
    return [low - margin, high + margin];
  };
  const isFlat = largest(y) === smallest(y);
  const isNamed = places.length <= MOST_NAMED;
  const text = places.map((_, node) => nodeName(signals, node));
  const names: Mark = { kind: 'text', x, y, text, lowered: 18 };
  return {
    title,
    caption,
    x: { hidden: true, domain: padded(x) },
    y: { hidden: true, domain: padded(y) },
    equal: true,
    half: !isFlat,
    marks: [
      ...edges
        .filter((layer) => layer.edges.length > 0)
        .map((layer) => edgeMark(network, layer, extent)),
      nodeMark(network, {
        nodes: range(places.length),
        tone: 'reference',
        radius: isNamed ? 5 : 2.5,
      }),
      ...nodes.map((layer) => nodeMark(network, layer)),
      ...marks,
      ...(isNamed ? [names] : []),
    ],
  };
}
