// Entry-by-entry work on two arrays. Along each dimension their sizes agree, or one of them is 1.
import {
  type Dims,
  type ElementType,
  LanguageError,
  type NumericArray,
  SCALAR_DIMS,
  allocate,
  complexArray,
  realArray,
  sameDims,
  showDims,
} from '../values/index.ts';
import type { Complex } from './complex.ts';

export function broadcastDims(a: Dims, b: Dims): Dims {
  if (sameDims(a, b) || sameDims(b, SCALAR_DIMS)) return a;
  if (sameDims(a, SCALAR_DIMS)) return b;
  return Array.from({ length: Math.max(a.length, b.length) }, (_, k) => {
    const [left, right] = [a.at(k) ?? 1, b.at(k) ?? 1];
    if (left === right || right === 1) return left;
    if (left === 1) return right;
    throw new LanguageError(`The sizes ${showDims(a)} and ${showDims(b)} do not match.`);
  });
}

/** The entries of an array of size `from`, repeated along its dimensions of size 1 to fill `to`. */
export function stretch(entries: Float64Array, from: Dims, to: Dims): Float64Array {
  if (sameDims(from, to)) return entries;
  const result = allocate(to);
  if (entries.length === 1 || result.length === 0) return result.fill(entries[0]);
  let stride = 1;
  const strides = to.map((_, k) => {
    const size = from.at(k) ?? 1;
    stride *= size;
    return size === 1 ? 0 : stride / size;
  });
  const counters = to.map(() => 0);
  let source = 0;
  for (let next = 0; next < result.length; next += to[0]) {
    for (let i = 0; i < to[0]; i++) result[next + i] = entries[source + i * strides[0]];
    for (let k = 1; k < to.length; k++) {
      source += strides[k];
      if (++counters[k] < to[k]) break;
      source -= strides[k] * to[k];
      counters[k] = 0;
    }
  }
  return result;
}

/** Fills `result` from `x` and `y`, which are read with steps of 1, or of 0 for a scalar. */
export type Kernel = (
  result: Float64Array,
  x: Float64Array,
  xStep: number,
  y: Float64Array,
  yStep: number,
) => void;

export function broadcastKernel(
  a: NumericArray,
  b: NumericArray,
  kernel: Kernel,
  type?: ElementType,
): NumericArray {
  const dims = broadcastDims(a.dims, b.dims);
  const x = a.re.length === 1 ? a.re : stretch(a.re, a.dims, dims);
  const y = b.re.length === 1 ? b.re : stretch(b.re, b.dims, dims);
  const result = allocate(dims);
  kernel(result, x, x.length === 1 ? 0 : 1, y, y.length === 1 ? 0 : 1);
  return realArray(dims, result, type);
}

/** Combines the real parts. */
export function broadcast(
  a: NumericArray,
  b: NumericArray,
  combine: (x: number, y: number) => number | boolean,
  type?: ElementType,
): NumericArray {
  const kernel: Kernel = (result, x, xStep, y, yStep) => {
    for (let k = 0; k < result.length; k++) result[k] = Number(combine(x[k * xStep], y[k * yStep]));
  };
  return broadcastKernel(a, b, kernel, type);
}

/** Combines a + bi with c + di. */
export function broadcastComplex(
  left: NumericArray,
  right: NumericArray,
  combine: (a: number, b: number, c: number, d: number) => Complex,
): NumericArray {
  const dims = broadcastDims(left.dims, right.dims);
  const [[a, b], [c, d]] = [left, right].map(({ re, im, dims: own }) => [
    stretch(re, own, dims),
    im ? stretch(im, own, dims) : allocate(dims),
  ]);
  const [re, im] = [allocate(dims), allocate(dims)];
  for (let k = 0; k < re.length; k++) {
    const entry = combine(a[k], b[k], c[k], d[k]);
    re[k] = entry[0];
    im[k] = entry[1];
  }
  return complexArray(dims, re, im);
}
