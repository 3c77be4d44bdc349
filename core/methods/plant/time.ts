import { brief } from '../declaration/data.ts';
import { invalid } from '../declaration/refusal.ts';

/** The kinds of time that a method takes. */
export type TimeKind =
  /** Either, by `dt`. */
  | 'either'
  /** N discrete steps, of a plant that is continuous if there is a `T`. */
  | 'horizon'
  | 'continuous'
  /** Its `dt`, if it has one, only labels the time axes. */
  | 'discrete';

/** The time that a design assumed. */
export interface Timing {
  /** Whether A and B were taken as continuous. */
  isContinuous: boolean;
  /** The seconds from one step of the controller to the next, where there are steps and that is known. */
  dt?: number;
  /** Such as `Discrete time, sampled every 0.1 s`. */
  words: string;
}

export interface TimeValues {
  dt?: number;
  T?: number;
  N?: number;
}

/** Throws a refusal if the fields contradict each other, or the method. */
export function timingOf(kind: TimeKind, { dt, T, N = 1 }: TimeValues): Timing {
  if (kind === 'horizon' && T !== undefined) {
    if (dt)
      throw invalid(
        'T',
        `T is for a continuous plant, but this one is sampled every ${brief(dt)} s. Leave T out: the horizon is then N × dt.`,
      );
    const held = `the input held for ${brief(T / N, 4)} s at a time`;
    return {
      isContinuous: true,
      dt: T / N,
      words: `Continuous time over ${brief(T)} s, with ${held}`,
    };
  }
  const isContinuous = kind === 'continuous' || (kind === 'either' && !dt);
  if (isContinuous && dt) throw wrongTime(kind, 'dt');
  if (!isContinuous && dt === 0) throw wrongTime(kind, 'dt');
  if (isContinuous) return { isContinuous, words: 'Continuous time' };
  return { isContinuous, dt, words: `Discrete time${dt ? `, sampled every ${brief(dt)} s` : ''}` };
}

/** For a plant in the time that a method does not take as it is. */
export function wrongTime(kind: TimeKind, field: string): Error {
  if (kind === 'continuous') {
    return invalid(
      field,
      'The plant is discrete, but this method works in continuous time only. Give the continuous model, or d2c(plant).',
    );
  }
  const cure =
    kind === 'horizon'
      ? 'Add T, the length of the horizon in seconds, as in T=10'
      : 'Sample it first, as in c2d(plant, 0.1)';
  return invalid(field, `The plant is continuous, but this method works in steps. ${cure}.`);
}
