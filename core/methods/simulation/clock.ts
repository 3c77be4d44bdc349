import { brief } from '../declaration/index.ts';
import { SECONDS, type StepAxis, stepAxis } from '../pictures/index.ts';
import type { Simulation } from './simulate.ts';

/** The samples of a simulation along an axis: in seconds where they are known, and else in steps. */
export function clockOf({ time, seconds }: Simulation): StepAxis {
  if (seconds) {
    return { axis: SECONDS, at: (k) => seconds[k], words: (k) => `${brief(seconds[k], 4)} s` };
  }
  const { axis, words } = stepAxis(undefined);
  return { axis, at: (k) => time[k], words: (k) => words(time[k]) };
}
