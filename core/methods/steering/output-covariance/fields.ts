import {
  IDENTITY,
  type ValuesOf,
  ZERO,
  choice,
  flag,
  matrix,
  number,
  perStep,
  symmetric,
  table,
  wholeNumber,
} from '../../declaration/index.ts';
import { labelFields, signalFields } from '../../plant/index.ts';
import { timeVaryingFields } from '../shared/fields.ts';

const VARIANCE = { above: 0, absent: Infinity };

export const outputFields = {
  ...timeVaryingFields,
  Q: perStep(
    'N',
    symmetric('n', 'semidefinite', 'The weight on the states, at steps 1 to N.').default(ZERO),
  ),
  Sigma0: symmetric('n', 'semidefinite', 'The covariance at the start.').default(ZERO),
  C: perStep(
    'N',
    matrix(
      ['p', 'n'],
      'The bounded outputs, at steps 1 to N. By default they are the states.',
    ).default(IDENTITY),
  ),
  maxVariance: table(
    ['N', 'p'],
    "A limit on each output's variance: for every step, or a row for each step from 1.",
    VARIANCE,
  ).optional(),
  maxCovariance: perStep(
    'N',
    symmetric('p', 'definite', "A limit on the outputs' covariance, at steps 1 to N.").optional(),
  ),
  maxInputVariance: table(
    ['N', 'm'],
    "A limit on each input's variance: for every step, or a row for each step from 0.",
    VARIANCE,
  ).optional(),
  exact: flag('Whether the outputs must equal their limits, not just stay below.').default(false),
  Cm: perStep(
    'N',
    matrix(
      ['r', 'n'],
      "What is measured: a model's C goes here. A Kalman filter then estimates the state.",
    ).optional('the state itself'),
  ),
  V: perStep(
    'N',
    symmetric(
      'r',
      'definite',
      'The covariance of the noise on one sample. Cm needs it, unless Cm is the identity.',
    ).optional(),
  ),
  algorithm: choice(
    ['newton', 'caws'],
    "Newton's method finds the optimum. The paper's iteration, CAWS, stops once the limits hold.",
  ).default('newton'),
  tolerance: number('The accuracy at which to stop, relative to the limits.', {
    above: 0,
    below: 1,
  }).optional('1e-8; 1e-3 for "caws"'),
  maxIterations: wholeNumber('The most iterations to make.', { atLeast: 1, atMost: 1e6 }).optional(
    '200; 5000 for "caws"',
  ),
  initialWeight: number('The weight from which "caws" starts on every bounded output.', {
    above: 0,
  }).default(1e-10),
  ...signalFields,
  ...labelFields('output', 'p'),
  ...labelFields('measurement', 'r'),
};

export type OutputInput = ValuesOf<typeof outputFields>;
