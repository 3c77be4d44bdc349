// Limits on the states' steady variances: their field, their check and their picture.
import { type Matrix, diagonalOf } from '../../../linalg/index.ts';
import {
  type Check,
  type CheckRule,
  GAPS,
  type Picture,
  judgeWorst,
  vector,
} from '../../declaration/index.ts';
import { type Bars, indicesUpTo, variancePictures } from '../../pictures/index.ts';
import { type Labelled, type Signal, plantOf, signalsOf } from '../../plant/index.ts';

export const maxVariance = vector('n', 'A limit on the steady variance of each state.', {
  above: 0,
  absent: Infinity,
}).default(GAPS);

export const shownStates = indicesUpTo(
  'n',
  'The states whose variances, or whose run, are drawn.',
).optional('all');

export interface Limited {
  /** Infinity where a variance has no limit. */
  limits: Matrix;
  states: readonly Signal[];
}

export function varianceCheck(
  rule: CheckRule,
  variance: Float64Array,
  { limits, states }: Limited,
): Check {
  const ratios = variance.map((value, i) => value / limits.data[i]);
  const check = judgeWorst(rule, ratios, (i) => states[i].name);
  return limits.data.some(Number.isFinite) ? check : rule.judge(check.value);
}

type LimitedInput = Parameters<typeof plantOf>[0] & Labelled<'state'> & { maxVariance: Matrix };

export const trueBars = (variance: ArrayLike<number>): Bars => ({
  variance,
  tone: 'design',
  label: 'True value',
});

export function limitPictures(
  input: LimitedInput,
  series: readonly Bars[],
  { SigmaBound, shown }: { SigmaBound?: Matrix; shown?: readonly number[] } = {},
): Picture[] {
  return variancePictures({
    plant: plantOf(input),
    states: signalsOf('state', input),
    limits: input.maxVariance,
    series,
    bound: SigmaBound && diagonalOf(SigmaBound),
    shown,
  });
}
