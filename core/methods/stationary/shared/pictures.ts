import { type ComplexVector, type Matrix, largest, range } from '../../../linalg/index.ts';
import type { Handle, Mark, Picture } from '../../declaration/index.ts';
import { type StationaryLoop, runStationaryLoop } from '../../simulation/stationary-runs.ts';
import { type Disk, rateOf, widestRadius } from './disk.ts';

/** Poles farther than this many times the disk's reach would shrink it to a dot. */
const FARTHEST_SHOWN = 6;
const RUN_STEPS = 240;
const MOST_RUN_STATES = 4;

/** The disk in the complex plane, with handles on its centre and its rim. */
export function diskPicture(
  disk: Disk,
  openLoop: ComplexVector,
  closedLoop: readonly Mark[],
): Picture {
  const { center, radius, discrete } = disk;
  const boundary: Mark = discrete
    ? { kind: 'disk', center: [0, 0], radius: 1 }
    : { kind: 'rule', axis: 'x', at: 0 };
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
      { ...boundary, tone: 'reference', dashed: true, label: 'Stability boundary' },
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

/** For each state its true variance and its certified bound, under a limit that can be dragged. */
export function variancePicture(
  limits: Matrix,
  design?: { variance: ArrayLike<number>; bound: ArrayLike<number> },
): Picture {
  const x = range(limits.size).map((i) => i + 1);
  const marks: Mark[] = [];
  const handles: Handle[] = [];
  if (design) {
    const bars = { kind: 'bars', x, thickness: 0.34 } as const;
    marks.push(
      { ...bars, y: design.variance, offset: -0.18, tone: 'design', label: 'True variance' },
      { ...bars, y: design.bound, offset: 0.18, tone: 'faint', label: 'Certified bound' },
    );
  }
  for (const [i, limit] of limits.data.entries()) {
    if (limit === Infinity) continue;
    const style = {
      tone: 'constraint',
      width: 2.5,
      label: 'Limit',
      field: 'maxVariance',
      entry: i,
    } as const;
    marks.push({ kind: 'line', x: [i + 0.58, i + 1.42], y: [limit, limit], ...style });
    const move = {
      field: 'maxVariance',
      entry: [i],
      length: limits.size,
      value: limit,
      min: limit / 100,
    };
    handles.push({
      kind: 'point',
      label: `Limit on state ${i + 1}`,
      at: [i + 1, limit],
      moves: [{ ...move, gain: [0, 1] }],
    });
  }
  const heights = [...limits.data.filter(Number.isFinite), ...Array.from(design?.bound ?? [])];
  return {
    title: 'Variances',
    x: { label: 'State', whole: true, domain: [0.4, limits.size + 0.6] },
    y: { label: 'Variance', domain: [0, 1.15 * largest([0, ...heights]) || 1] },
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
