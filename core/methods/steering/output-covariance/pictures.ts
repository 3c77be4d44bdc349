import { LIMITS } from '../../../limits.ts';
import { type Matrix, congruence, largest, range, zeros } from '../../../linalg/index.ts';
import {
  type Mark,
  type Picture,
  type ValuesOf,
  brief,
  choice,
  flag,
  wholeNumber,
} from '../../declaration/index.ts';
import { indicesUpTo, signalPanels } from '../../pictures/index.ts';
import { labelOf } from '../../plant/index.ts';
import { runFiniteLoop } from '../../simulation/finite-runs.ts';
import { horizonAxis, pairedOrWhole } from '../pictures/layout.ts';
import { regulator } from '../shared/riccati.ts';
import { type Performance, evaluate } from './checks.ts';
import type { OutputInput } from './fields.ts';
import { estimateOf } from './filter.ts';
import { covarianceHandles, profileHandles } from './handles.ts';
import { historyPictures } from './history-pictures.ts';
import { outputLoop } from './loop.ts';
import { type OutputProblem, isOnInput, toOutputProblem } from './problem.ts';
import { type OutputResult, assign } from './solve.ts';
import { weightPictures } from './weight-pictures.ts';

/** More outputs than this are drawn only when they are asked for. */
const MOST_OUTPUTS = 6;
/** Beyond this, a filter's sample paths take too long: each step looks back on all before it. */
const LONGEST_FILTERED_RUN = 200;

export const outputPlotOptions = {
  show: choice(
    ['all', 'outputs', 'weights', 'inputs', 'history'],
    'Which picture to draw. "all" leaves out the history.',
  ).default('all'),
  outputs: indicesUpTo('p', 'The outputs to draw.').optional(
    `the first ${MOST_OUTPUTS} that are limited`,
  ),
  samples: wholeNumber('The number of sample paths.', {
    atLeast: 0,
    atMost: LIMITS.samplePaths,
  }).default(10),
  averaged: flag('Adds the regulator whose weights are held at their mean.').default(false),
  iteration: wholeNumber('Draws the design as it stood after so many iterations.', {
    atLeast: 1,
  }).optional('the last'),
};

interface Scene {
  input: OutputInput;
  problem: OutputProblem;
  result?: OutputResult;
  averaged?: Performance;
}

const DESIGN = { tone: 'design', label: 'Standard deviation', width: 2 } as const;
const AVERAGED = { tone: 'reference', label: 'With averaged weights' } as const;
const LIMIT = { tone: 'constraint', label: 'Limit', dashed: true } as const;

const deviations = (variances: readonly number[]): number[] =>
  variances.map((variance) => Math.sqrt(Math.max(variance, 0)));

export function outputPictures(
  input: OutputInput,
  final: OutputResult | undefined,
  { show, outputs, samples, averaged, iteration }: ValuesOf<typeof outputPlotOptions>,
): Picture[] {
  const problem = toOutputProblem(input);
  if (show === 'history') return final ? historyPictures(final.history, iteration) : [];
  const isEarlier = final && iteration !== undefined && iteration < final.iterations;
  const result = isEarlier ? designAfter(problem, iteration) : final;
  const scene: Scene = { input, problem, result };
  if (result && averaged) scene.averaged = underAveragedWeights(problem, result);
  const wants = (name: typeof show): boolean => show === name || show === 'all';
  const shown = outputs ?? limitedOutputs(problem).slice(0, MOST_OUTPUTS);

  const pictures: Picture[] = [];
  if (wants('outputs')) {
    const canRun = !problem.sensor || (problem.N <= LONGEST_FILTERED_RUN && !result?.dither);
    const runs =
      result && canRun && samples > 0 && runFiniteLoop(outputLoop(problem, result), samples, 1);
    const half = shown.length > 1;
    pictures.push(...shown.map((i) => ({ ...outputPicture(scene, i, runs ? runs.x : []), half })));
  }
  if (result && scene.averaged && pictures.length > 0) {
    pictures[0] = { ...pictures[0], caption: comparison(result, scene.averaged) };
  }
  const others = [
    ...(wants('weights') && result ? weightPictures(problem, result, shown) : []),
    ...(wants('inputs') && (result ?? input.maxInputVariance) ? inputPictures(scene) : []),
  ];
  return [...pictures, ...pairedOrWhole(others)];
}

function designAfter(problem: OutputProblem, maxIterations: number): OutputResult {
  const ignore = (): void => undefined;
  return assign({ ...problem, maxIterations }, { progress: ignore, remember: ignore });
}

function limitedOutputs({ bounds, C }: OutputProblem): number[] {
  const isLimited = (i: number): boolean =>
    bounds.some(
      ({ field, index }) => field === 'maxCovariance' || (field === 'maxVariance' && index === i),
    );
  return range(C[0].rows).filter(isLimited);
}

function underAveragedWeights(problem: OutputProblem, result: OutputResult): Performance {
  const { N, n, A, B, C } = problem;
  const onOutputs = result.outputWeight.reduce((a, b) => a.plus(b)).times(1 / N);
  const onInputs = result.inputWeight.mean('column');
  const Q = problem.Q.map((own, k) => own.plus(congruence(C[k].T, onOutputs)));
  const R = problem.R.map((own) => own.map((entry, i, j) => entry + (i === j ? onInputs[i] : 0)));
  const K = regulator({ A, B, Q: [zeros(n), ...Q], R }, Q[N - 1]).map((step) => step.K);
  return evaluate(problem, { K, L: result.L }, 0);
}

function outputPicture(
  { input, problem, result, averaged }: Scene,
  i: number,
  runs: Matrix[],
): Picture {
  const { N, C, sensor, names } = problem;
  const { name, title, unit } = names.output[i];
  const x = range(N).map((k) => names.time.at(k + 1));
  const rows = C.map((outputs) => outputs.select([i], null));
  const marks: Mark[] = [];
  if (sensor) {
    const { error } = estimateOf(problem);
    const high = deviations(rows.map((row, k) => congruence(row, error[k + 1]).data[0]));
    marks.push({
      kind: 'band',
      x,
      low: x.map(() => 0),
      high,
      tone: 'target',
      label: "Filter's error",
    });
  }
  if (runs.length > 0) {
    const sizes = rows.map((row, k) => row.times(runs[k + 1]).data.map(Math.abs));
    const paths = range(runs[0].columns).map((run) => ({ x, y: sizes.map((step) => step[run]) }));
    marks.push({ kind: 'paths', paths, tone: 'faint', label: 'Sizes of sample paths' });
  }
  const limits = {
    maxVariance: input.maxVariance?.values.getColumn(i) ?? [],
    maxCovariance: input.maxCovariance.map((limit) => limit?.get(i, i) ?? Infinity),
  };
  for (const [field, variances] of Object.entries(limits)) {
    marks.push(...limitMarks(x, variances, field, field === 'maxVariance' ? i : undefined));
  }
  const curves = [result, averaged].map(
    (design) => design && deviations(design.variance.getColumn(i)),
  );
  if (curves[1]) marks.push({ kind: 'line', x, y: curves[1], ...AVERAGED });
  if (curves[0]) marks.push({ kind: 'line', x, y: curves[0], ...DESIGN });

  // Sample paths are clipped, so that the limit keeps most of the picture.
  const heights = [...curves, ...Object.values(limits).map(deviations)].flatMap(
    (curve) => curve ?? [],
  );
  const top = 1.15 * largest(heights.filter(Number.isFinite));
  const own = problem.bounds.filter(({ field, index }) => field === 'maxVariance' && index === i);
  const profile = input.maxVariance ? profileHandles(own, input.maxVariance, name, names.time) : [];
  const handles = [...profile, ...covarianceHandles(input.maxCovariance, i, name, names.time)];
  return {
    title,
    x: horizonAxis(problem),
    y: {
      label: labelOf({ title: 'Standard deviation', unit }),
      domain: top > 0 ? [0, top] : undefined,
    },
    marks,
    handles,
  };
}

function comparison(result: Performance, averaged: Performance): string {
  const costs = `${brief(averaged.cost, 4)} against ${brief(result.cost, 4)}`;
  return `Averaged weights cost ${costs}, and their worst variance is ${brief(averaged.worstRatio, 3)} times its limit.`;
}

/** A line through the limits, with a point at each one that has no neighbour to be joined to. */
function limitMarks(x: number[], variances: number[], field: string, entry?: number): Mark[] {
  const y = variances.map((variance) => (variance < Infinity ? Math.sqrt(variance) : NaN));
  if (!y.some(Boolean)) return [];
  const marks: Mark[] = [{ kind: 'line', x, y, ...LIMIT, field, entry }];
  const alone = range(y.length).filter((k) => y[k] && !y[k - 1] && !y[k + 1]);
  if (alone.length === 0) return marks;
  const points = { x: alone.map((k) => x[k]), y: alone.map((k) => y[k]) };
  return [...marks, { kind: 'points', ...points, symbol: 'square', ...LIMIT, field, entry }];
}

function inputPictures({ input, problem, result, averaged }: Scene): Picture[] {
  const { N, names, bounds } = problem;
  const x = range(N).map(names.time.at);
  const table = input.maxInputVariance;
  return signalPanels({
    title: 'Standard deviation of the inputs',
    noun: 'Input',
    x: horizonAxis(problem),
    signals: names.input,
    apart: table !== undefined,
    draw: (j, style) => {
      const curve = ({ inputVariance }: Performance): number[] =>
        deviations(inputVariance.getColumn(j));
      const marks = limitMarks(x, table?.values.getColumn(j) ?? [], 'maxInputVariance', j);
      if (averaged) marks.push({ kind: 'line', x, y: curve(averaged), ...AVERAGED });
      if (result) marks.push({ kind: 'line', x, y: curve(result), ...style });
      const own = bounds.filter((bound) => isOnInput(bound) && bound.index === j);
      return {
        marks,
        handles: table && profileHandles(own, table, names.input[j].name, names.time),
      };
    },
  });
}
