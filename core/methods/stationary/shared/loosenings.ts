import type { Matrix } from '../../../linalg/index.ts';
import { type Loosening, brief } from '../../declaration/index.ts';
import { type Disk, widestRadius } from './disk.ts';

/** How many times its own size a limit may be loosened. */
export const REACH = 1e6;

const atMost = (value: number): string => `must be at most ${brief(value)}`;
const atLeast = (value: number): string => `must be at least ${brief(value)}`;

export function varianceLoosenings(limits: Matrix): Loosening[] {
  const field = 'maxVariance';
  return [...limits.data.entries()]
    .filter(([, limit]) => limit < Infinity)
    .map(([entry, limit]) => ({
      constraint: `the variance limit on state ${entry + 1}`,
      field,
      entry,
      current: limit,
      loosest: REACH * limit,
      edits: (set) => [{ field, entry: [entry], set }],
      advice: atLeast,
    }));
}

export function diskLoosenings(disk: Disk): Loosening[] {
  // A disk that touches the stability boundary allows poles that are not strictly stable.
  const loosest = 0.999 * widestRadius(disk);
  if (loosest <= disk.radius) return [];
  return [numberLoosening("the disk's radius", 'radius', disk.radius, loosest)];
}

/** For a constraint that is one number, which moves from `current` towards `loosest`. */
export function numberLoosening(
  constraint: string,
  field: string,
  current: number,
  loosest: number,
): Loosening {
  const advice = loosest > current ? atLeast : atMost;
  return { constraint, field, current, loosest, edits: (set) => [{ field, set }], advice };
}
