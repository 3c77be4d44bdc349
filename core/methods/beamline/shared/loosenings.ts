import { largest } from '../../../linalg/index.ts';
import { type Loosening, type Table, brief } from '../../declaration/index.ts';
import type { BoxNames, GoalInput } from './fields.ts';

/** How many times the widest range a bound may be moved. */
const REACH = 4;

export function openLoopLoosenings(
  { objective, kappaMax }: GoalInput,
  names: BoxNames,
  low: Table,
  high: Table,
): Loosening[] {
  if (objective !== 'cost' || kappaMax === Infinity) return [];
  const roundness: Loosening = {
    constraint: 'the bound on kappa',
    field: 'kappaMax',
    current: kappaMax,
    loosest: Math.max(1e12, 10 * kappaMax),
    edits: (set) => [{ field: 'kappaMax', set }],
    advice: (value) => `must be at least ${brief(value)}`,
  };
  const reach = REACH * largest(high.values.minus(low.values).data);
  if (reach === 0) return [roundness];
  return [roundness, widening(names.max, high, reach), widening(names.min, low, -reach)];
}

function widening(field: string, { form, values }: Table, reach: number): Loosening {
  const [side, limit, moved] =
    reach > 0 ? ['upper', 'least', 'raised'] : ['lower', 'most', 'lowered'];
  const constraint = `the ${side} bound ${field}`;
  const current = form === 'number' ? values.data[0] : 0;
  const shared = { constraint, field, current, loosest: current + reach };
  if (form === 'number') {
    const advice = (value: number): string => `must be at ${limit} ${brief(value)}`;
    return { ...shared, edits: (set) => [{ field, set }], advice };
  }
  const advice = (plus: number): string => `must be ${moved} by at least ${brief(Math.abs(plus))}`;
  return { ...shared, edits: (plus) => [{ field, plus }], advice };
}
