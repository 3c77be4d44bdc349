import { type Axis, brief } from '../declaration/index.ts';
import { type Signal, labelOf } from '../plant/index.ts';

export const SECONDS: Axis = { label: 'Time (s)' };

/** The steps of a horizon along an axis: in seconds if their length is known. */
export interface StepAxis {
  axis: Axis;
  /** The place of a step on the axis. */
  at: (step: number) => number;
  /** `1.5 s`, or else `step 3`. */
  words: (step: number) => string;
}

export function stepAxis(dt: number | undefined): StepAxis {
  if (!dt) return { axis: { label: 'Step', whole: true }, at: (k) => k, words: (k) => `step ${k}` };
  return { axis: SECONDS, at: (k) => k * dt, words: (k) => `${brief(k * dt, 4)} s` };
}

/** Signals at the positions 1, 2, ..., by name if they have any. `noun` is such as `State`. */
export function signalAxis(noun: string, signals: readonly Signal[]): Axis {
  const isNamed = signals.some((signal) => signal.isNamed);
  return isNamed ? { names: signals.map(labelOf), whole: true } : { label: noun, whole: true };
}
