import { type Matrix, identity, range } from '../../../linalg/index.ts';
import { LIMITS } from '../../../limits.ts';
import {
  IDENTITY,
  type ValuesOf,
  ZERO,
  choice,
  common,
  invalid,
  number,
  symmetric,
  vector,
  wholeNumber,
} from '../../declaration/index.ts';
import { type StepAxis, stepAxis } from '../../pictures/index.ts';
import { FAMILIES, labellingFields, setFields, systemFields } from '../system/fields.ts';
import { type System, type Transition, readSystem } from '../system/system.ts';

export const fields = {
  ...systemFields,
  x0: vector('n', 'The first state.'),
  N: wholeNumber('The horizon: how many steps each plan looks ahead.', {
    atLeast: 1,
    atMost: LIMITS.horizon,
  }),
  T: number(
    'How many seconds each plan looks ahead. With it the plant is continuous, dx/dt = A x + B u + c, and the input is held over T/N.',
    { above: 0 },
  ).optional('the plant is discrete'),
  steps: wholeNumber('How many steps to run.', { atLeast: 1, atMost: LIMITS.horizon }),
  schedule: vector('s', 'The mode at steps 0, 1, ...; the last one repeats.', {
    whole: true,
    atLeast: 1,
  }).default(1),
  Q: common.Q.default(IDENTITY),
  R: symmetric('m', 'definite', common.R.info.help).optional('I'),
  xRef: vector('n', 'The state that Q draws towards.').default(ZERO),
  reward: vector('n', "Each step earns reward'x.").default(ZERO),
  ...setFields,
  family: choice(
    [...FAMILIES, 'none'],
    'The kind of set in which each plan must end; "none" is plain MPC.',
  ).default('ellipsoid'),
  ...labellingFields,
};

export type MpcInput = ValuesOf<typeof fields>;

export interface Problem extends Pick<MpcInput, 'x0' | 'N' | 'steps' | 'Q' | 'xRef' | 'reward'> {
  system: System;
  R: Matrix;
  time: StepAxis;
  /** The transition at each step, as far as the last plan looks. */
  route: Transition[];
}

/** For a continuous plant, the seconds for which each input is held. */
export function holdOf({ T, N }: MpcInput): number | undefined {
  return T === undefined ? undefined : T / N;
}

export function readProblem(input: MpcInput): Problem {
  const hold = holdOf(input);
  const system = readSystem(input, hold);
  if (system.m === 0) throw invalid('B', 'B is required, since MPC needs an input to choose.');
  const { x0, N, steps, Q, xRef, reward, R = identity(system.m) } = input;
  const schedule = input.schedule.data;
  const route = routeOf(system, schedule, Math.max(steps + N, schedule.length) - 1);
  return { system, x0, N, steps, Q, R, xRef, reward, route, time: stepAxis(hold ?? input.dt) };
}

function routeOf(
  { modes, transitions }: System,
  schedule: Float64Array,
  length: number,
): Transition[] {
  const stray = schedule.findIndex((mode) => mode > modes.length);
  if (stray >= 0) {
    const found = `entry ${stray + 1} is ${schedule[stray]}`;
    throw invalid('schedule', `schedule must hold modes from 1 to ${modes.length}, but ${found}.`);
  }
  const modeAt = (step: number): number => schedule[Math.min(step, schedule.length - 1)];
  return range(length).map((step) => {
    const [from, to] = [modeAt(step), modeAt(step + 1)];
    const transition = transitions.find((one) => one.from === from - 1 && one.to === to - 1);
    if (transition) return transition;
    const repeats = step + 1 < schedule.length ? '' : ' Its last mode repeats.';
    const found = `goes from mode ${from} to mode ${to} at step ${step + 1}`;
    throw invalid('schedule', `schedule ${found}, which is not among the transitions.${repeats}`);
  });
}
