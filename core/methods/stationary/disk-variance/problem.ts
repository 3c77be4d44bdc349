import { congruence } from '../../../linalg/index.ts';
import { type ValuesOf, common, matrix, symmetric } from '../../declaration/index.ts';
import { signalFields } from '../../plant/index.ts';
import { diskFields, toDisk } from '../shared/disk.ts';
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

export function toGoals(input: DiskInput): Goals {
  const { A, B, G, W, R, maxVariance: limits } = input;
  return { A, B, noise: congruence(G, W), R, disk: toDisk(input), limits, ...nominal(A.rows) };
}
