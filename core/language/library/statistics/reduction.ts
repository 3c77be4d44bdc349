// MATLAB's conventions for functions that reduce an array along a dimension.
import { range } from '../../../linalg/index.ts';
import type { Call } from '../../builtin.ts';
import { type Dims, type NumericArray, countOf, isBlank, mismatch } from '../../values/index.ts';
import { readFlags, toAxis, toIntegers } from '../arguments.ts';
import { permuted } from '../arrays/shape.ts';
import {
  type Slice,
  asColumn,
  defaultAxis,
  eachPart,
  mapSlices,
  reshaped,
  resized,
} from '../slices.ts';

/** An array with the axis to reduce, and the size that the result takes if that is not plain. */
export interface Reduction {
  x: NumericArray;
  axis: number;
  dims?: Dims;
  /** As the call said, if it did. */
  omitNaN?: boolean;
}

/** Reads `dim`, a list of dimensions or `'all'` at position `key`, and `'omitnan'` after it. */
export function readReduction(call: Call, key: number, x = call.array(0)): Reduction {
  const { flags, count } = readFlags(call, 1, ['all', 'omitnan', 'includenan']);
  if (count > key + 1)
    throw call.error(`After its dimension, ${call.name} takes only 'omitnan'.`, key + 1);
  const omitNaN = flags.has('omitnan') || (flags.has('includenan') ? false : undefined);
  if (flags.has('all')) return { x: asColumn(x), axis: 0, omitNaN };
  if (count <= key || !call.has(key)) {
    return { x: isBlank(x) ? asColumn(x) : x, axis: defaultAxis(x.dims), omitNaN };
  }
  if (call.array(key).re.length === 1) return { x, axis: call.read(key, toAxis), omitNaN };

  const listed = call.read(key, toIntegers);
  if (listed.some((dimension) => dimension < 1))
    throw mismatch('The dimensions', 'at least 1', call.value(key));
  const axes = range(x.dims.length);
  const [reduced, kept] = [true, false].map((is) =>
    axes.filter((axis) => listed.includes(axis + 1) === is),
  );
  const sizes = [reduced, kept].map((group) => countOf(group.map((axis) => x.dims[axis])));
  const dims = reduced.reduce((rest, axis) => resized(rest, axis, 1), x.dims);
  return { x: reshaped(permuted(x, [...reduced, ...kept]), sizes), axis: 0, dims, omitNaN };
}

export function isMissing({ re, im }: Slice, k: number): boolean {
  return Number.isNaN(re[k]) || (im !== undefined && Number.isNaN(im[k]));
}

/** One number, or the two parts of one, from each slice. */
export function reduce(
  { x, axis, dims, omitNaN }: Reduction,
  summarise: (slice: Slice) => number | readonly [re: number, im: number],
): NumericArray {
  const entry = { re: new Float64Array(1), im: x.im && new Float64Array(1) };
  const result = mapSlices(x, axis, 1, (slice) => {
    const present = omitNaN
      ? eachPart(slice, (part) => part.filter((_, k) => !isMissing(slice, k)))
      : slice;
    const summary = summarise(present);
    entry.re[0] = typeof summary === 'number' ? summary : summary[0];
    if (entry.im) entry.im[0] = typeof summary === 'number' ? 0 : summary[1];
    return entry;
  });
  return dims ? reshaped(result, dims) : result;
}

export function total(part: Float64Array | undefined): number {
  let sum = 0;
  if (part) for (let k = 0; k < part.length; k++) sum += part[k];
  return sum;
}
