// The plane of two doses: the stable region and the contours of the cost, which are all convex.
import { type Matrix, column, largest, range, smallest } from '../../../linalg/index.ts';
import {
  type Handle,
  type Mark,
  type Picture,
  type Point,
  brief,
} from '../../declaration/index.ts';
import { planePicture } from '../../pictures/index.ts';
import { type Signal, signalsOf } from '../../plant/index.ts';
import { type Tunable, actedOn, chargeFor, withLast } from '../barrier/index.ts';
import { positivePlant } from '../positive/index.ts';
import { type Input, termsOf } from './fields.ts';
import type { Result } from './solve.ts';

/** Multiples of the optimal cost. */
const LEVELS = [1.03, 1.15, 1.5];

type Span = readonly [low: number, high: number];
type Window = readonly [x: Span, y: Span];

/** The rim of a convex set about a point in it, by bisection along rays, with more where it bends. */
function outline(
  contains: (x: Matrix) => boolean,
  center: Point,
  window: Window,
): { x: number[]; y: number[] } {
  const [width, height] = window.map(([low, high]) => high - low);
  const place = ([u, v]: Point): Point => [center[0] + width * u, center[1] + height * v];
  const rim = (angle: number): Point => {
    const along = (length: number): Point => [length * Math.cos(angle), length * Math.sin(angle)];
    let [inside, outside] = [0, 2];
    if (contains(column(place(along(outside))))) return along(outside);
    while (outside - inside > 1e-3) {
      const middle = (inside + outside) / 2;
      if (contains(column(place(along(middle))))) inside = middle;
      else outside = middle;
    }
    return along((inside + outside) / 2);
  };
  const between = (
    from: number,
    to: number,
    [a, b]: readonly [Point, Point],
    depth: number,
  ): Point[] => {
    const middle = (from + to) / 2;
    const c = rim(middle);
    const area = Math.abs((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]));
    const isFlat = area <= 2e-3 * Math.hypot(b[0] - a[0], b[1] - a[1]);
    const isOutOfSight = [a, b, c].every(([u, v]) => Math.hypot(u, v) > 1.5);
    if (depth === 0 || isFlat || isOutOfSight) return [c];
    return [
      ...between(from, middle, [a, c], depth - 1),
      c,
      ...between(middle, to, [c, b], depth - 1),
    ];
  };
  const angles = range(9).map((k) => (k * Math.PI) / 4);
  const corners = angles.map(rim);
  const points = range(8)
    .flatMap((k) => [
      corners[k],
      ...between(angles[k], angles[k + 1], [corners[k], corners[k + 1]], 6),
    ])
    .map(place);
  return { x: points.map(([x]) => x), y: points.map(([, y]) => y) };
}

function windowFor(input: Input, plant: Tunable, x: readonly number[] | undefined): Window {
  const { xMin, xMax, budget = 0 } = termsOf(input);
  const spanOf = (k: number): Span => {
    const limits = [xMin.data[k], xMax.data[k], budget].filter(Number.isFinite);
    const focus = x ? [x[k], x[1 - k] / 2] : [plant.units[k], ...limits];
    const [low, high] = [2 * smallest([0, ...focus]), 2 * largest([0, ...focus]) || plant.units[k]];
    return [low - 0.04 * (high - low), high];
  };
  return [spanOf(0), spanOf(1)];
}

function stableRegion(plant: Tunable, window: Window): Mark[] {
  const isStable = (x: Matrix): boolean => plant.stability(withLast(x, 0)) !== null;
  const share = ([low, high]: Span, step: number): number => low + ((high - low) * step) / 8;
  const grid = range(81).map((k): Point => [
    share(window[0], k % 9),
    share(window[1], Math.floor(k / 9)),
  ]);
  const stable = grid.filter((point) => isStable(column(point)));
  if (stable.length === 0) return [];
  const mean = (axis: number): number =>
    stable.reduce((total, point) => total + point[axis], 0) / stable.length;
  const rim = outline(isStable, [mean(0), mean(1)], window);
  return [{ kind: 'polygon', ...rim, filled: true, tone: 'target', label: 'Stable' }];
}

/** The caps, the budget and the rows of H x ≤ h, each with a handle on it. */
function walls({ xMax, budget, H, h }: Input, window: Window): { mark: Mark; handle: Handle }[] {
  const middle = window.map(([low, high]) => (low + high) / 2);
  const wall = (
    label: string,
    field: string,
    normal: Point,
    bound: number,
    entry?: number,
  ): ReturnType<typeof walls> => {
    const beyond =
      (normal[0] * middle[0] + normal[1] * middle[1] - bound) / (normal[0] ** 2 + normal[1] ** 2);
    if (!Number.isFinite(beyond)) return [];
    const at: Point = [middle[0] - beyond * normal[0], middle[1] - beyond * normal[1]];
    const moves = [
      { field, entry: entry === undefined ? undefined : [entry], value: bound, gain: normal },
    ];
    const mark: Mark = { kind: 'wall', normal, bound, tone: 'constraint', label, field, entry };
    return [{ mark, handle: { kind: 'point', label, at, moves } }];
  };
  return [
    ...wall('cap', 'xMax', [1, 0], xMax.data[0], 0),
    ...wall('cap', 'xMax', [0, 1], xMax.data[1], 1),
    ...wall('budget', 'budget', [1, 1], budget ?? Infinity),
    ...(H && h
      ? range(H.rows).flatMap((i) => wall('H x ≤ h', 'h', [H.get(i, 0), H.get(i, 1)], h.data[i], i))
      : []),
  ];
}

function doseSignals(input: Input): Signal[] {
  const targets = actedOn(input.Fx, signalsOf('state', input));
  return range(2).map((k) => {
    const name = `x(${k + 1})${targets ? `, on ${targets[k].name}` : ''}`;
    return { name, title: name, unit: '', isNamed: true };
  });
}

export function contourPicture(input: Input, entry: Result['path'][number] | undefined): Picture {
  const { R, weights, schedule } = input;
  const plant = positivePlant(input, input.norm);
  const window = windowFor(input, plant, entry?.x);
  const limits = walls(input, window);
  const marks = [...stableRegion(plant, window), ...limits.map(({ mark }) => mark)];
  if (entry) {
    const [x1, x2] = entry.x;
    const prices = weights.data.map((weight) => entry.gamma * weight);
    const costOf = (x: Matrix): number => plant.performance(x) + chargeFor({ R, prices }, x);
    const least = costOf(column(entry.x));
    for (const level of LEVELS) {
      const rim = outline((x) => costOf(x) <= level * least, [x1, x2], window);
      marks.push({
        kind: 'polygon',
        ...rim,
        filled: false,
        tone: 'design',
        width: 1,
        label: 'Equal cost',
      });
    }
    marks.push({ kind: 'points', x: [x1], y: [x2], tone: 'design', radius: 5, label: 'Optimum' });
  }
  if (schedule) {
    const [x, y] = [schedule.getColumn(0), schedule.getColumn(1)];
    marks.push({
      kind: 'points',
      x,
      y,
      symbol: 'diamond',
      radius: 5,
      tone: 'reference',
      label: 'Schedule',
      field: 'schedule',
    });
  }
  const above = LEVELS.map((level) => `${brief(100 * (level - 1), 2)}%`).join(', ');
  const picture = planePicture(doseSignals(input), [0, 1], {
    title: 'The cost of each pair of doses',
    caption: entry && `The contours lie ${above} above the optimum.`,
    equal: false,
    marks,
    handles: limits.map(({ handle }) => handle),
  });
  return {
    ...picture,
    x: { ...picture.x, domain: window[0] },
    y: { ...picture.y, domain: window[1] },
  };
}
