import {
  IDENTITY,
  type ValuesOf,
  choice,
  common,
  flag,
  matrix,
  symmetric,
} from '../../declaration/index.ts';
import { labelFields, signalFields } from '../../plant/index.ts';
import { pathOrLossFields, polishField, weightsField } from '../path/index.ts';

const settings = {
  ...pathOrLossFields,
  weights: weightsField('m', 'candidate'),
  polish: polishField(true),
  truncation: flag(
    'Also compute the greedy baseline, which drops the weakest candidate each time.',
  ).default(false),
  algorithm: choice(
    ['newton', 'proximalGradient', 'admm', 'sdp'],
    'All reach the same answer. "proximalGradient" needs damping, and "sdp" suits small problems. A discrete plant takes "newton" or "sdp".',
  ).default('newton'),
};

export type Settings = ValuesOf<typeof settings>;

export const actuatorFields = {
  A: common.A,
  B: matrix(['n', 'm'], 'One column for each actuator that could be fitted.'),
  G: common.G,
  W: common.W,
  Q: common.Q.default(IDENTITY),
  R: common.R,
  dt: common.dt,
  ...settings,
  ...signalFields,
};

export const sensorFields = {
  A: common.A,
  C: matrix(['m', 'n'], 'One row for each sensor that could be fitted.'),
  G: common.G,
  W: common.W,
  V: symmetric('m', 'definite', 'The covariance of the sensor noise.').default(IDENTITY),
  Q: symmetric('n', 'semidefinite', 'The weight on the estimation error.').default(IDENTITY),
  dt: common.dt,
  ...settings,
  ...labelFields('state', 'n'),
  ...labelFields('output', 'm'),
};
