// Work along one dimension of an array, and on the real and imaginary parts of its entries.
import { gather } from '../operations/index.ts';
import {
  type Collection,
  type Dims,
  type NumericArray,
  allocate,
  complexArray,
  countOf,
  realArray,
} from '../values/index.ts';

/** The entries along one dimension. */
export interface Slice {
  readonly re: Float64Array;
  readonly im?: Float64Array;
}

/** The first dimension whose size is not 1. */
export function defaultAxis(dims: Dims): number {
  return Math.max(
    dims.findIndex((size) => size !== 1),
    0,
  );
}

export function sizeAlong(dims: Dims, axis: number): number {
  return dims.at(axis) ?? 1;
}

/** The sizes with that of one axis changed. */
export function resized(dims: Dims, axis: number, size: number): Dims {
  const length = Math.max(dims.length, axis + 1);
  return Array.from({ length }, (_, k) => (k === axis ? size : sizeAlong(dims, k)));
}

export function reshaped<T extends Collection>(value: T, dims: Dims): T {
  return { ...value, dims: realArray(dims, NO_ENTRIES).dims, strings: undefined };
}

const NO_ENTRIES = new Float64Array(0);

export function asColumn<T extends Collection>(value: T): T {
  return reshaped(value, [countOf(value.dims), 1]);
}

export function asRow<T extends Collection>(value: T): T {
  return reshaped(value, [1, countOf(value.dims)]);
}

export function imaginaryPart({ re, im }: Slice): Float64Array {
  return im ?? new Float64Array(re.length);
}

export function magnitudes({ re, im }: Slice): Float64Array {
  return im ? re.map((part, k) => Math.hypot(part, im[k])) : re.map(Math.abs);
}

/** Applies a map that is linear over the real numbers to each part. */
export function eachPart({ re, im }: Slice, change: (part: Float64Array) => Float64Array): Slice {
  return { re: change(re), im: im && change(im) };
}

export function fromSlice(dims: Dims, { re, im }: Slice): NumericArray {
  return complexArray(dims, re, im);
}

/** Replaces each slice along the axis by one of the given length. `change` must not alter its input. */
export function mapSlices(
  x: NumericArray,
  axis: number,
  length: number,
  change: (slice: Slice, position: number) => Slice,
): NumericArray {
  const dims = resized(x.dims, axis, length);
  const re = allocate(dims);
  let im: Float64Array | undefined;
  const size = sizeAlong(x.dims, axis);
  const stride = countOf(x.dims.slice(0, axis));
  for (let position = 0; position * length < re.length; position++) {
    const inner = position % stride;
    const outer = position - inner;
    const slice = eachPart(x, (part) => strided(part, outer * size + inner, stride, size));
    const result = change(slice, position);
    if (result.im) im ??= allocate(dims);
    for (let k = 0, at = outer * length + inner; k < length; k++, at += stride) {
      re[at] = result.re[k];
      if (im && result.im) im[at] = result.im[k];
    }
  }
  return complexArray(dims, re, im);
}

function strided(data: Float64Array, start: number, stride: number, size: number): Float64Array {
  if (stride === 1) return data.subarray(start, start + size);
  const result = new Float64Array(size);
  for (let k = 0; k < size; k++) result[k] = data[start + k * stride];
  return result;
}

/** The entries of x at zero-based `indices` along the axis, each within its own slice. */
export function takeAlong<T extends Collection>(x: T, axis: number, indices: NumericArray): T {
  const stride = countOf(x.dims.slice(0, axis));
  const [size, length] = [sizeAlong(x.dims, axis), sizeAlong(indices.dims, axis)];
  const positions = indices.re.map(
    (index, k) => (k % stride) + stride * (index + size * Math.floor(k / (stride * length))),
  );
  return gather(x, positions, indices.dims);
}

/** An array of the given size, whose index i along each axis takes index `source(i, axis)` of x. */
export function remap<T extends Collection>(
  x: T,
  dims: Dims,
  source: (index: number, axis: number) => number,
  strides = dims.map((_, axis) => countOf(x.dims.slice(0, axis))),
): T {
  const positions = allocate(dims);
  let filled = 1;
  for (let axis = 0; axis < dims.length && positions.length > 0; axis++) {
    // Backwards, so that the block of index 0 is overwritten last.
    for (let index = dims[axis] - 1; index >= 0; index--) {
      const offset = source(index, axis) * strides[axis];
      for (let k = 0; k < filled; k++) positions[index * filled + k] = positions[k] + offset;
    }
    filled *= dims[axis];
  }
  return gather(x, positions, dims);
}

/** The matrix whose entry (i, j) is that of x at position `source(i, j)`, or 0 where that is -1. */
export function arrange(
  x: NumericArray,
  rows: number,
  columns: number,
  source: (i: number, j: number) => number,
): NumericArray {
  const positions = tabulated(rows, columns, source).re;
  const { re, im } = eachPart(x, (part) => positions.map((at) => (at < 0 ? 0 : part[at])));
  return im ? complexArray([rows, columns], re, im) : realArray([rows, columns], re, x.type);
}

export function tabulated(
  rows: number,
  columns: number,
  entry: (i: number, j: number) => number,
): NumericArray {
  const re = allocate([rows, columns]);
  for (let k = 0, j = 0; k < re.length; j++) {
    for (let i = 0; i < rows; i++) re[k++] = entry(i, j);
  }
  return realArray([rows, columns], re);
}

export function oneBased({ dims, re }: NumericArray): NumericArray {
  return realArray(
    dims,
    re.map((index) => index + 1),
  );
}
