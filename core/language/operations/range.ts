import { type NumericArray, allocate, realArray } from '../values/index.ts';

/** How many numbers start:step:stop has. An end that is missed only by rounding is included. */
export function rangeLength(start: number, step: number, stop: number): number {
  const steps = (stop - start) / step;
  if (step === 0 || Number.isNaN(steps)) return 0;
  const isWhole = Number.isInteger(start) && Number.isInteger(step) && Number.isInteger(stop);
  const scale = Math.max(Math.abs(start), Math.abs(stop)) / Math.abs(step);
  const slack = isWhole ? 0 : Math.min(0.25, 3 * Number.EPSILON * scale);
  return Math.max(0, Math.floor(steps + slack) + 1);
}

/** Entry k of start:step:stop, which never passes `stop`. */
export function rangeEntry(start: number, step: number, stop: number, k: number): number {
  if (k === 0) return start;
  return step > 0 ? Math.min(start + k * step, stop) : Math.max(start + k * step, stop);
}

export function range(start: number, step: number, stop: number): NumericArray {
  if ([start, step, stop].some(Number.isNaN)) return realArray([1, 1], Float64Array.of(NaN));
  const dims = [1, rangeLength(start, step, stop)];
  const entries = allocate(dims);
  for (let k = 0; k < entries.length; k++) entries[k] = rangeEntry(start, step, stop, k);
  return realArray(dims, entries);
}
