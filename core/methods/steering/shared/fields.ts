import {
  ZERO,
  choice,
  common,
  matrix,
  number,
  perStep,
  symmetric,
  table,
  vector,
  wholeNumber,
} from '../../declaration/index.ts';
import { horizonTimeFields, signalFields } from '../../plant/index.ts';

const RISK = { above: 0, atMost: 0.5 };

/** A linear system over N steps, each of whose matrices may vary. */
export const timeVaryingFields = {
  N: common.N,
  ...horizonTimeFields,
  A: perStep('N', common.A),
  B: perStep('N', common.B),
  G: perStep('N', common.G),
  W: perStep('N', common.W),
  Q: perStep(
    'N',
    symmetric('n', 'semidefinite', 'The weight on the states, at steps 0 to N − 1.').default(ZERO),
  ),
  R: perStep('N', common.R),
};

export const startFields = {
  ...timeVaryingFields,
  mu0: vector('n', 'The mean at the start.'),
  Sigma0: symmetric('n', 'semidefinite', 'The covariance at the start.'),
};

export const constraintFields = {
  stateNormals: perStep(
    'N+1',
    matrix(['p', 'n'], "Each row is the a of a wall a'x ≤ b.").optional(),
  ),
  stateBounds: table(['N+1', 'p'], 'Each b: for steps 1 to N, or a row for each step from 0.', {
    absent: Infinity,
  }).optional(),
  stateRisk: table(['N+1', 'p'], 'The chance allowed of crossing one wall at one step.', {
    ...RISK,
    absent: NaN,
  }).optional('a share of totalRisk'),
  inputNormals: perStep(
    'N',
    matrix(['r', 'm'], "Each row is the a of a limit a'u ≤ b.").optional(),
  ),
  inputBounds: table(['N', 'r'], 'Each b: for every step, or a row for each step from 0.', {
    absent: Infinity,
  }).optional(),
  inputRisk: table(['N', 'r'], 'The chance allowed of breaking one limit at one step.', {
    ...RISK,
    absent: NaN,
  }).optional('a share of totalRisk'),
  totalRisk: number(
    'The chance allowed of breaking any bound. Bounds with no risk share what is left of it.',
    RISK,
  ).optional(),
  effortBudget: number("A limit on the expected sum of u'Ru.", { above: 0 }).optional(),
  policy: choice(
    ['markov', 'history', 'disturbance', 'auxiliary', 'openLoop'],
    'What the feedback sees: the state, all past states, past disturbances, their uncontrolled effect, or nothing.',
  ).default('markov'),
  memory: wholeNumber('How many steps a disturbance or auxiliary policy looks back.', {
    atLeast: 0,
  }).optional('N for disturbance, 1 for auxiliary'),
};

export const steeringFields = {
  ...startFields,
  muN: vector('n', 'The mean at the end.', { absent: NaN }).optional('free'),
  SigmaN: symmetric('n', 'definite', 'The target covariance at the end.').optional('free'),
  terminal: choice(
    ['bound', 'exact'],
    'Whether the final covariance stays below SigmaN or equals it.',
  ).default('bound'),
  ...constraintFields,
  ...signalFields,
};
