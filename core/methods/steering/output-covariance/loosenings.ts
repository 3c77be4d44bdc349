import { range } from '../../../linalg/index.ts';
import { type Edit, type Loosening, brief } from '../../declaration/index.ts';
import { squaredUnit, withUnit } from '../../plant/index.ts';
import type { OutputInput } from './fields.ts';
import {
  type Bound,
  type OutputProblem,
  type VarianceField,
  placeOf,
  signalsLimitedBy,
  toOutputProblem,
} from './problem.ts';

/** How many times its own size a limit may be loosened. */
const REACH = 1e6;

export function outputLoosenings(input: OutputInput): Loosening[] {
  const problem = toOutputProblem(input);
  const loosenings = [
    ...varianceLoosenings(input, problem, 'maxVariance'),
    ...varianceLoosenings(input, problem, 'maxInputVariance'),
  ];
  if (input.maxCovariance.some(Boolean)) {
    loosenings.push(scaling('the covariance limit', 'maxCovariance'));
  }
  return loosenings;
}

function varianceIn(unit: string, variance: number): string {
  const amount = withUnit(brief(variance), squaredUnit(unit));
  return unit
    ? `${amount}, a standard deviation of ${brief(Math.sqrt(variance), 3)} ${unit}`
    : amount;
}

function scaling(constraint: string, field: string): Loosening {
  return {
    constraint,
    field,
    current: 1,
    loosest: REACH,
    edits: (times) => [{ field, times }],
    advice: (times) => `must be at least ${brief(times)} times as large`,
  };
}

/** Each signal's limits alone, and all of them together. */
function varianceLoosenings(
  input: OutputInput,
  { bounds, names }: OutputProblem,
  field: VarianceField,
): Loosening[] {
  const table = input[field];
  if (!table) return [];
  const signal = field === 'maxVariance' ? 'output' : 'input';
  const { form, values } = table;
  const alone = range(form === 'number' ? 1 : values.columns).flatMap((entry): Loosening[] => {
    const own = bounds.filter((bound) => bound.field === field && bound.index === entry);
    if (own.length === 0) return [];
    const isShared = form === 'number' && values.columns > 1;
    const { name, unit } = isShared
      ? { name: `the ${signal}s`, unit: '' }
      : signalsLimitedBy(names, field)[entry];
    const constraint = `the variance limit on ${name}`;
    const setTo = (bound: Bound, set: number): Edit => ({ ...placeOf(bound, table), set });
    if (form === 'table') {
      const edits = (times: number): Edit[] =>
        own.map((bound) => setTo(bound, times * bound.limit.data[0]));
      return [{ ...scaling(constraint, field), entry, edits }];
    }
    const [current] = own[0].limit.data;
    return [
      {
        constraint,
        field,
        current,
        loosest: REACH * current,
        entry: isShared ? undefined : entry,
        edits: (limit) => [setTo(own[0], limit)],
        advice: (limit) => `must be at least ${varianceIn(unit, limit)}`,
      },
    ];
  });
  return alone.length > 1 ? [...alone, scaling(`the ${signal} variance limits`, field)] : alone;
}
