import type { Matrix } from '../../../linalg/index.ts';
import { type Loosening, brief } from '../../declaration/index.ts';
import type { Terms } from './fields.ts';

const far = (value: number): number => 1e3 * (Math.abs(value) || 1);

function raising(constraint: string, field: string, current: number): Omit<Loosening, 'edits'> {
  const advice = (value: number): string => `must be at least ${brief(value, 3)}`;
  return { constraint, field, current, loosest: far(current), advice };
}

/** Raises one entry of a vector, or every entry if they are all the same. */
function raisings(
  field: string,
  limits: Matrix | undefined,
  name: (entry?: number) => string,
): Loosening[] {
  const values = [...(limits?.data ?? [])];
  const [first] = values;
  if (Number.isFinite(first) && values.every((value) => value === first)) {
    return [
      { ...raising(name(), field, first), edits: (value) => [{ field, plus: value - first }] },
    ];
  }
  return values.flatMap((current, entry): Loosening[] => {
    if (!Number.isFinite(current)) return [];
    const edits: Loosening['edits'] = (set) => [{ field, entry: [entry], set }];
    return [{ ...raising(name(entry + 1), field, current), entry, edits }];
  });
}

export function loosenLimits({
  budget,
  xMax,
  h,
}: Pick<Terms, 'budget' | 'xMax' | 'h'>): Loosening[] {
  const edits: Loosening['edits'] = (set) => [{ field: 'budget', set }];
  return [
    ...(budget === undefined ? [] : [{ ...raising('the budget', 'budget', budget), edits }]),
    ...raisings('xMax', xMax, (k) => (k ? `the cap on x(${k})` : 'the cap on x')),
    ...raisings('h', h, (row) => (row ? `entry ${row} of h` : 'h')),
  ];
}
