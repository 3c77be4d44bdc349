import type * as lti from '../../../../control/lti/index.ts';
import { largest } from '../../../../linalg/index.ts';
import { labelOf, type Mark, type Picture } from '../../../../methods/index.ts';
import { canShareAxis } from '../../../../methods/pictures/index.ts';
import type { Call } from '../../../builtin.ts';
import type { Shown } from '../readers.ts';
import { curve, draw, guide, hasPath, headingOf, pathsOf, signalsOn } from './compose.ts';

/** One model's response: a trajectory for each input, or a single one. */
export interface Run {
  times: readonly number[];
  trajectories: readonly lti.Trajectory[];
  /** The values at which the outputs come to rest, by output and input, if they do. */
  finals?: readonly (readonly number[])[];
}

export interface TimePlot {
  title: string;
  /** Whether each input has a column of panels. */
  inputs: boolean;
  /** The inputs that were applied, as a line each. */
  applied?: readonly Mark[];
}

function sizeOf(marks: readonly Mark[]): number {
  const values = marks.flatMap((mark) => ('y' in mark ? Array.from(mark.y, Math.abs) : []));
  return largest([0, ...values.filter(Number.isFinite)]);
}

interface Panel {
  title: string;
  unit: string;
  marks: readonly Mark[];
}

/** Inputs go behind the outputs if all can be read from one axis, and else above them, by themselves. */
function withApplied(outputs: readonly Panel[], inputs: readonly Panel[]): Panel[] {
  const isReadable = (output: Panel): boolean => {
    const all = [output, ...inputs];
    return canShareAxis(
      all,
      all.map(({ marks }) => sizeOf(marks)),
    );
  };
  if (!outputs.every(isReadable)) return [...inputs, ...outputs];
  const backdrop = inputs.flatMap(({ marks }) => marks);
  return outputs.map((output) => ({ ...output, marks: [...backdrop, ...output.marks] }));
}

export function drawRuns(
  call: Call,
  shown: readonly Shown[],
  runs: readonly Run[],
  plot: TimePlot,
): void {
  const paths = pathsOf(call, shown, plot);
  const columns = paths[0].length;
  const outputs = paths.flat().map((path): Panel => {
    const { output, input } = path;
    const marks = runs.flatMap(({ times, trajectories, finals }, k) => {
      const { model } = shown[k];
      if (!hasPath(model, path)) return [];
      const y = trajectories[input].outputs.select(null, [output]).data;
      const line = curve({ kind: 'line', x: times, y, steps: model.dt !== 0 }, shown[k], k);
      return finals ? [guide('y', finals[output][input]), ...line] : line;
    });
    return { title: path.outputName || 'Amplitude', unit: path.outputUnit, marks };
  });
  const signals = signalsOn('inputs', shown.slice(0, 1));
  const inputs = plot.applied?.map((line, j): Panel => {
    const { name, unit } = signals[j];
    return { title: name || 'Input', unit, marks: [line] };
  });
  const panels = inputs ? withApplied(outputs, inputs) : outputs;

  const start = Math.min(...runs.map(({ times }) => times[0]));
  const end = Math.max(...runs.map(({ times }) => times[times.length - 1]));
  const unit = shown.every(({ model }) => model.dt < 0) ? 'samples' : 's';
  const pictures = panels.map((panel, k): Picture => ({
    title: k < columns ? headingOf(plot.title, paths[0][k]) : undefined,
    x: {
      label: k >= panels.length - columns ? `Time (${unit})` : undefined,
      domain: end > start ? [start, end] : undefined,
    },
    y: { label: labelOf(panel) },
    marks: panel.marks,
  }));
  draw(call, shown, pictures, columns);
}
