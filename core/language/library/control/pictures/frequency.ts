// Plots against frequency: Bode, and singular values.
import * as lti from '../../../../control/lti/index.ts';
import { largest, range, smallest } from '../../../../linalg/index.ts';
import { type Axis, type Mark, type Picture, ratioUnit } from '../../../../methods/index.ts';
import type { Call } from '../../../builtin.ts';
import type { Shown } from '../readers.ts';
import { decibels, type Sweep } from '../sweep.ts';
import { curve, draw, hasPath, headingOf, type Path, pathsOf } from './compose.ts';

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
export function bodePair(
  shown: readonly Shown[],
  sweeps: readonly Sweep[],
  path: Path,
  isLast: boolean,
): Picture[] {
  const { output, input, outputName, outputUnit, inputUnit } = path;
  const panel = (
    label: string,
    least: number,
    values: (sweep: Sweep) => number[],
  ): Omit<Picture, 'x'> => {
    const marks = sweeps.flatMap((sweep, k) =>
      hasPath(sweep.model, path) ? against(sweep, values(sweep), shown[k], k) : [],
    );
    return { y: levelAxis(label, marks, least), marks };
  };
  const named = (label: string): string =>
    outputName ? `${outputName}: ${label[0].toLowerCase()}${label.slice(1)}` : label;
  const ratio = outputUnit === inputUnit ? '' : ratioUnit(outputUnit, inputUnit);
  const gainLabel = ratio
    ? `${outputName || 'Magnitude'} (dB of ${ratio})`
    : named('Magnitude (dB)');
  const gain = panel(gainLabel, 10, (sweep) => inDecibels(sweep.gains(output, input)));
  const phase = panel(named('Phase (deg)'), 45, (sweep) => sweep.phases(output, input));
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
