// The values that a loosened constraint may take: short decimal numbers, so that the value which is
// reported is the very one that was solved.
import type { Loosening } from '../declaration/index.ts';

export type Range = Pick<Loosening, 'current' | 'loosest'>;

/** A change below this share of the constraint's size is not told from none. */
const FINEST = 1e-4;

/** Drops the error that binary arithmetic leaves in a decimal number. */
export const tidy = (value: number): number => Number(value.toPrecision(12));

export const reachOf = ({ current, loosest }: Range): number => Math.abs(loosest - current);

/** A change that counts as large. A shift starts from zero, and so has no size of its own. */
export function sizeOf(range: Range): number {
  return Math.min(Math.abs(range.current) || reachOf(range) / 1e3, reachOf(range));
}

/** Two digits of the change, or of the value if that is smaller, and at most six of the value. */
function unitAt(range: Range, value: number): number {
  const size = Math.min(Math.abs(value - range.current), Math.abs(value));
  const resolved = Math.max(size, FINEST * sizeOf(range), FINEST * Math.abs(value));
  return 10 ** (Math.floor(Math.log10(resolved)) - 1);
}

/** The short numbers on either side of the value at this distance: the looser, then the tighter. */
function shortNumbers(range: Range, distance: number): [number, number] {
  const direction = Math.sign(range.loosest - range.current);
  const value = range.current + direction * distance;
  const unit = direction * unitAt(range, value);
  const count = Math.ceil(tidy(value / unit));
  return [tidy(count * unit) + 0, tidy((count - 1) * unit) + 0];
}

/** The first short number beyond this distance from the current value, or else the end of the range. */
export function valueAt(range: Range, distance: number): number {
  const [value] = shortNumbers(range, distance);
  return Math.abs(value - range.current) < reachOf(range) ? value : tidy(range.loosest);
}

/** A short number strictly between two values, halfway in the logarithm of the change. */
export function between(range: Range, tight: number, loose: number): number | undefined {
  const near = Math.max(Math.abs(tight - range.current), FINEST * sizeOf(range));
  const far = Math.abs(loose - range.current);
  if (far <= near) return undefined;
  return shortNumbers(range, Math.sqrt(near * far)).find(
    (value) => (value - tight) * (loose - value) > 0,
  );
}
