import { LIMITS } from '../../../limits.ts';
import {
  type Matrix,
  Random,
  frobeniusNorm,
  largest,
  range,
  rowLengths,
  stack,
  zeros,
} from '../../../linalg/index.ts';
import {
  type Mark,
  type Picture,
  type ValuesOf,
  brief,
  choice,
  flag,
  invalid,
} from '../../declaration/index.ts';
import { cloudOptions, indicesUpTo } from '../../pictures/index.ts';
import { labelOf } from '../../plant/index.ts';
import { feedbackPicture } from '../pictures/feedback.ts';
import { runController } from './closed-loop.ts';
import { reachOf, worstFound } from './extremes.ts';
import type { RobustInput } from './fields.ts';
import { type Trace, gatesOn } from './gates.ts';
import { limitsOfSpec, signalOf } from './names.ts';
import { type RobustProblem, partsOf, toRobustProblem } from './problem.ts';
import type { RobustResult } from './solve.ts';
import { linearScale, rangesOf, responseOf } from './terms.ts';

/** More signals than this are not drawn unasked. */
const MOST_SIGNALS = 4;

export const robustPlotOptions = {
  show: choice(
    ['all', 'states', 'inputs', 'specs', 'gain'],
    'Which picture to draw. "all" leaves out the inputs.',
  ).default('all'),
  states: indicesUpTo('n', 'The states to draw.').optional(
    'those that an entry of specs singles out, or else 1',
  ),
  samples: cloudOptions.samples,
  sigmas: cloudOptions.sigmas,
  worst: flag('Draws the mean under the costliest disturbance that a search finds.').default(true),
};

type Options = ValuesOf<typeof robustPlotOptions>;

/** A design's response, and the disturbance and noise to draw it under. */
interface Run {
  w: Matrix;
  /** White noise, with a column for each sample path. */
  noise: Matrix;
  gust?: { z: Matrix; caption: string };
}

export function robustPictures(
  input: RobustInput,
  result: RobustResult | undefined,
  options: Options,
): Picture[] {
  const problem = toRobustProblem(input);
  const { show, states = statesOfInterest(problem) } = options;
  if (show === 'gain') return result ? [memoryPicture(problem, result)] : [];
  if (show === 'specs' && problem.limits.length === 0) {
    throw invalid('show', 'There are no specs to show: the design has none.');
  }
  const run =
    result && runOf(problem, result, show === 'specs' ? { ...options, worst: false } : options);
  const signals =
    show === 'inputs'
      ? range(Math.min(problem.m, MOST_SIGNALS)).map((index): Trace => ({ on: 'u', index }))
      : states.map((index): Trace => ({ on: 'x', index }));
  const pictures = (show === 'specs' ? [] : signals).map((signal, i): Picture => ({
    ...signalPicture(input, problem, signal, run, options.sigmas),
    caption: i === 0 ? run?.gust?.caption : undefined,
    half: signals.length > 1,
  }));
  if (!result || !run || show === 'states' || show === 'inputs') return pictures;
  const hasGain = show === 'all' && result.H.size <= LIMITS.drawnGainEntries;
  const half = hasGain && problem.limits.length > 0;
  if (problem.limits.length > 0) pictures.push({ ...specsPicture(problem, result, run.w), half });
  if (hasGain) pictures.push({ ...memoryPicture(problem, result), half });
  return pictures;
}

function statesOfInterest(problem: RobustProblem): number[] {
  const { n, limits, names } = problem;
  const singledOut = new Set(limits.map((limit) => signalOf(problem, [limit])));
  const states = range(n).filter((i) => singledOut.has(names.state[i]));
  return states.length > 0 ? states.slice(0, MOST_SIGNALS) : [0];
}

function runOf(problem: RobustProblem, result: RobustResult, { samples, worst }: Options): Run {
  const { set } = problem;
  const w = runController(problem, result, result.checkedForm);
  const { f, F, E } = partsOf(set, responseOf(problem.cost, w));
  const noise = new Random(1).normalMatrix(E.columns, samples);
  if (!worst || set.size === 0) return { w, noise };
  const z = worstFound(set, f, F);
  const attained = frobeniusNorm(f.plus(F.times(z))) ** 2 + frobeniusNorm(E) ** 2;
  const caption = `The worst disturbance found costs ${brief(attained, 5)}. None costs more than ${brief(result.worstCost, 5)}.`;
  return { w, noise, gust: { z, caption } };
}

/** The mean, in the band that disturbances can move it in, in the band that noise adds. */
function signalPicture(
  input: RobustInput,
  problem: RobustProblem,
  signal: Trace,
  run: Run | undefined,
  sigmas: number,
): Picture {
  const { N, n, m, set, start, names } = problem;
  const { on, index } = signal;
  const steps = range(on === 'x' ? N + 1 : N);
  const x = steps.map(names.time.at);
  const rows = steps.map((t) => (on === 'x' ? n * t : n * (N + 1) + m * t) + index);
  const response = run ? stack([start, run.w]).select(rows, null) : zeros(x.length, start.columns);
  const { f, F, E } = partsOf(set, response);
  const radii = reachOf(set, F);
  const bandOf = (widths: number[]): { low: number[]; high: number[] } => ({
    low: widths.map((width, t) => f.data[t] - width),
    high: widths.map((width, t) => f.data[t] + width),
  });

  const marks: Mark[] = [];
  if (run && E.columns > 0) {
    const widths = rowLengths(E).map((deviation, t) => radii[t] + sigmas * deviation);
    const samples = E.times(run.noise).map((entry, t) => entry + f.data[t]);
    const paths = range(samples.columns).map((j) => ({ x, y: samples.getColumn(j) }));
    marks.push({
      kind: 'band',
      x,
      ...bandOf(widths),
      tone: 'reference',
      opacity: 0.6,
      label: `With ±${brief(sigmas, 3)}σ of noise`,
    });
    if (paths.length > 0)
      marks.push({ kind: 'paths', paths, tone: 'faint', label: 'Runs with noise alone' });
  }
  if (run && set.size > 0) {
    marks.push({
      kind: 'band',
      x,
      ...bandOf(radii),
      tone: 'design',
      label: 'Mean under any disturbance',
    });
  }
  if (run) marks.push({ kind: 'line', x, y: f.data, tone: 'design', label: 'Nominal mean' });
  if (run?.gust) {
    const y = f.plus(F.times(run.gust.z)).data;
    marks.push({
      kind: 'line',
      x,
      y,
      tone: 'target',
      dashed: true,
      width: 2,
      label: 'Worst disturbance found',
    });
  }
  const at = (t: number): { mean: number; radius: number } => ({
    mean: f.data[t],
    radius: radii[t],
  });
  const gates = gatesOn(input, problem, signal, { sigmas, at });
  return {
    x: { ...names.time.axis, domain: [0, names.time.at(steps.length - 0.5)] },
    y: { label: labelOf((on === 'x' ? names.state : names.input)[index]) },
    marks: [...marks, ...gates.marks],
    handles: gates.handles,
  };
}

/** For each entry of `specs`, the share of its bound that its tightest step uses. */
function specsPicture(problem: RobustProblem, { specValues }: RobustResult, w: Matrix): Picture {
  const ranges = rangesOf(problem, w);
  const bySpec = specValues.map((_, spec) => limitsOfSpec(problem, spec));
  const y = bySpec.map((limits, spec) => {
    const shares = limits.map((limit, i) => {
      const size = limit.bound > 0 ? limit.bound : linearScale(limit, ranges);
      return 1 + (specValues[spec][i] - limit.bound) / size;
    });
    return largest(shares);
  });
  const names = bySpec.map((limits, spec) => {
    const signal = signalOf(problem, limits);
    return `${spec + 1}: ${limits[0].kind}${signal?.isNamed ? `, ${signal.name}` : ''}`;
  });
  return {
    title: 'How much of each bound is used',
    x: { label: 'Entry of specs', names },
    y: { label: 'Worst value over bound' },
    marks: [
      {
        kind: 'bars',
        x: y.map((_, spec) => spec + 1),
        y,
        thickness: 0.5,
        tone: 'design',
        label: 'Certified',
      },
      {
        kind: 'rule',
        axis: 'y',
        at: 1,
        tone: 'constraint',
        dashed: true,
        label: 'Bound',
        field: 'specs',
      },
    ],
  };
}

function memoryPicture(problem: RobustProblem, { H }: RobustResult): Picture {
  return feedbackPicture(problem, {
    title: 'How far back the controller looks',
    H,
    seen: { noun: 'Purified output', signals: problem.names.output },
    sizes: purifiedSizes(problem),
  });
}

/** How far noise and disturbance move each purified output, at the step where that is most. */
function purifiedSizes({ p, A, C, start, pushes, sensed }: RobustProblem): number[] {
  let state = start.map((entry, _, column) => (column === 0 ? 0 : entry));
  const byStep = C.map((measurement, t) => {
    const sizes = rowLengths(measurement.times(state).plus(sensed[t]));
    state = A[t].times(state).plus(pushes[t]);
    return sizes;
  });
  return range(p).map((i) => largest(byStep.map((sizes) => sizes[i])));
}
