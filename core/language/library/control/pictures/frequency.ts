// Plots against frequency: Bode, with or without margins, and singular values.
import * as lti from '../../../../control/lti/index.ts';
import { largest, range, smallest } from '../../../../linalg/index.ts';
import type { Axis, Mark, Picture } from '../../../../methods/index.ts';
import type { Call } from '../../../builtin.ts';
import type { Shown } from '../readers.ts';
import { decibels, type Sweep } from '../sweep.ts';
import { curve, draw, guide, hasPath, headingOf, type Path, pathsOf, rounded } from './compose.ts';

function frequencyAxis(sweeps: readonly Sweep[], labelled: boolean): Axis {
  const all = sweeps.flatMap(({ frequencies }) => frequencies.filter((w) => w > 0));
  const [low, high] = [smallest(all), largest(all)];
  return {
    label: labelled ? 'Frequency (rad/s)' : undefined,
    log: true,
    domain: low < high ? [low, high] : undefined,
  };
}

export function inDecibels(gains: readonly number[]): number[] {
  const levels = gains.map(decibels).map((level) => (Number.isFinite(level) ? level : NaN));
  // Tustin's method puts zeros at the last frequency, which would flatten the rest of the plot.
  const last = levels.length - 1;
  if (levels[last] < levels[last - 1] - 60) levels[last] = NaN;
  return levels;
}

/** Keeps a level line, such as the gain of an all-pass filter, from being magnified to its rounding. */
function levelAxis(label: string, marks: readonly Mark[], least: number): Axis {
  const values = marks
    .flatMap((mark) => ('y' in mark ? Array.from(mark.y) : []))
    .filter(Number.isFinite);
  const [low, high] = [smallest(values), largest(values)];
  const middle = Math.round((low + high) / 2);
  return values.length > 0 && high - low < least / 100
    ? { label, domain: [middle - least, middle + least] }
    : { label };
}

function against(sweep: Sweep, y: readonly number[], item: Shown, tone: number): Mark[] {
  const first = Math.max(
    sweep.frequencies.findIndex((w) => w > 0),
    0,
  );
  return curve({ kind: 'line', x: sweep.frequencies.slice(first), y: y.slice(first) }, item, tone);
}

/** The gain picture and the phase picture of one path. */
function bodePair(
  shown: readonly Shown[],
  sweeps: readonly Sweep[],
  path: Path,
  isLast: boolean,
): Picture[] {
  const { output, input, outputName } = path;
  const panel = (
    name: string,
    unit: string,
    values: (sweep: Sweep) => number[],
  ): Omit<Picture, 'x'> => {
    const marks = sweeps.flatMap((sweep, k) =>
      hasPath(sweep.model, path) ? against(sweep, values(sweep), shown[k], k) : [],
    );
    const label = `${outputName ? `${outputName}: ${name.toLowerCase()}` : name} (${unit})`;
    return { y: levelAxis(label, marks, unit === 'dB' ? 10 : 45), marks };
  };
  const gain = panel('Magnitude', 'dB', (sweep) => inDecibels(sweep.gains(output, input)));
  const phase = panel('Phase', 'deg', (sweep) => sweep.phases(output, input));
  return [
    { ...gain, title: headingOf('Bode diagram', path), x: frequencyAxis(sweeps, false) },
    { ...phase, x: frequencyAxis(sweeps, isLast) },
  ];
}

export function drawBode(
  call: Call,
  shown: readonly Shown[],
  sweeps: readonly Sweep[],
  withPhase: boolean,
): void {
  const paths = pathsOf(call, shown);
  const pictures = paths.flatMap((line, i) => {
    const pairs = line.map((path) => bodePair(shown, sweeps, path, i === paths.length - 1));
    if (!withPhase) return pairs.map(([gain, phase]) => ({ ...gain, x: phase.x }));
    return [0, 1].flatMap((part) => pairs.map((pair) => pair[part]));
  });
  draw(call, shown, pictures, paths[0].length);
}

export function drawSigma(call: Call, shown: readonly Shown[], sweeps: readonly Sweep[]): void {
  const marks = sweeps.flatMap((sweep, k) => {
    const values = sweep.singularValues();
    return range(Math.min(...lti.sizeOf(sweep.model))).flatMap((i) => {
      // A singular value that is zero at every frequency shows only as rounding.
      const gains = values.map((all) => (all[i] > 1e-14 * all[0] || i === 0 ? all[i] : NaN));
      return against(sweep, inDecibels(gains), shown[k], k);
    });
  });
  const y = levelAxis('Singular values (dB)', marks, 10);
  draw(call, shown, [{ title: 'Singular values', x: frequencyAxis(sweeps, true), y, marks }]);
}

export interface MarginReport {
  gain: lti.Crossing;
  phase: lti.Crossing;
  isStable: boolean;
}

/** A bar from the curve to the level at which the loop would oscillate. */
function gap(frequency: number, value: number, critical: number, tip: string): Mark[] {
  return [
    {
      kind: 'line',
      x: [frequency, frequency],
      y: [value, critical],
      tone: 'reference',
      width: 2.5,
      tips: [tip, tip],
    },
    { kind: 'points', x: [frequency], y: [value], tone: 'reference', tips: [tip] },
  ];
}

export function drawMargins(
  call: Call,
  shown: readonly Shown[],
  sweep: Sweep,
  report: MarginReport,
): void {
  const { gain, phase, isStable } = report;
  const [top, bottom] = bodePair(shown, [sweep], pathsOf(call, shown)[0][0], true);
  const phases = sweep.phases(0, 0);
  const phaseAt = ({ frequency }: lti.Crossing): number | undefined =>
    sweep.frequencies.includes(frequency)
      ? phases[sweep.frequencies.indexOf(frequency)]
      : undefined;
  const [atGain, atPhase] = [phaseAt(gain), phaseAt(phase)];
  const where = ({ frequency }: lti.Crossing): string =>
    Number.isNaN(frequency) ? '' : ` at ${rounded(frequency)} rad/s`;
  const gainText = `Gain margin ${rounded(decibels(gain.margin))} dB${where(gain)}`;
  const phaseText = `Phase margin ${rounded(phase.margin)}°${where(phase)}`;

  const critical = atPhase === undefined ? (atGain ?? -180) : atPhase - phase.margin;
  const levels = new Set([critical, atGain ?? critical].map(Math.round));
  const crossings = [gain, phase].flatMap((crossing) =>
    phaseAt(crossing) === undefined ? [] : guide('x', crossing.frequency),
  );
  const gainGap =
    atGain === undefined ? [] : gap(gain.frequency, -decibels(gain.margin), 0, gainText);
  const phaseGap = atPhase === undefined ? [] : gap(phase.frequency, atPhase, critical, phaseText);
  draw(call, shown, [
    { ...top, title: gainText, marks: [guide('y', 0), ...crossings, ...top.marks, ...gainGap] },
    {
      ...bottom,
      title: phaseText,
      caption: isStable ? 'The closed loop is stable.' : 'The closed loop is not stable.',
      marks: [
        ...[...levels].map((level) => guide('y', level)),
        ...crossings,
        ...bottom.marks,
        ...phaseGap,
      ],
    },
  ]);
}
