import { range } from '../../../linalg/index.ts';
import { type Mark, type Picture, type ValuesOf, brief } from '../../declaration/index.ts';
import {
  type NodeLayer,
  couplings,
  networkOptions,
  networkPicture,
  placeNodes,
} from '../graph/index.ts';
import { percent } from '../path/index.ts';
import { type Input, rootsOf } from './fields.ts';
import { ranking } from './relax.ts';
import type { Result } from './solve.ts';

export const plotOptions = networkOptions;

const SHADES = 8;

/** Beyond this many nodes, the marks shrink and only the top of the ranking is named. */
const CROWD = 40;

function nodeLayers({ L }: Input, result: Result | undefined): NodeLayer[] {
  const radius = L.rows > CROWD ? 4 : 9;
  const tipsOf = (nodes: readonly number[]): string[] =>
    nodes.map(
      (node) =>
        `node ${node + 1}${result ? `\nrelaxed weight: ${brief(result.relaxed[node], 3)}` : ''}`,
    );
  const layer = (nodes: number[], style: Omit<NodeLayer, 'nodes'>): NodeLayer[] =>
    nodes.length > 0 ? [{ nodes, tips: tipsOf(nodes), ...style }] : [];
  const roots = layer(rootsOf(L).flat(), {
    symbol: 'ring',
    radius: radius + 3,
    tone: 'constraint',
    label: 'In a root',
  });
  if (!result) return roots;
  const shaded = range(SHADES).flatMap((shade) =>
    layer(
      range(L.rows).filter((node) => Math.ceil(SHADES * result.relaxed[node] - 0.05) === shade + 1),
      { radius, tone: 'design', opacity: (shade + 1) / SHADES },
    ),
  );
  const leaders = result.leaders.map((node) => node - 1);
  return [
    ...roots,
    ...shaded,
    ...layer(leaders, {
      symbol: 'diamond',
      radius: 0.6 * radius + 1,
      tone: 'target',
      label: 'Leader',
    }),
  ];
}

/** The marker cuts the ranking at `count`, and sets it. */
function rankingPicture({ count }: Input, { relaxed, leaders }: Result): Picture {
  const ranked = ranking(relaxed).slice(0, Math.max(CROWD, 2 * count));
  const bars = (isLeader: boolean): Mark => {
    const places = range(ranked.length).filter((k) => leaders.includes(ranked[k] + 1) === isLeader);
    const style = isLeader
      ? ({ tone: 'target', label: 'Leader' } as const)
      : ({ tone: 'design', label: 'Follower' } as const);
    return {
      kind: 'bars',
      x: places.map((k) => k + 1),
      y: places.map((k) => relaxed[ranked[k]]),
      thickness: 0.8,
      ...style,
    };
  };
  const stops = ranked.map((_, k) => ({ at: [k + 1.5, 1.06] as const, value: k + 1 }));
  const axis =
    ranked.length > CROWD
      ? { label: 'Rank', whole: true }
      : { label: 'Node', names: ranked.map((node) => String(node + 1)) };
  return {
    title: 'The relaxed weights, ranked',
    x: { ...axis, domain: [0.4, ranked.length + 0.8] },
    y: { label: 'Relaxed weight', domain: [0, 1.12] },
    marks: [
      bars(true),
      bars(false),
      {
        kind: 'rule',
        axis: 'x',
        at: count + 0.5,
        tone: 'constraint',
        dashed: true,
        label: 'Count',
        field: 'count',
      },
    ],
    handles: [
      {
        kind: 'marker',
        label: 'The number of leaders',
        place: { field: 'count' },
        stops,
        chosen: count - 1,
      },
    ],
  };
}

export function pictures(
  input: Input,
  result: Result | undefined,
  { positions }: ValuesOf<typeof plotOptions>,
): Picture[] {
  const { L } = input;
  const edges = couplings(L);
  const isCrowded = L.rows > CROWD;
  const network = networkPicture({
    title: 'Who leads',
    caption: result
      ? `The deeper a node's shade, the greater its relaxed weight. The leaders cost at most ${percent(Number(result.gap.toFixed(6)))} more than the best set.`
      : 'Each root needs a leader.',
    places: placeNodes(L.rows, edges, positions),
    edges: [
      { edges, tone: 'reference', arrows: !isCrowded, opacity: isCrowded ? 0.2 : 0.8, field: 'L' },
    ],
    nodes: nodeLayers(input, result),
  });
  return result ? [network, rankingPicture(input, result)] : [network];
}
