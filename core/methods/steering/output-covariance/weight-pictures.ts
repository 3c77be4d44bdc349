import { largest, range, smallest } from '../../../linalg/index.ts';
import { type Mark, type Picture, brief } from '../../declaration/index.ts';
import { signalPanels } from '../../pictures/index.ts';
import { type Signal, labelOf, squaredUnit } from '../../plant/index.ts';
import { horizonAxis } from '../pictures/layout.ts';
import type { OutputProblem } from './problem.ts';
import type { OutputResult } from './solve.ts';

const TITLE = 'The weights';
/** The log axis reaches this far below the largest weight, and below the peak of each that matters. */
const DEPTH = { overall: 1e-6, each: 1e-2 };
/** A weight matters if, times its variance, it reaches this share of the largest such product. */
const MATTERS = 1e-4;

interface Series {
  /** In the unit of its weight. */
  signal: Signal;
  x: number[];
  y: number[];
  /** The largest weight times variance, which no choice of units changes. */
  price: number;
}

/** The weights on the `shown` outputs, and on the inputs that have any. */
export function weightPictures(
  problem: OutputProblem,
  result: OutputResult,
  shown: readonly number[],
): Picture[] {
  const series = seriesOf(problem, result, shown);
  const x = horizonAxis(problem);
  const top = largest(series.map(({ y }) => largest(y)));
  if (problem.exact || !(top > 0)) {
    const signals = series.map(({ signal }) => signal);
    return signalPanels({
      title: TITLE,
      noun: 'Weight',
      x,
      signals,
      draw: (i, style) => ({ marks: [{ kind: 'line', x: series[i].x, y: series[i].y, ...style }] }),
    });
  }

  const dearest = largest(series.map(({ price }) => price));
  const peaks = series.filter(({ price }) => price > MATTERS * dearest).map(({ y }) => largest(y));
  const floor = Math.min(DEPTH.overall * top, DEPTH.each * smallest(peaks));
  const marks = series.map(({ signal, x, y }, tone): Mark => {
    const clipped = y.map((weight) => Math.max(weight, floor));
    return { kind: 'line', x, y: clipped, tone, label: labelOf(signal) };
  });
  const caption = `Weights below ${brief(floor, 1)} are drawn at the bottom.`;
  return [{ title: TITLE, caption, x, y: { label: 'Weight', log: true }, half: true, marks }];
}

function seriesOf(
  { N, names }: OutputProblem,
  { outputWeight, inputWeight, variance, inputVariance }: OutputResult,
  shown: readonly number[],
): Series[] {
  const of = (signal: Signal, first: number, y: number[], variances: number[]): Series => ({
    signal: { ...signal, unit: signal.unit && `per ${squaredUnit(signal.unit)}` },
    x: range(N).map((k) => names.time.at(first + k)),
    y,
    price: largest(y.map((weight, k) => weight * variances[k])),
  });
  const onOutputs = shown.map((i) => {
    const weights = outputWeight.map((weight) => weight.get(i, i));
    return of(names.output[i], 1, weights, variance.getColumn(i));
  });
  const onInputs = names.input.map((signal, j) =>
    of(signal, 0, inputWeight.getColumn(j), inputVariance.getColumn(j)),
  );
  return [...onOutputs, ...onInputs.filter(({ y }) => y.some(Boolean))];
}
