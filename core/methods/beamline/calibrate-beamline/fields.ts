import { type Matrix, blockDiagonal, fromRows } from '../../../linalg/index.ts';
import {
  Field,
  type GivenVector,
  type Table,
  type ValuesOf,
  ZERO,
  brief,
  invalid,
  matrix,
  number,
  readNumbers,
  symmetric,
  vector,
} from '../../declaration/index.ts';
import { type BoxNames, kappaMaxField, searchFields } from '../shared/fields.ts';

/** One current for all the quadrupoles, or one each. They are the steps of the search: a column. */
function currents(help: string): Field<GivenVector, Table> {
  const { info, read } = vector('q', `${help} In A: one number, or one for each quadrupole.`, {
    spread: true,
  });
  return new Field(info, (given, name, sizes) => ({
    values: read(given, name, sizes),
    form: readNumbers(given, name).values.size === 1 ? 'number' : 'row',
  }));
}

function covarianceOfTwiss(twiss: Matrix): Matrix {
  const planes = twiss.to2DArray().map(([beta, alpha, emittance]) =>
    fromRows([
      [beta, -alpha],
      [-alpha, (1 + alpha ** 2) / beta],
    ]).times(emittance),
  );
  return blockDiagonal(planes);
}

export const beamlineFields = {
  energy: number('The kinetic energy of the protons, in MeV.', { above: 0 }),
  lengths: vector('e', 'The length of each element, drifts included, in m.', { above: 0 }),
  gradientPerAmp: vector(
    'e',
    'The field gradient of each element, in T/m per A. Positive focuses x, and 0 is a drift.',
  )
    .rule('nonzero for at least one quadrupole', ({ data }) =>
      data.some(Boolean) ? undefined : 'every element is a drift',
    )
    .convert((gradients, name, sizes) => {
      sizes.match('q', gradients.data.filter(Boolean).length, name);
      return gradients;
    }),
  twiss: matrix([2, 3], 'The incoming beam: rows x and y of beta, alpha and the rms emittance.')
    .rule('positive in beta and emittance', (twiss) => {
      const least = Math.min(...twiss.select(null, [0, 2]).data);
      return least > 0 ? undefined : `one of them is ${brief(least)}`;
    })
    .convert(covarianceOfTwiss)
    .optional('give Sigma0 instead'),
  Sigma0: symmetric(
    4,
    'semidefinite',
    "The incoming covariance of (x, x', y, y'), in mm and mrad.",
  ).optional('give twiss instead'),
  mu0: vector(4, "The incoming mean of (x, x', y, y').").default(ZERO),
  currentMin: currents('The least current, which may be negative.').default(0),
  currentMax: currents('The greatest current.').default(100),
  currents0: currents('Where the search starts.').optional('the middle of the bounds'),
  Q: symmetric(4, 'semidefinite', "The weight on the state at each quadrupole's entrance.").default(
    ZERO,
  ),
  R: number('The weight on the square of each current.', { atLeast: 0 }).default(0),
  kappaMax: kappaMaxField(1.09),
  ...searchFields,
};

export type BeamlineInput = ValuesOf<typeof beamlineFields>;

export const CURRENT_NAMES: BoxNames = {
  min: 'currentMin',
  max: 'currentMax',
  start: 'currents0',
  place: (step) => `for quadrupole ${step + 1}`,
};

export function incomingCovariance({ twiss, Sigma0 }: BeamlineInput): Matrix {
  const given = twiss ?? Sigma0;
  if (given && !(twiss && Sigma0)) return given;
  const found = given ? 'both are given' : 'neither is given';
  throw invalid('twiss', `The incoming beam needs exactly one of twiss and Sigma0, but ${found}.`);
}
