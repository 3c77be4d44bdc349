import {
  type ValuesOf,
  choice,
  common,
  flag,
  matrix,
  number,
  record,
  symmetric,
} from '../../declaration/index.ts';
import { labelFields, signalFields } from '../../plant/index.ts';
import { maxVariance } from '../shared/limits.ts';

const controller = record(
  {
    A: matrix(['k', 'k'], 'The derivative of its state v, or the next v, is A v + B y.').optional(
      'no states',
    ),
    B: matrix(['k', 'r'], 'How the readings y drive v.').optional('no states'),
    C: matrix(['m', 'k'], 'Its output is C v + D y.').optional('no states'),
    D: matrix(['m', 'r'], 'How the readings pass straight to its output.').optional('0'),
    dt: number("Its sample time, which must be the plant's.").optional("the plant's"),
  },
  'In place of K, a controller with states: a model, or a struct such as `robustDisk` returns.',
).convert((given, name, sizes) => {
  // A record keeps its sizes to itself, and V needs this one.
  const reader = given.B ?? given.D;
  if (reader) sizes.match('r', reader.columns, name);
  return given;
});

export const fields = {
  A: common.A,
  B: common.B,
  C: matrix(['p', 'n'], 'The outputs, y = C x.').optional('the states'),
  D: matrix(
    ['p', 'm'],
    'The direct term of the outputs, which must be 0 if they are fed back.',
  ).optional('0'),
  G: common.G,
  W: common.W,
  dt: common.dt,
  K: matrix(
    ['m', 'r'],
    'The gain: u = −K x with a column for each state, or u = −K y with one for each output.',
  ).optional('give controller'),
  controller: controller.optional('give K'),
  sign: number(
    'The sign of the feedback, as in `feedback`. With −1, u is minus the output of K or the controller. `reg` and `lqgreg` need +1.',
  )
    .rule('1 or −1', (sign) => (Math.abs(sign) === 1 ? undefined : `it is ${sign}`))
    .optional('−1'),
  reads: choice(['states', 'outputs'], 'What is fed back, where the sizes allow both.').optional(
    'what fits; a controller prefers the outputs',
  ),
  V: symmetric('r', 'semidefinite', 'The covariance of the noise on what is fed back.').optional(
    '0',
  ),
  R: common.R,
  maxVariance,
  margins: flag(
    'Whether to find the margins, which take longest on a plant with many inputs.',
  ).default(true),
  ...signalFields,
  ...labelFields('output', 'p'),
};

export type AssessInput = ValuesOf<typeof fields>;
