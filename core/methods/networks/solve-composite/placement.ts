// Robots in the plane, tied to anchors and linked to each other, are drawn as such.
import { type Matrix, identity, kron, maxAbs, range, tabulate } from '../../../linalg/index.ts';
import type { Handle, Mark, Picture, Point } from '../../declaration/index.ts';
import { type Edge, networkPicture } from '../graph/index.ts';
import type { Input } from './fields.ts';
import type { Trajectory } from './flow.ts';

interface Placement {
  links: Edge[];
  /** Rows 2 `pair` and 2 `pair` + 1 of A and b tie the robot to the anchor. */
  ties: { robot: number; anchor: Point; pair: number }[];
}

/** The rows of S, if M = S ⊗ I₂. */
function planarRows(M: Matrix): number[][] | undefined {
  if (M.rows % 2 !== 0 || M.columns % 2 !== 0) return undefined;
  const S = tabulate(M.rows / 2, M.columns / 2, (i, j) => M.get(2 * i, 2 * j));
  return maxAbs(M.minus(kron(S, identity(2)))) === 0 ? S.to2DArray() : undefined;
}

const support = (row: readonly number[]): number[] => range(row.length).filter((j) => row[j] !== 0);

/** Recognises the problem by its shape: T = incidence ⊗ I₂, with a group for each link. */
export function readPlacement({ A, b, transform, groups }: Input): Placement | undefined {
  if (!A || !b || !transform || !groups?.of.every((group, i) => group === i >> 1)) return undefined;
  const [pulls, incidence] = [planarRows(A), planarRows(transform)];
  const isLink = (row: number[]): boolean =>
    support(row).length === 2 && row.includes(1) && row.includes(-1);
  if (!pulls || !incidence?.every(isLink)) return undefined;
  const links = incidence.map((row) => ({ from: row.indexOf(1), to: row.indexOf(-1), weight: 0 }));
  const ties = pulls.flatMap((row, pair) => {
    const robot = row.indexOf(1);
    const anchor: Point = [b.data[2 * pair], b.data[2 * pair + 1]];
    return support(row).length === 1 && robot >= 0 ? [{ robot, anchor, pair }] : [];
  });
  return { links, ties };
}

function trails({ x }: Trajectory): Mark {
  const paths = range(x.columns / 2).map((k) => ({
    x: x.getColumn(2 * k),
    y: x.getColumn(2 * k + 1),
  }));
  return { kind: 'paths', paths, tone: 3, opacity: 0.8, width: 1.5, label: 'Trail' };
}

export function placementPicture(
  { links, ties }: Placement,
  radii: Matrix | undefined,
  design?: { x: readonly number[]; trajectory?: Trajectory },
): Picture {
  const x = design?.x ?? [];
  const places = range(x.length / 2).map((k): Point => [x[2 * k], x[2 * k + 1]]);
  const measured = (design ? links : []).map(({ from, to }) => {
    const weight = Math.hypot(places[from][0] - places[to][0], places[from][1] - places[to][1]);
    return { from, to, weight };
  });
  const isTaut = ({ weight }: Edge, k: number): boolean =>
    weight >= (radii?.data[k] ?? Infinity) * (1 - 1e-6);
  const tethers = (design ? ties : []).map(({ robot, anchor }) => ({
    from: places[robot],
    to: anchor,
  }));
  const anchors = ties.map(({ anchor }) => anchor);
  const handles = ties.map(({ anchor, pair }, k): Handle => ({
    kind: 'point',
    label: `Anchor ${k + 1}`,
    at: anchor,
    moves: [
      { field: 'b', entry: [2 * pair], value: anchor[0], gain: [1, 0] },
      { field: 'b', entry: [2 * pair + 1], value: anchor[1], gain: [0, 1] },
    ],
  }));
  const picture = networkPicture({
    title: 'Robots, links and anchors',
    places,
    edges: [
      {
        edges: measured.filter((link, k) => !isTaut(link, k)),
        tone: 'design',
        label: 'Slack link',
      },
      { edges: measured.filter(isTaut), tone: 'constraint', width: 3, label: 'Taut link' },
    ],
    nodes: [{ nodes: range(places.length), tone: 'design', radius: 6 }],
    marks: [
      ...(design?.trajectory ? [trails(design.trajectory)] : []),
      { kind: 'links', links: tethers, tone: 'faint', dashed: true },
      {
        kind: 'points',
        x: anchors.map((anchor) => anchor[0]),
        y: anchors.map((anchor) => anchor[1]),
        symbol: 'square',
        tone: 'target',
        label: 'Anchor',
      },
    ],
  });
  return { ...picture, x: { label: 'x' }, y: { label: 'y' }, half: false, handles };
}
