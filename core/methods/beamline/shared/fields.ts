import { LIMITS } from '../../../limits.ts';
import type { Matrix } from '../../../linalg/index.ts';
import {
  Field,
  type ValuesOf,
  brief,
  choice,
  invalid,
  number,
  wholeNumber,
} from '../../declaration/index.ts';
import type { Goal } from './problem.ts';

/** Unlike other fields, it tells being left out, which gives `usual`, from `null`, which lifts it. */
export function kappaMaxField(usual: number): Field<number, number, false> {
  const { info, read } = number(
    "A bound on kappa, the spot's largest variance over its least. Inf (null in JSON) means none.",
    { atLeast: 1, absent: Infinity },
  );
  const fallback = usual < Infinity ? String(usual) : 'none';
  return new Field({ ...info, required: false, fallback }, (given, name, sizes) =>
    given === undefined ? usual : read(given, name, sizes),
  );
}

export const searchFields = {
  objective: choice(
    ['cost', 'isotropy', 'none'],
    'What to minimise: the cost within kappaMax, or kappa itself. "none" evaluates the start.',
  ).default('cost'),
  algorithm: choice(
    ['lagrangian', 'proximal'],
    'The local search. "proximal" is that of Wang et al.: slower, but no step loses feasibility.',
  ).default('lagrangian'),
  starts: wholeNumber('The number of local searches. The first begins at the given start.', {
    atLeast: 1,
    atMost: LIMITS.searchStarts,
  }).optional('16, or 1 with "proximal"'),
};

export type GoalInput = ValuesOf<typeof searchFields> & { kappaMax: number };

export function goalOf({ objective, algorithm, starts, kappaMax }: GoalInput): Goal {
  return {
    objective,
    algorithm,
    starts: starts ?? (algorithm === 'lagrangian' ? 16 : 1),
    kappaMax: objective === 'cost' ? kappaMax : Infinity,
  };
}

/** What a method calls its bounds and its start, and how it names one of their entries. */
export interface BoxNames {
  min: string;
  max: string;
  start: string;
  place: (step: number, input: number) => string;
}

/** The start, by default the middle of the box, once the bounds are known to enclose it. */
export function startWithin(names: BoxNames, low: Matrix, high: Matrix, start?: Matrix): Matrix {
  return low.map((min, t, i) => {
    const max = high.get(t, i);
    if (min > max) {
      const found = `${names.place(t, i)} they are ${brief(min)} and ${brief(max)}`;
      throw invalid(names.min, `${names.min} must not exceed ${names.max}, but ${found}.`);
    }
    const value = start?.get(t, i) ?? (min + max) / 2;
    if (value >= min && value <= max) return value;
    const found = `${names.place(t, i)} it is ${brief(value, 10)}, outside ${brief(min)} to ${brief(max)}`;
    throw invalid(names.start, `${names.start} must lie within its bounds, but ${found}.`);
  });
}
