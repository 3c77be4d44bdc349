import type { Matrix } from '../../../linalg/index.ts';
import {
  type Axis,
  type Mark,
  type Picture,
  type WithPath,
  brief,
  capitalised,
} from '../../declaration/index.ts';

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
  gammas: readonly number[];
  /** One point for each gamma. The marker moves along it. */
  curve: Curve;
  /** Drawn dashed, for comparison. */
  others?: readonly Curve[];
  chosen: number;
  caption?: string;
}

export const percent = (fraction: number): string => `${brief(100 * fraction, 3)}%`;

/** What is lost against what is kept, with a marker that sets the plot option `point`. */
export function tradeoffPicture(tradeoff: Tradeoff): Picture {
  const { title, caption, gammas, curve, others = [], chosen } = tradeoff;
  const tips = gammas.map(
    (gamma, k) =>
      `gamma = ${brief(gamma, 3)}\n${tradeoff.x.label ?? 'x'}: ${brief(curve.x[k], 3)}\n` +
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
  const stops = gammas.map((_, k) => ({ at: [x[k], y[k]] as const, value: k + 1 }));
  return {
    title,
    caption,
    // A design that keeps nothing has no place on a log axis.
    x: { ...tradeoff.x, log: tradeoff.x.log && x.every((value) => value > 0) },
    y: tradeoff.y,
    marks: [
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

/** Loss in percent against what a design keeps, before and after polishing. */
export function lossPicture<Entry extends { gamma: number; loss: number; rawCost: number }>(
  { path, centralCost }: { path: readonly Entry[]; centralCost: number },
  kept: { axis: Axis; of: (entry: Entry) => number },
  view: { chosen: number; polished: boolean; caption: string; baseline?: Curve },
): Picture {
  const x = path.map(kept.of);
  const raw = path.map(({ rawCost }) => 100 * (rawCost / centralCost - 1 || 0));
  const unpolished = view.polished ? [{ label: 'Before polishing', x, y: raw }] : [];
  return tradeoffPicture({
    title: 'What sparsity costs',
    caption: view.caption,
    x: kept.axis,
    y: { label: 'Loss (%)' },
    gammas: path.map(({ gamma }) => gamma),
    curve: {
      label: view.polished ? 'Polished' : 'Design',
      x,
      y: path.map(({ loss }) => 100 * loss),
    },
    others: view.baseline ? [...unpolished, view.baseline] : unpolished,
    chosen: view.chosen,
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

export function rowNormsPicture(noun: string, rowNorms: readonly number[]): Picture {
  return {
    title: `How much each ${noun} is used`,
    x: { label: capitalised(noun), whole: true },
    y: { label: 'Norm of its row of Y' },
    marks: [{ kind: 'bars', x: rowNorms.map((_, i) => i + 1), y: rowNorms, tone: 'design' }],
  };
}
