import type * as lti from '../../../../control/lti/index.ts';
import type { Mark, Picture } from '../../../../methods/index.ts';
import type { Call } from '../../../builtin.ts';
import type { Shown } from '../readers.ts';
import { curve, draw, guide, hasPath, headingOf, pathsOf } from './compose.ts';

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
  /** Drawn behind the response in every panel. */
  backdrop?: readonly Mark[];
}

export function drawRuns(
  call: Call,
  shown: readonly Shown[],
  runs: readonly Run[],
  plot: TimePlot,
): void {
  const paths = pathsOf(call, shown, plot);
  const start = Math.min(...runs.map(({ times }) => times[0]));
  const end = Math.max(...runs.map(({ times }) => times[times.length - 1]));
  const unit = shown.every(({ model }) => model.dt < 0) ? 'samples' : 's';
  const pictures = paths.flat().map((path): Picture => {
    const { output, input } = path;
    const marks = runs.flatMap(({ times, trajectories, finals }, k) => {
      const { model } = shown[k];
      if (!hasPath(model, { ...path, input: plot.inputs ? input : -1 })) return [];
      const y = trajectories[input].outputs.select(null, [output]).data;
      const line = curve({ kind: 'line', x: times, y, steps: model.dt !== 0 }, shown[k], k);
      return finals ? [guide('y', finals[output][input]), ...line] : line;
    });
    return {
      title: headingOf(plot.title, path),
      x: {
        label: output === paths.length - 1 ? `Time (${unit})` : undefined,
        domain: end > start ? [start, end] : undefined,
      },
      y: { label: path.outputName || 'Amplitude' },
      marks: [...(plot.backdrop ?? []), ...marks],
    };
  });
  draw(call, shown, pictures, paths[0].length);
}
