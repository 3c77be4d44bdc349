import { type Matrix, maxAbs } from '../../../linalg/index.ts';
import {
  IDENTITY,
  type ValuesOf,
  choice,
  common,
  invalid,
  matrix,
  number,
  symmetric,
} from '../../declaration/index.ts';
import { labelFields, plantOf, signalFields, signalsOf } from '../../plant/index.ts';
import { diskFields, toDisk } from '../shared/disk.ts';
import type { Limited } from '../shared/limits.ts';
import { type Goals, nominal } from '../shared/search/goals.ts';

export const fields = {
  A: common.A,
  B: common.B,
  C: matrix(['p', 'n'], 'What is measured, y = C x.').default(IDENTITY),
  G: common.G,
  W: common.W,
  dt: common.dt,
  deltaLeft: matrix(
    ['n', 'i'],
    'The true plant is A + deltaLeft·F·deltaRight, for some F of norm at most 1.',
  ).optional('no uncertainty'),
  deltaRight: matrix(['j', 'n'], 'What the uncertainty F acts on.').optional('no uncertainty'),
  ...diskFields,
  maxHinf: number('A limit on the peak gain from the noise to z.', { above: 0 }).optional(),
  Cz: matrix(['z', 'n'], 'The output z = Cz x whose peak gain is limited.').optional('C'),
  R: common.R,
  feedback: choice(
    ['static', 'dynamic'],
    'A constant gain on y, or a controller with as many states as the plant.',
  ).default('static'),
  SigmaBound: symmetric(
    'n',
    'definite',
    "A covariance bound to assign, in place of a search: the paper's Q.",
  ).optional('search for the bound of least effort'),
  epsilon: number('The multiplier of the uncertainty that goes with SigmaBound.', {
    above: 0,
  }).optional(),
  U: matrix(
    ['m', 'p'],
    'Selects one of the gains that assign SigmaBound. Its norm is at most 1. The row of an input, or the column of a sensor, that only repeats earlier ones is ignored.',
  ).optional('0, the central gain'),
  ...signalFields,
  ...labelFields('output', 'p'),
};

export type RobustInput = ValuesOf<typeof fields>;

/** M and N are as they were given, so that a sample of F means what the user means. */
export interface RobustProblem extends Goals, Limited {
  C: Matrix;
  Cz: Matrix;
  dt: number;
  /** Infinity if the peak gain has no limit. */
  level: number;
}

/** The next v, or its derivative, is A v + B y, and u = −(C v + D y). */
export type DynamicController = Record<'A' | 'B' | 'C' | 'D', Matrix>;

/** u = −K y, or a dynamic controller. */
export type Law =
  { K: Matrix; controller?: undefined } | { K?: undefined; controller: DynamicController };

export interface Design {
  law: Law;
  /** The certificate: a bound on the covariance of the plant's states and then the controller's. */
  bound: Matrix;
}

export function toProblem(input: RobustInput): RobustProblem {
  const { A, B, C, R, dt, deltaLeft, deltaRight, maxHinf, Cz = C } = input;
  if (!deltaLeft !== !deltaRight) {
    const missing = deltaLeft ? 'deltaRight' : 'deltaLeft';
    throw invalid(missing, `deltaLeft and deltaRight go together, but ${missing} is missing.`);
  }
  const none = nominal(A.rows);
  const isUncertain = deltaLeft && deltaRight && maxAbs(deltaLeft) > 0 && maxAbs(deltaRight) > 0;
  return {
    A,
    B,
    C,
    Cz,
    R,
    dt,
    disk: toDisk(input),
    limits: input.maxVariance,
    states: signalsOf('state', input),
    ...(isUncertain ? { M: deltaLeft, N: deltaRight } : none),
    noise: plantOf(input).noise,
    level: maxHinf ?? Infinity,
    output: maxHinf === undefined ? none.output : Cz.times(1 / maxHinf),
  };
}
