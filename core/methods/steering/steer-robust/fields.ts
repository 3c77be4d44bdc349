import {
  type Fallback,
  type GivenMatrix,
  IDENTITY,
  type ValuesOf,
  ZERO,
  choice,
  defineField,
  flag,
  list,
  matrix,
  number,
  perStep,
  readNumbers,
  record,
  requireBounds,
  symmetric,
  vector,
} from '../../declaration/index.ts';
import type { Matrix } from '../../../linalg/index.ts';
import { labelFields, signalFields } from '../../plant/index.ts';
import { timeVaryingFields } from '../shared/fields.ts';

const NONE: Fallback<never[]> = { text: 'none', make: () => [] };

/** A matrix whose size depends on the rest of its entry. */
const anyMatrix = (help: string): ReturnType<typeof matrix> =>
  defineField<GivenMatrix, Matrix>({ kind: 'matrix', help }, (given, name) =>
    requireBounds(readNumbers(given, name).values, name, {}),
  );

const steps = vector('ends', 'One step, or [first last], counted as in the equations.', {
  atLeast: 0,
  whole: true,
}).optional('all');

const uncertainty = {
  on: choice(
    ['d', 'dRate', 'x0', 'all'],
    'What is bounded: the disturbance, its change in a step, the offset of the start, or [offset; all disturbances].',
  ).default('d'),
  steps,
  map: anyMatrix('The matrix that multiplies the signal.').optional('I'),
  norm: choice(
    ['energy', 'peak', 'box', 'quartic', 'spectral'],
    'The 2-norm over all steps or at each, the size of each entry, the 4-norm, or the largest singular value with a column per step.',
  ).default('energy'),
  radius: number('The limit on that norm.', { above: 0 }).default(1),
};

const spec = {
  kind: choice(
    ['meanSquare', 'mean', 'linear', 'covariance'],
    'What is limited: E‖s − target‖², ‖E s − target‖², each entry of E s, or cov(s).',
  ),
  on: choice(
    ['x', 'u', 'all'],
    'The signal: the state (steps 1 to N), the input (0 to N − 1), or [all states; all inputs].',
  ).default('x'),
  steps,
  map: anyMatrix('s is this matrix times the signal.').optional('I'),
  target: vector('s', 'Where s should be. Only for "meanSquare" and "mean".').optional('0'),
  bound: anyMatrix('A number; for "linear" also a vector, and for "covariance" a matrix.'),
  sum: flag('Adds the steps into one limit. Only for "meanSquare" and "mean".').default(false),
};

export const robustFields = {
  ...timeVaryingFields,
  Q: perStep(
    'N',
    symmetric('n', 'semidefinite', 'The weight on the states, at steps 1 to N.').default(ZERO),
  ),
  C: perStep('N', matrix(['p', 'n'], 'What is measured.').default(IDENTITY)),
  V: perStep(
    'N',
    symmetric('p', 'semidefinite', 'The covariance of the noise on one sample.').default(0),
  ),
  Dw: perStep('N', matrix(['p', 'q'], 'How the noise enters the measurements.').default(ZERO)),
  noiseCovariance: symmetric(
    'qN',
    'semidefinite',
    'The covariance of the noise of all steps, stacked. It replaces W, for coloured noise.',
  ).optional('white noise'),
  Bd: perStep('N', matrix(['n', 'r'], 'How the disturbance enters the states.').optional('0')),
  Dd: perStep(
    'N',
    matrix(['p', 'r'], 'How the disturbance enters the measurements.').optional('0'),
  ),
  mu0: vector('n', 'The mean at the start.').default(ZERO),
  Sigma0: symmetric('n', 'semidefinite', 'The covariance at the start.').default(ZERO),
  uncertainty: list(
    record(
      uncertainty,
      'Bounds that the disturbance keeps, all at once. What none mentions is zero.',
    ),
  ).default(NONE),
  specs: list(record(spec, 'Limits that must hold for every disturbance.')).default(NONE),
  rho: number('Every radius is multiplied by its square root.', { atLeast: 0 }).default(1),
  objective: choice(
    ['worstCost', 'nominalCost', 'boundScale'],
    'What is least: the cost under the worst disturbance or under none, or a common factor on all bounds but the linear ones.',
  ).default('worstCost'),
  ...signalFields,
  ...labelFields('output', 'p'),
};

export type RobustInput = ValuesOf<typeof robustFields>;
export type UncertaintyEntry = ValuesOf<typeof uncertainty>;
export type SpecEntry = ValuesOf<typeof spec>;
