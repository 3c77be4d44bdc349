import {
  type ComplexMatrix,
  Matrix,
  complex,
  identity,
  largest,
  maxAbs,
  range,
} from '../../../linalg/index.ts';
import { type Mark, type Picture, type ValuesOf, brief, choice } from '../../declaration/index.ts';
import { canShareAxis, polePicture, signalAxis } from '../../pictures/index.ts';
import { type Signal, signalsOf } from '../../plant/index.ts';
import {
  chosenIndex,
  halved,
  isCurve,
  pathOptions,
  rowNormsPicture,
  tradeoffPicture,
} from '../path/index.ts';
import { statisticsOf } from './checks.ts';
import { complexMatrix } from '../complex-fields.ts';
import { MOST_MARKED, deviationsOf, deviationsPicture } from './deviations.ts';
import type { Input } from './fields.ts';
import { modelOf } from './model.ts';
import type { Result } from './solve.ts';

export const plotOptions = {
  ...pathOptions,
  truth: complexMatrix(
    ['p', 'p'],
    'The true covariance of the outputs, to compare with.',
  ).optional(),
  show: choice(['channels', 'covariances', 'poles'], 'Draw just these pictures.').optional(
    'the channels and the covariances',
  ),
};

const asComplex = (M: Matrix | ComplexMatrix): ComplexMatrix =>
  M instanceof Matrix ? complex.fromReal(M) : M;

/** The outputs are the states, and take their names, if C is the identity and they have none. */
function outputsOf(input: Input): Signal[] {
  const { C, outputNames, outputUnits, stateNames, stateUnits } = input;
  const isStates =
    C.re.rows === C.re.columns &&
    maxAbs(complex.abs(complex.minus(C, complex.fromReal(identity(C.re.rows))))) === 0;
  if (!isStates || [...outputNames, ...outputUnits].some(Boolean))
    return signalsOf('output', input);
  return signalsOf('output', { outputNames: stateNames, outputUnits: stateUnits });
}

/** What the maps of one figure share: each output's unit of shading, and the end of the colour scale. */
interface Shading {
  outputs: readonly Signal[];
  /** Absent if the outputs are alike, and the covariances themselves pick the colours. */
  scales?: readonly number[];
  reach: number;
}

function shadingOf(outputs: readonly Signal[], maps: readonly ComplexMatrix[]): Shading {
  const spreads = maps.map(deviationsOf);
  const widest = outputs.map((_, j) => largest(spreads.map((spread) => spread[j])));
  if (!canShareAxis(outputs, widest))
    return { outputs, scales: widest.map((each) => each || 1), reach: 1 };
  return { outputs, reach: largest(maps.map((M) => maxAbs(complex.abs(M)))) };
}

function covariancePicture(
  title: string,
  M: ComplexMatrix,
  { observed }: Input,
  { outputs, scales, reach }: Shading,
): Picture {
  const { rows, columns, size } = M.re;
  const isReal = maxAbs(M.im) === 0;
  const known = range(size).filter((k) => !Number.isNaN(observed.re.data[k]));
  const corners = (centre: number, offsets: number[]): number[] => [
    ...offsets.map((offset) => centre + 1 + offset),
    NaN,
  ];
  const outlines: Mark = {
    kind: 'line',
    x: known.flatMap((k) => corners(k % columns, [-0.5, 0.5, 0.5, -0.5, -0.5])),
    y: known.flatMap((k) => corners(Math.floor(k / columns), [-0.5, -0.5, 0.5, 0.5, -0.5])),
    tone: 'target',
    width: 1,
    label: 'Observed',
  };
  const entries = isReal ? M.re : complex.abs(M);
  const shades = scales ? entries.map((entry, i, j) => entry / (scales[i] * scales[j])) : entries;
  // A heat map tints all but exact zeros, and rounding deserves no tint.
  const values = entries.data.map((entry, k) =>
    Math.abs(shades.data[k]) > 1e-12 * reach ? entry : 0,
  );
  const quantity = isReal ? 'Covariance' : 'Modulus of the covariance';
  const label = scales ? `${quantity}, scaled` : quantity;
  return {
    title,
    x: signalAxis('Output', outputs),
    y: signalAxis('Output', outputs),
    equal: true,
    marks: [
      { kind: 'heatmap', rows, columns, values, shades: scales && shades.data, label, reach },
      ...(rows > MOST_MARKED ? [] : [outlines]),
    ],
  };
}

function costPicture({ path }: Result, chosen: number): Picture {
  const { gamma, count } = path[chosen];
  return tradeoffPicture({
    title: 'What fewer channels cost',
    caption: `At gamma = ${brief(gamma, 3)}, ${count} channels explain the data.`,
    x: { label: 'Channels kept', whole: true },
    y: { label: 'Cost' },
    gammas: path.map((entry) => entry.gamma),
    curve: {
      label: 'Design',
      x: path.map((entry) => entry.count),
      y: path.map(({ cost }) => cost),
    },
    chosen,
  });
}

export function pictures(
  input: Input,
  result: Result | undefined,
  { point, truth, show }: ValuesOf<typeof plotOptions>,
): Picture[] {
  const model = modelOf(input);
  const outputs = outputsOf(input);
  const open = statisticsOf(model, complex.times(complex.adjoint(input.B), 0));
  const alone = open.abscissa < 0 ? open.outputCovariance : undefined;
  const { observed } = input;
  if (!result) return [deviationsPicture(outputs, { observed, alone })];
  const chosen = chosenIndex(result, point);
  const entry = result.path[chosen];
  if (show === 'poles') {
    const closed = statisticsOf(model, asComplex(entry.K)).poles;
    return [polePicture({ discrete: false, open: open.poles, closed, equal: false })];
  }

  const completed = asComplex(entry.outputCovariance);
  const channels = [
    deviationsPicture(outputs, { observed, alone, completed }),
    rowNormsPicture('channel', signalsOf('input', input), entry.rowNorms),
  ].map(halved);
  if (isCurve(input, result)) channels.unshift(costPicture(result, chosen));
  const maps = Object.entries({
    'The model alone': alone,
    Completed: completed,
    'The truth': truth,
  }).flatMap(([title, M]) => (M ? [{ title, M }] : []));
  const shading = shadingOf(
    outputs,
    maps.map(({ M }) => M),
  );
  const covariances = maps.map(({ title, M }) =>
    halved(covariancePicture(title, M, input, shading)),
  );
  if (show) return show === 'channels' ? channels : covariances;
  return [...channels, ...covariances];
}
