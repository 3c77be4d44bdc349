import { type ValuesOf, common, matrix, symmetric } from '../../declaration/index.ts';
import { plantOf, signalFields, signalsOf } from '../../plant/index.ts';
import { diskFields, toDisk } from '../shared/disk.ts';
import type { Limited } from '../shared/limits.ts';
import { type Goals, nominal } from '../shared/search/goals.ts';

export const fields = {
  A: common.A,
  B: common.B,
  G: common.G,
  W: common.W,
  dt: common.dt,
  ...diskFields,
  R: common.R,
  SigmaBound: symmetric(
    'n',
    'definite',
    'A covariance bound to assign, in place of a search.',
  ).optional('search for the bound of least effort'),
  U: matrix(
    ['m', 'm'],
    'Selects one of the gains that assign SigmaBound. Its norm is at most 1. The rows and columns of an input that only repeats earlier ones are ignored.',
  ).optional('I, the cheapest'),
  ...signalFields,
};

export type DiskInput = ValuesOf<typeof fields>;

export type DiskGoals = Goals & Limited;

export function toGoals(input: DiskInput): DiskGoals {
  const { A, B, noise } = plantOf(input);
  const { R, maxVariance: limits } = input;
  const states = signalsOf('state', input);
  return { A, B, noise, R, disk: toDisk(input), limits, states, ...nominal(A.rows) };
}
