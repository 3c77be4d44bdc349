import { largest, smallest } from '../../linalg/index.ts';
import type { Signal } from '../plant/index.ts';

/** On a linear axis, a signal this many times smaller than another is a flat line. */
const WIDEST_RATIO = 30;

/** Whether signals of these sizes can be read from one linear axis. A size of 0 fits any. */
export function canShareAxis(
  signals: readonly Pick<Signal, 'unit'>[],
  sizes: readonly number[],
): boolean {
  const known = sizes.filter((size) => size > 0 && size < Infinity);
  const hasOneUnit = signals.every(({ unit }) => unit === signals[0].unit);
  return hasOneUnit && (known.length === 0 || largest(known) <= WIDEST_RATIO * smallest(known));
}
