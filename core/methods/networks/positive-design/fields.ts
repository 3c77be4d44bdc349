import { type Matrix, identity, range, zeros } from '../../../linalg/index.ts';
import {
  IDENTITY,
  type ValuesOf,
  brief,
  choice,
  invalid,
  matrix,
  number,
  wholeNumber,
} from '../../declaration/index.ts';
import { labelFields, signalsOf } from '../../plant/index.ts';
import {
  type Terms,
  designFields,
  diagonalField,
  effortField,
  floorField,
  positiveWeightsField,
} from '../barrier/index.ts';

function negativeCoupling(A: Matrix): string | undefined {
  const at = A.data.findIndex((value, k) => value < 0 && k % (A.rows + 1) !== 0);
  if (at < 0) return undefined;
  return `entry (${Math.floor(at / A.rows) + 1}, ${(at % A.rows) + 1}) is ${brief(A.data[at])}`;
}

export const fields = {
  A: matrix(['n', 'n'], 'The dynamics matrix.').rule(
    'Metzler, with no negative entry off the diagonal',
    negativeCoupling,
  ),
  Fx: diagonalField('How x changes the growth rate of each state.').default({
    text: '-I',
    make: (sizes) => zeros(sizes.of('n')).minus(identity(sizes.of('n'))),
  }),
  B: matrix(
    ['n', 'q'],
    'How the disturbance enters. Along the graph of A it must reach every state.',
    { atLeast: 0 },
  ).default(IDENTITY),
  C: matrix(['p', 'n'], 'The output. Along the graph of A it must see every state.', {
    atLeast: 0,
  }).default(IDENTITY),
  norm: choice(
    ['h2', 'hinf', 'power'],
    'The squared H2 norm, the H∞ norm, or the squared H∞ norm.',
  ).default('h2'),
  R: effortField.default(1),
  weights: positiveWeightsField.default(1),
  xMin: floorField('0'),
  ...designFields,
  count: wholeNumber('The most nonzero entries of x, in place of gamma.', { atLeast: 1 }).optional(
    'no limit',
  ),
  schedule: matrix(
    ['stages', 'm'],
    'With the norm "power": doses to compare with, one row for each equal part of the period.',
  ).optional(),
  period: number('The time in which the schedule repeats.', { above: 0 }).default(1),
  ...labelFields('state', 'n'),
  ...labelFields('input', 'q'),
  ...labelFields('output', 'p'),
};

export type Input = ValuesOf<typeof fields>;

export function termsOf(input: Input): Terms {
  return { ...input, xMin: input.xMin ?? zeros(input.Fx.columns, 1) };
}

/** The first state that nothing flows into from the nonzero rows of B, or -1. */
function firstUnreached(A: Matrix, B: Matrix): number {
  const states = range(A.rows);
  const reached = new Set(states.filter((i) => B.getRow(i).some((entry) => entry > 0)));
  for (const from of reached) {
    for (const to of states) if (A.get(to, from) > 0) reached.add(to);
  }
  return states.findIndex((state) => !reached.has(state));
}

export function requireConsistent(input: Input): void {
  const { A, B, C, Fx, norm, count, gamma, schedule } = input;
  const states = signalsOf('state', input);
  const [unreached, unseen] = [firstUnreached(A, B), firstUnreached(A.T, C.T)];
  const reason = 'so the cost would not keep it stable';
  if (unreached >= 0) {
    throw invalid(
      'B',
      `B must reach every state along the graph of A, but it misses ${states[unreached].name}, ${reason}.`,
    );
  }
  if (unseen >= 0) {
    throw invalid(
      'C',
      `C must see every state along the graph of A, but it misses ${states[unseen].name}, ${reason}.`,
    );
  }
  if (count !== undefined && count > Fx.columns) {
    throw invalid(
      'count',
      `count must be at most ${Fx.columns}, the length of x, but it is ${count}.`,
    );
  }
  if (count !== undefined && (gamma.size > 1 || gamma.data[0] > 0)) {
    throw invalid('count', 'Give count or gamma, but not both.');
  }
  if (schedule && norm !== 'power') {
    throw invalid('schedule', `schedule needs the norm "power", but the norm is "${norm}".`);
  }
}
