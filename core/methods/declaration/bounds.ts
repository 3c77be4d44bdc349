import type { Matrix } from '../../linalg/index.ts';
import { brief } from './data.ts';
import { invalid } from './refusal.ts';

/** What every number of a field must meet. Numbers are finite, unless `absent`. */
export interface Bounds {
  above?: number;
  atLeast?: number;
  below?: number;
  atMost?: number;
  whole?: boolean;
  /** Allows gaps (`null`, NaN or this value) and reads them as this: Infinity for upper limits. */
  absent?: number;
}

export function describeBounds(bounds: Bounds): string[] {
  const { above, atLeast, below, atMost, whole } = bounds;
  const parts = [
    above !== undefined && (above === 0 ? 'positive' : `above ${above}`),
    atLeast !== undefined && `at least ${atLeast}`,
    below !== undefined && `below ${below}`,
    atMost !== undefined && `at most ${atMost}`,
  ].filter((part) => part !== false);
  const limits = parts.length > 0 ? [parts.join(' and ')] : [];
  return whole ? ['a whole number', ...limits] : limits;
}

function meets(value: number, bounds: Bounds): boolean {
  const { above = -Infinity, atLeast = -Infinity, below = Infinity, atMost = Infinity } = bounds;
  const inside = value > above && value >= atLeast && value < below && value <= atMost;
  return inside && (!bounds.whole || Number.isInteger(value));
}

function placeOf(values: Matrix, i: number, j: number): string {
  if (values.size === 1) return 'it';
  return values.isVector() ? `entry ${i + j + 1}` : `entry (${i + 1}, ${j + 1})`;
}

/** The values with their gaps filled, once every other entry is known to meet the bounds. */
export function requireBounds(values: Matrix, name: string, bounds: Bounds): Matrix {
  const { absent } = bounds;
  return values.map((value, i, j) => {
    if (absent !== undefined && (Number.isNaN(value) || value === absent)) return absent;
    if (meets(value, bounds)) return value;
    const needed = Number.isFinite(value) ? describeBounds(bounds).join(', ') : 'finite';
    const found = Number.isNaN(value) ? 'missing or NaN' : brief(value, 10);
    throw invalid(name, `${name} must be ${needed}, but ${placeOf(values, i, j)} is ${found}.`);
  });
}
