import { LIMITS } from '../../limits.ts';
import { LimitError } from '../errors.ts';
import type { Dims } from './value.ts';

export const SCALAR_DIMS: Dims = [1, 1];

export function countOf(dims: Dims): number {
  let count = 1;
  for (const size of dims) {
    if (size === 0) return 0;
    count *= size;
  }
  return count;
}

/** Sizes in their standard form: at least two, and no trailing 1 beyond those. */
export function tidyDims(dims: Dims): Dims {
  if (dims.length === 2) return dims;
  if (dims.length > LIMITS.dimensions) {
    throw new LimitError(`An array of ${dims.length} dimensions`, 'dimensions', 'dimensions');
  }
  let length = dims.length;
  while (length > 2 && dims[length - 1] === 1) length--;
  return length < 2 ? [dims.at(0) ?? 1, 1] : dims.slice(0, length);
}

export function sameDims(a: Dims, b: Dims): boolean {
  return a === b || (a.length === b.length && a.every((size, k) => size === b[k]));
}

/** The size as users read it, such as `3×2`. */
export function showDims(dims: Dims): string {
  return dims.join('×');
}

export function isVectorDims(dims: Dims): boolean {
  return dims.length === 2 && (dims[0] === 1 || dims[1] === 1);
}

/** A running total, by which the evaluator knows when to measure its memory. */
export const requested = { entries: 0 };

/** The number of entries, once it is known that an array of this size may be made. */
export function requireRoom(dims: Dims): number {
  const count = countOf(dims);
  const limit = LIMITS.matrixEntries;
  if (count <= limit && (count > 0 || dims.every((size) => size <= limit))) return count;
  throw new LimitError(`A ${showDims(dims)} array is too large`, 'matrixEntries', 'entries');
}

/** The same for a cell array or a struct array, whose elements cost far more than numbers. */
export function requireItemRoom(dims: Dims): number {
  const count = requireRoom(dims);
  if (count <= LIMITS.cellItems) return count;
  const found = `A ${showDims(dims)} cell or struct array is too large`;
  throw new LimitError(found, 'cellItems', 'elements');
}

/** Zeros for an array of this size. Whatever a user can make large is allocated here. */
export function allocate(dims: Dims): Float64Array {
  const count = requireRoom(dims);
  requested.entries += count;
  return new Float64Array(count);
}
