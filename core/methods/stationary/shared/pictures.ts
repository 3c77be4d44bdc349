import {
  type ComplexVector,
  type Matrix,
  diagonalOf,
  largest,
  range,
} from '../../../linalg/index.ts';
import type { Handle, Mark, Picture, Style } from '../../declaration/index.ts';
import { type StationaryLoop, runStationaryLoop } from '../../simulation/stationary-runs.ts';
import { type Disk, rateOf, widestRadius } from './disk.ts';

/** Poles farther than this many times the disk's reach would shrink it to a dot. */
const FARTHEST_SHOWN = 6;
const RUN_STEPS = 240;
const MOST_RUN_STATES = 4;
/** More handles than this would touch each other in a half-width picture. */
const MOST_WAITING_HANDLES = 16;

export function boundaryMark(discrete: boolean): Mark {
  const style = { tone: 'reference', dashed: true, label: 'Stability boundary' } as const;
  return discrete
    ? { kind: 'disk', center: [0, 0], radius: 1, ...style }
    : { kind: 'rule', axis: 'x', at: 0, ...style };
}

/** The disk in the complex plane, with handles on its centre and its rim. */
export function diskPicture(
  disk: Disk,
  openLoop: ComplexVector,
  closedLoop: readonly Mark[],
): Picture {
  const { center, radius, discrete } = disk;
  const limit = FARTHEST_SHOWN * (discrete ? 1 : radius - center);
  const shown = range(openLoop.re.length).filter(
    (i) => Math.hypot(openLoop.re[i], openLoop.im[i]) <= limit,
  );
  const hidden = openLoop.re.length - shown.length;
  const [x, y] = [openLoop.re, openLoop.im].map((part) => shown.map((i) => part[i]));
  const centerLimits = discrete ? { min: radius - 1, max: 1 - radius } : { max: -radius };
  const widest = widestRadius(disk);
  return {
    title: 'Poles',
    caption: hidden > 0 ? `Open-loop poles too far away to draw: ${hidden}.` : undefined,
    x: { label: 'Real part' },
    y: { label: 'Imaginary part' },
    equal: true,
    half: true,
    marks: [
      boundaryMark(discrete),
      {
        kind: 'disk',
        center: [center, 0],
        radius,
        filled: true,
        tone: 'target',
        label: 'Disk',
        field: 'radius',
      },
      { kind: 'points', x, y, symbol: 'cross', tone: 'reference', label: 'Open loop' },
      ...closedLoop,
    ],
    handles: [
      {
        kind: 'point',
        label: 'Centre',
        at: [center, 0],
        moves: [{ field: 'center', value: center, gain: [1, 0], ...centerLimits }],
      },
      {
        kind: 'point',
        label: 'Radius',
        at: [center, radius],
        moves: [{ field: 'radius', value: radius, gain: [0, 1], min: widest / 100, max: widest }],
      },
    ],
  };
}

export function poleMarks({ re, im }: ComplexVector): Mark[] {
  return [{ kind: 'points', x: re, y: im, tone: 'design', radius: 4.5, label: 'Closed loop' }];
}

/** One bar for each state. */
export type Bars = Style & { y: ArrayLike<number> };

/** A design's true variances, their worst over the sampled plants if it has any, and its bound. */
export function certifiedBars(
  variance: ArrayLike<number>,
  SigmaBound: Matrix,
  worst?: ArrayLike<number>,
): Bars[] {
  return [
    { y: variance, tone: 'design', label: worst ? 'Nominal' : 'True variance' },
    ...(worst ? [{ y: worst, tone: 1, label: 'Worst sample' }] : []),
    { y: diagonalOf(SigmaBound), tone: 'faint', label: 'Certified bound' },
  ];
}

/**
 * For each state a group of bars, under a limit that can be dragged. A state with no limit has its
 * handle waiting at the top of the frame, and gets a limit when that is pulled down.
 */
export function variancePicture(limits: Matrix, series: readonly Bars[]): Picture {
  const x = range(limits.size).map((i) => i + 1);
  const pitch = 0.72 / series.length;
  const marks = series.map((bars, k): Mark => {
    const offset = (k - (series.length - 1) / 2) * pitch;
    return { kind: 'bars', x, thickness: pitch - 0.02, offset, ...bars };
  });
  const heights = [...limits.data, ...series.flatMap(({ y }) => Array.from(y))];
  const top = 1.2 * largest([0, ...heights.filter(Number.isFinite)]) || 1;
  const handles: Handle[] = [];
  for (const [i, limit] of limits.data.entries()) {
    const isFree = limit === Infinity;
    if (isFree && limits.size > MOST_WAITING_HANDLES) continue;
    const value = isFree ? 0.95 * top : limit;
    const style: Style = isFree
      ? { tone: 'reference', dashed: true, width: 1, label: 'No limit yet' }
      : { tone: 'constraint', width: 2.5, label: 'Limit', field: 'maxVariance', entry: i };
    marks.push({ kind: 'line', x: [i + 0.58, i + 1.42], y: [value, value], ...style });
    const place = { field: 'maxVariance', entry: [i], length: limits.size };
    handles.push({
      kind: 'point',
      label: `${isFree ? 'New limit' : 'Limit'} on state ${i + 1}`,
      at: [i + 1, value],
      moves: [{ ...place, value, min: value / 100, gain: [0, 1] }],
    });
  }
  return {
    title: 'Variances',
    x: { label: 'State', whole: true, domain: [0.4, limits.size + 0.6] },
    y: { label: 'Variance', domain: [0, top] },
    half: true,
    marks,
    handles,
  };
}

/** One seeded run of the noisy loop in its steady state, for each of the first few states. */
export function runPictures(
  loop: StationaryLoop,
  disk: Disk,
  variance: ArrayLike<number>,
): Picture[] {
  const step = disk.discrete ? loop.dt : 0.25 / rateOf(disk);
  const { x: states } = runStationaryLoop(loop, { steps: RUN_STEPS, step, runs: 1, seed: 1 });
  const x = states.map((_, k) => k * step);
  return range(Math.min(variance.length, MOST_RUN_STATES)).map((i) => {
    const spread = 2 * Math.sqrt(Math.max(variance[i], 0));
    const band = { x: [0, RUN_STEPS * step], low: [-spread, -spread], high: [spread, spread] };
    return {
      x: { label: 'Time' },
      y: { label: `State ${i + 1}` },
      half: true,
      marks: [
        { kind: 'band', ...band, tone: 'design', label: '±2σ' },
        {
          kind: 'line',
          x,
          y: states.map((state) => state.get(i, 0)),
          tone: 'design',
          width: 1,
          label: 'One run',
        },
      ],
    };
  });
}
