import { type Matrix, largest, range, smallest } from '../../../linalg/index.ts';
import {
  type Axis,
  type Mark,
  type Picture,
  type WithPath,
  brief,
  capitalised,
} from '../../declaration/index.ts';
import { canShareAxis, signalAxis } from '../../pictures/index.ts';
import type { Signal } from '../../plant/index.ts';

/** Beyond this ratio, the smaller of two values cannot be seen on a linear axis. */
const WIDEST_RATIO = 1e3;

/** The zero-based entry that the plot option `point` picks, among those solved so far. */
export function chosenIndex(result: WithPath, point: number | undefined): number {
  return Math.min(point ?? result.point, result.path.length) - 1;
}

/** Whether there are several points, or will be. */
export function isCurve({ gamma }: { gamma: Matrix }, { path }: WithPath): boolean {
  return gamma.size > 1 || path.length > 1;
}

export interface Curve {
  label: string;
  x: readonly number[];
  y: readonly number[];
  tips?: readonly string[];
}

export interface Tradeoff {
  title: string;
  x: Axis;
  y: Axis;
  /** Absent if the points were searched for, and are not those of a gamma. */
  gammas?: readonly number[];
  /** One point for each entry of the path. The marker moves along it. */
  curve: Curve;
  /** Drawn dashed, for comparison. */
  others?: readonly Curve[];
  chosen: number;
  caption?: string;
  /** Drawn under the curves. */
  marks?: readonly Mark[];
}

export const percent = (fraction: number): string => `${brief(100 * fraction, 3)}%`;

/** What is lost against what is kept, with a marker that sets the plot option `point`. */
export function tradeoffPicture(tradeoff: Tradeoff): Picture {
  const { title, caption, gammas, curve, others = [], chosen, marks = [] } = tradeoff;
  const tips = curve.x.map(
    (_, k) =>
      `Point ${k + 1}${gammas ? `, gamma = ${brief(gammas[k], 3)}` : ''}\n` +
      `${tradeoff.x.label ?? 'x'}: ${brief(curve.x[k], 3)}\n` +
      `${tradeoff.y.label ?? 'y'}: ${brief(curve.y[k], 4)}`,
  );
  const comparisons = others.flatMap(({ label, x, y, tips }, k): Mark[] => {
    const tone = k === 0 ? 'reference' : k + 1;
    return [
      { kind: 'line', x, y, label, tone, dashed: true, tips },
      { kind: 'points', x, y, label, tone, symbol: 'ring', radius: 2.5, tips },
    ];
  });
  const { label, x, y } = curve;
  const stops = x.map((_, k) => ({ at: [x[k], y[k]] as const, value: k + 1 }));
  return {
    title,
    caption,
    // A design that keeps nothing has no place on a log axis.
    x: { ...tradeoff.x, log: tradeoff.x.log && x.every((value) => value > 0) },
    y: tradeoff.y,
    marks: [
      ...marks,
      ...comparisons,
      { kind: 'line', x, y, label, tone: 'design', tips },
      { kind: 'points', x, y, label, tone: 'design', tips },
    ],
    handles: [
      {
        kind: 'marker',
        label: 'The design that is shown',
        place: { field: 'point', of: 'plot' },
        stops,
        chosen,
      },
    ],
  };
}

interface LossView {
  chosen: number;
  polished: boolean;
  /** What the chosen point keeps, such as `4 of 12 gains`. */
  keeps: string;
  baseline?: Curve;
  maxLoss?: number;
}

/** The limit, and a ring on the design's own point. */
function limitMarks(maxLoss: number, { x, y }: Curve, own: number): Mark[] {
  const limit = { tone: 'constraint', label: 'Largest loss allowed', field: 'maxLoss' } as const;
  const ring = { symbol: 'ring', radius: 11, tone: 'target', label: 'Sparsest within it' } as const;
  return [
    { kind: 'rule', axis: 'y', at: 100 * maxLoss, dashed: true, ...limit },
    ...(y[own] <= 100 * maxLoss
      ? [{ kind: 'points', x: [x[own]], y: [y[own]], ...ring } as const]
      : []),
  ];
}

/** Loss in percent against what a design keeps, before and after polishing. */
export function lossPicture<Entry extends { gamma: number; loss: number; rawCost: number }>(
  { path, point, centralCost }: { path: readonly Entry[]; point: number; centralCost: number },
  kept: { axis: Axis; of: (entry: Entry) => number },
  { chosen, polished, keeps, baseline, maxLoss }: LossView,
): Picture {
  const isSearched = maxLoss !== undefined;
  const x = path.map(kept.of);
  const curve = {
    label: polished ? 'Polished' : 'Design',
    x,
    y: path.map(({ loss }) => 100 * loss),
  };
  const raw = path.map(({ rawCost }) => 100 * (rawCost / centralCost - 1 || 0));
  const unpolished = polished && !isSearched ? [{ label: 'Before polishing', x, y: raw }] : [];
  const { gamma, loss } = path[chosen];
  const place = isSearched ? `point ${chosen + 1}` : `gamma = ${brief(gamma, 3)}`;
  return tradeoffPicture({
    title: 'What sparsity costs',
    caption: `At ${place}, ${keeps} lose ${percent(Math.max(loss, 0))}.`,
    x: kept.axis,
    y: { label: 'Loss (%)' },
    gammas: isSearched ? undefined : path.map((entry) => entry.gamma),
    curve,
    others: baseline ? [...unpolished, baseline] : unpolished,
    marks: isSearched ? limitMarks(maxLoss, curve, point - 1) : [],
    chosen,
  });
}

export const halved = (picture: Picture): Picture => ({ ...picture, half: true });

export function convergencePicture(history: readonly number[]): Picture {
  const y = history.map((residual) => (residual > 0 ? residual : NaN));
  return {
    title: 'Convergence',
    x: { label: 'Step', whole: true },
    y: { label: 'Residual', log: true },
    marks: [{ kind: 'line', x: y.map((_, step) => step + 1), y, tone: 'design' }],
  };
}

export function rowNormsPicture(
  noun: string,
  signals: readonly Signal[],
  rowNorms: readonly number[],
): Picture {
  const used = range(rowNorms.length).filter((i) => rowNorms[i] > 0);
  const y = used.map((i) => rowNorms[i]);
  const log =
    used.length > 1 && (!canShareAxis(signals, []) || largest(y) > WIDEST_RATIO * smallest(y));
  return {
    title: `How much each ${noun} is used`,
    x: { ...signalAxis(capitalised(noun), signals), domain: [0.5, rowNorms.length + 0.5] },
    y: { label: 'Norm of its row of Y', log },
    marks: [{ kind: 'bars', x: used.map((i) => i + 1), y, thickness: 0.8, tone: 'design' }],
  };
}
