import type { Call } from '../../builtin.ts';
import { type Complex, binary, complexTimes } from '../../operations/index.ts';
import {
  EMPTY,
  type NumericArray,
  countOf,
  isVectorDims,
  sameDims,
  showDims,
  toArray,
  toNumeric,
} from '../../values/index.ts';
import { readAll, readFlags, readOptional, toAxis, toCount } from '../arguments.ts';
import { type Definition, define } from '../declare.ts';
import {
  type Slice,
  asColumn,
  defaultAxis,
  imaginaryPart,
  magnitudes,
  mapSlices,
  remap,
  reshaped,
  sizeAlong,
} from '../slices.ts';
import { isMissing, readReduction, reduce, total } from './reduction.ts';

export function reducer(
  name: string,
  help: string,
  summarise: Parameters<typeof reduce>[1],
): Definition {
  const usage = `${name}(A) | ${name}(A, dim) | ${name}(A, 'all') | ${name}(A, dim, 'omitnan')`;
  return define(usage, help, (call) => reduce(readReduction(call, 1), summarise));
}

function product({ re, im }: Slice): Complex {
  return re.reduce<Complex>((so, part, k) => complexTimes(...so, part, im ? im[k] : 0), [1, 0]);
}

/** `step` joins the result so far with the next entry. Without `start`, NaN is passed over by default. */
export function cumulative(
  name: string,
  help: string,
  step: (a: number, b: number, c: number, d: number) => Complex,
  start?: Complex,
): Definition {
  return define(`${name}(A) | ${name}(A, dim) | ${name}(A, dim, 'reverse', ...)`, help, (call) => {
    const x = call.array(0);
    const { flags, count } = readFlags(call, 1, ['forward', 'reverse', 'omitnan', 'includenan']);
    const axis = count > 1 ? call.read(1, toAxis) : defaultAxis(x.dims);
    const omitNaN = flags.has('omitnan') || (!start && !flags.has('includenan'));
    const n = sizeAlong(x.dims, axis);
    return mapSlices(x, axis, n, (slice) => {
      const result = { re: new Float64Array(n), im: slice.im && new Float64Array(n) };
      let so = start;
      for (let count = 0; count < n; count++) {
        const k = flags.has('reverse') ? n - 1 - count : count;
        const [c, d] = [slice.re[k], slice.im ? slice.im[k] : 0];
        if (!omitNaN || !isMissing(slice, k)) so = so ? step(so[0], so[1], c, d) : [c, d];
        result.re[k] = so ? so[0] : NaN;
        if (result.im && so) result.im[k] = so[1];
      }
      return result;
    });
  });
}

function diff(call: Call): NumericArray {
  let x = call.array(0);
  const along = readOptional(call, 2, toAxis);
  for (let order = readOptional(call, 1, toCount) ?? 1; order > 0; order--) {
    if (along === undefined && x.re.length === 1) return EMPTY;
    const axis = along ?? defaultAxis(x.dims);
    const length = sizeAlong(x.dims, axis) - 1;
    if (length < 0) break;
    const steps = (part: Float64Array): Float64Array =>
      part.subarray(1).map((next, k) => next - part[k]);
    x = mapSlices(x, axis, length, ({ re, im }) => ({ re: steps(re), im: im && steps(im) }));
  }
  return x;
}

/** Two arrays of one size. Vectors may lie either way, and become columns then. */
function readPair(call: Call): [NumericArray, NumericArray] {
  const [a, b] = readAll(call, toNumeric, 0, 2);
  if (sameDims(a.dims, b.dims)) return [a, b];
  if (
    isVectorDims(a.dims) &&
    isVectorDims(b.dims) &&
    countOf(a.dims) === countOf(b.dims) &&
    !call.has(2)
  ) {
    return [asColumn(a), asColumn(b)];
  }
  throw call.error(
    `${call.name} needs arrays of one size, but they are ${showDims(a.dims)} and ${showDims(b.dims)}.`,
  );
}

function dot(call: Call): NumericArray {
  const [a, b] = readPair(call);
  const products = toArray(binary('.*', { ...a, im: a.im?.map((part) => -part) }, b));
  return reduce(readReduction(call, 2, products), ({ re, im }) => [total(re), total(im)]);
}

function cross(call: Call): NumericArray {
  const [a, b] = readPair(call);
  const along = readOptional(call, 2, toAxis) ?? a.dims.indexOf(3);
  if (a.dims[along] !== 3)
    throw call.error(`cross needs a dimension of size 3, but the size is ${showDims(a.dims)}.`);
  const turned = (x: NumericArray, by: number): NumericArray =>
    remap(x, x.dims, (index, axis) => (axis === along ? (index + by) % 3 : index));
  const result = toArray(
    binary('-', binary('.*', turned(a, 1), turned(b, 2)), binary('.*', turned(a, 2), turned(b, 1))),
  );
  return sameDims(call.array(0).dims, call.array(1).dims) ? result : reshaped(result, [1, 3]);
}

function quantifier(name: string, help: string, holds: (slice: Slice) => boolean): Definition {
  return define(`${name}(A) | ${name}(A, dim) | ${name}(A, 'all')`, help, (call) => ({
    ...reduce(readReduction(call, 1), (slice) => Number(holds(slice))),
    type: 'logical',
  }));
}

export const sums = [
  reducer('sum', 'The sum of each column, or along a dimension.', ({ re, im }) => [
    total(re),
    total(im),
  ]),
  reducer('prod', 'The product of each column.', product),
  reducer(
    'sumsq',
    'The sum of squared sizes.',
    (slice) => total(slice.re.map((a) => a * a)) + total(imaginaryPart(slice).map((b) => b * b)),
  ),
  cumulative('cumsum', 'Running sums.', (a, b, c, d) => [a + c, b + d], [0, 0]),
  cumulative('cumprod', 'Running products.', complexTimes, [1, 0]),
  define('diff(A) | diff(A, order) | diff(A, order, dim)', 'Differences between neighbours.', diff),
  define('dot(a, b) | dot(A, B, dim)', 'The scalar product, with a conjugated.', dot),
  define('cross(a, b) | cross(A, B, dim)', 'The cross product.', cross),
  quantifier('any', 'Whether some entry is not zero. NaN does not count.', (slice) =>
    magnitudes(slice).some((size) => size > 0),
  ),
  quantifier('all', 'Whether no entry is zero.', (slice) => !magnitudes(slice).includes(0)),
];
