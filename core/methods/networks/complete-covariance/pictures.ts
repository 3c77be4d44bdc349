import {
  type ComplexMatrix,
  Matrix,
  complex,
  diagonalOf,
  largest,
  maxAbs,
  range,
} from '../../../linalg/index.ts';
import {
  type Handle,
  type Mark,
  type Picture,
  type ValuesOf,
  brief,
  choice,
} from '../../declaration/index.ts';
import {
  chosenIndex,
  halved,
  isCurve,
  pathOptions,
  rowNormsPicture,
  tradeoffPicture,
} from '../path/index.ts';
import { type Statistics, statisticsOf } from './checks.ts';
import { complexMatrix } from '../complex-fields.ts';
import type { Input } from './fields.ts';
import { modelOf } from './model.ts';
import type { Result } from './solve.ts';

/** Beyond this many outputs, handles and outlines would hide the picture. */
const MOST_MARKED = 40;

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

/** Each observed variance can be dragged up and down. */
function variancesPicture(
  { observed }: Input,
  alone: Statistics,
  completed?: ComplexMatrix,
): Picture {
  const measured = diagonalOf(observed.re);
  const known = range(measured.length).filter((j) => !Number.isNaN(measured[j]));
  const x = range(measured.length).map((j) => j + 1);
  const marks: Mark[] = [];
  if (alone.abscissa < 0) {
    const y = diagonalOf(alone.outputCovariance.re);
    marks.push({ kind: 'points', x, y, symbol: 'cross', tone: 'reference', label: 'Model alone' });
  }
  if (completed)
    marks.push({
      kind: 'stems',
      x,
      y: diagonalOf(completed.re),
      tone: 'design',
      label: 'Completed',
    });
  marks.push({
    kind: 'points',
    x: known.map((j) => j + 1),
    y: known.map((j) => measured[j]),
    symbol: 'ring',
    radius: 6,
    tone: 'target',
    label: 'Observed',
    field: 'observed',
  });
  const handles = known.map((j): Handle => ({
    kind: 'point',
    label: `The variance of output ${j + 1}`,
    at: [j + 1, measured[j]],
    moves: [
      {
        field: 'observed',
        entry: [j, j],
        value: measured[j],
        gain: [0, 1],
        min: 0.01 * measured[j],
      },
    ],
  }));
  return {
    title: 'Variances',
    x: { label: 'Output', whole: true },
    y: { label: 'Variance' },
    marks,
    handles: observed.isComplex || known.length > MOST_MARKED ? [] : handles,
  };
}

function covariancePicture(
  title: string,
  M: ComplexMatrix,
  { observed }: Input,
  reach: number,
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
  // A heat map tints all but exact zeros, and rounding deserves no tint.
  const values = (isReal ? M.re : complex.abs(M)).data.map((entry) =>
    Math.abs(entry) > 1e-12 * reach ? entry : 0,
  );
  const label = isReal ? 'Covariance' : 'Modulus of the covariance';
  return {
    title,
    x: { label: 'Output', whole: true },
    y: { label: 'Output', whole: true },
    equal: true,
    marks: [
      { kind: 'heatmap', rows, columns, values, label, reach },
      ...(rows > MOST_MARKED ? [] : [outlines]),
    ],
  };
}

function polesPicture(before: Statistics, after: Statistics): Picture {
  return {
    title: 'Poles',
    x: { label: 'Real part' },
    y: { label: 'Imaginary part' },
    marks: [
      { kind: 'rule', axis: 'x', at: 0, tone: 'faint' },
      {
        kind: 'points',
        x: before.poles.re,
        y: before.poles.im,
        symbol: 'cross',
        tone: 'reference',
        label: 'Model alone',
      },
      {
        kind: 'points',
        x: after.poles.re,
        y: after.poles.im,
        symbol: 'ring',
        tone: 'design',
        label: 'With feedback',
      },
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
  const alone = statisticsOf(model, complex.times(complex.adjoint(input.B), 0));
  if (!result) return [variancesPicture(input, alone)];
  const chosen = chosenIndex(result, point);
  const entry = result.path[chosen];
  if (show === 'poles') return [polesPicture(alone, statisticsOf(model, asComplex(entry.K)))];

  const completed = asComplex(entry.outputCovariance);
  const channels = [
    variancesPicture(input, alone, completed),
    rowNormsPicture('channel', entry.rowNorms),
  ].map(halved);
  if (isCurve(input, result)) channels.unshift(costPicture(result, chosen));
  const maps = Object.entries({
    'The model alone': alone.abscissa < 0 ? alone.outputCovariance : undefined,
    Completed: completed,
    'The truth': truth,
  }).flatMap(([title, M]) => (M ? [{ title, M }] : []));
  const reach = largest(maps.map(({ M }) => maxAbs(complex.abs(M))));
  const covariances = maps.map(({ title, M }) => halved(covariancePicture(title, M, input, reach)));
  if (show) return show === 'channels' ? channels : covariances;
  return [...channels, ...covariances];
}
