// The frequency response as a curve in a plane: Nyquist and Nichols.
import * as lti from '../../../../control/lti/index.ts';
import { largest, range, smallest } from '../../../../linalg/index.ts';
import type { Mark, Picture } from '../../../../methods/index.ts';
import type { Call } from '../../../builtin.ts';
import type { Shown } from '../readers.ts';
import type { Sweep } from '../sweep.ts';
import { curve, draw, guide, hasPath, type Path, pathsOf, rounded } from './compose.ts';
import { inDecibels } from './frequency.ts';
import { complexPlane, complexText } from './plane.ts';

function titleOf(kind: string, { inputName, outputName }: Path): string {
  return [kind, inputName && `from ${inputName}`, outputName && `to ${outputName}`]
    .filter(Boolean)
    .join(' ');
}

function criticalPoint(x: number): Mark {
  return {
    kind: 'points',
    x: [x],
    y: [0],
    symbol: 'cross',
    tone: 'constraint',
    tips: ['The critical point, −1'],
  };
}

/** The frequencies of the poles on the stability boundary, at which the curve leaves for infinity. */
function escapes({ model }: Sweep, { output, input }: Path): number[] {
  const { poles } = lti.cancelled(lti.channel(model, output, input), 1e-9);
  const modes = lti.upperHalf(poles).map((pole) => lti.continuousRoot(pole, model.dt));
  return modes.filter(({ re, im }) => Math.abs(re) <= 1e-9 * im).map(({ im }) => im);
}

/** How far from the origin to look: at all of a bounded curve, or else around its crossings. */
function reachOf(points: readonly lti.Complex[], isBounded: boolean): number {
  if (isBounded) return Infinity;
  const crossings = points.filter(({ re, im }, k) => k > 0 && re < 0 && im * points[k - 1].im < 0);
  return 3 * largest([1, ...crossings.map(lti.modulus).filter((size) => size < 30)]);
}

/** Arrowheads halfway along the part of the curve that is in view, on both of its halves. */
function arrows(seen: readonly lti.Complex[], tone: number): Mark[] {
  const lengths = [0];
  for (let k = 1; k < seen.length; k++)
    lengths.push(lengths[k - 1] + lti.distance(seen[k - 1], seen[k]));
  const k = lengths.findIndex((length) => length > lengths[lengths.length - 1] / 2);
  if (k < 1) return [];
  const tip = seen[k];
  const heading = lti.angle(lti.difference(tip, seen[k - 1]));
  const size = 0.035 * largest([1, ...seen.map(lti.modulus)]);
  // The mirror image is travelled the other way.
  return [1, -1].map((side) => {
    const barb = (turn: number): lti.Complex => ({
      re: tip.re - side * size * Math.cos(heading + turn),
      im: tip.im - side * size * Math.sin(heading + turn),
    });
    const { re: x, im } = lti.toVector([barb(0.5), tip, barb(-0.5)]);
    return {
      kind: 'line',
      x,
      y: im.map((y) => side * y),
      tone,
      tips: x.map(() => 'Frequency rises this way'),
    };
  });
}

function nyquistPicture(shown: readonly Shown[], sweeps: readonly Sweep[], path: Path): Picture {
  const inView: lti.Complex[] = [lti.real(-1), lti.real(0)];
  const marks = sweeps.flatMap((sweep, tone) => {
    if (!hasPath(sweep.model, path)) return [];
    const { frequencies } = sweep;
    const breaks = escapes(sweep, path);
    const points = sweep.path(path.output, path.input).map((point, k) => {
      const isPast = breaks.some((w) => frequencies[k - 1] < w && w <= frequencies[k]);
      return isPast || !Number.isFinite(lti.modulus(point)) ? { re: NaN, im: NaN } : point;
    });
    const reach = reachOf(points, breaks.length === 0 && lti.isProper(sweep.model));
    const seen = points.filter((point) => lti.modulus(point) <= reach);
    inView.push(...seen);
    const half = (side: number): Mark[] => {
      const [x, y] = [points.map(({ re }) => re), points.map(({ im }) => side * im)];
      const tips = range(x.length).map(
        (k) => `${complexText({ re: x[k], im: y[k] })} at ${rounded(side * frequencies[k])} rad/s`,
      );
      return curve({ kind: 'line', x, y, tips }, shown[tone], tone);
    };
    return [
      ...half(1),
      ...half(-1).map((mark) => ({ ...mark, opacity: 0.4 })),
      ...arrows(seen, tone),
    ];
  });
  const frame = complexPlane(inView, 0);
  const circle: Mark = { kind: 'disk', center: [0, 0], radius: 1, tone: 'faint', dashed: true };
  return {
    ...frame,
    title: titleOf('Nyquist diagram', path),
    marks: [...frame.marks, circle, ...marks, criticalPoint(-1)],
  };
}

export function drawNyquist(call: Call, shown: readonly Shown[], sweeps: readonly Sweep[]): void {
  const paths = pathsOf(call, shown);
  draw(
    call,
    shown,
    paths.flat().map((path) => nyquistPicture(shown, sweeps, path)),
    paths[0].length,
  );
}

export function drawNichols(call: Call, shown: readonly Shown[], sweeps: readonly Sweep[]): void {
  const paths = pathsOf(call, shown);
  const pictures = paths.flat().map((path): Picture => {
    const phases: number[] = [];
    const marks = sweeps.flatMap((sweep, tone) => {
      if (!hasPath(sweep.model, path)) return [];
      const x = sweep.phases(path.output, path.input);
      const y = inDecibels(sweep.gains(path.output, path.input));
      const tips = sweep.frequencies.map(
        (w, k) => `${rounded(y[k])} dB, ${rounded(x[k])}° at ${rounded(w)} rad/s`,
      );
      phases.push(...x);
      return curve({ kind: 'line', x, y, tips }, shown[tone], tone);
    });
    const middle = (smallest(phases) + largest(phases)) / 2 || 0;
    const critical = 360 * Math.ceil(middle / 360) - 180;
    return {
      title: titleOf('Nichols chart', path),
      x: { label: 'Phase (deg)' },
      y: { label: 'Magnitude (dB)' },
      marks: [guide('y', 0), guide('x', critical), ...marks, criticalPoint(critical)],
    };
  });
  draw(call, shown, pictures, paths[0].length);
}
