// Test inputs, and the statistics of a signal against its own past.
import type { Call, Returned } from '../../builtin.ts';
import { broadcast, range } from '../../operations/index.ts';
import { type NumericArray, scalar } from '../../values/index.ts';
import {
  readFlags,
  readOptional,
  toAxis,
  toCount,
  toIntegers,
  toReal,
  toVector,
} from '../arguments.ts';
import { type Definition, define } from '../declare.ts';
import { ofOne } from '../maths/entrywise.ts';
import {
  type Slice,
  defaultAxis,
  eachPart,
  fromSlice,
  magnitudes,
  mapSlices,
  sizeAlong,
  tabulated,
} from '../slices.ts';
import { total } from '../statistics/reduction.ts';
import { convolve } from './sequences.ts';

/** `at` takes the share of the period 2π that has passed, and the second argument. */
function periodic(
  usage: string,
  help: string,
  fallback: number,
  at: (share: number, shape: number) => number,
): Definition {
  return define(usage, help, (call) =>
    broadcast(
      call.read(0, toReal),
      readOptional(call, 1, toReal) ?? scalar(fallback),
      (t, shape) => {
        const turns = t / (2 * Math.PI);
        return Number.isFinite(t) ? at(turns - Math.floor(turns), shape) : NaN;
      },
    ),
  );
}

function movmean(call: Call): NumericArray {
  const x = call.array(0);
  const given = call.read(1, toIntegers);
  const [back, ahead] =
    given.length === 1 ? [Math.floor(given[0] / 2), Math.ceil(given[0] / 2) - 1] : given;
  if (given.length > 2 || !(back >= 0 && ahead >= 0)) {
    throw call.error('The window must be a positive length, or [back ahead].', 1);
  }
  const { flags, count } = readFlags(call, 2, ['omitnan', 'includenan']);
  const axis = (count > 2 ? readOptional(call, 2, toAxis) : undefined) ?? defaultAxis(x.dims);
  const averaged = (part: Float64Array): Float64Array =>
    part.map((_, k) => {
      const window = part.subarray(Math.max(k - back, 0), k + ahead + 1);
      const near = flags.has('omitnan') ? window.filter((entry) => !Number.isNaN(entry)) : window;
      return total(near) / near.length;
    });
  return mapSlices(x, axis, sizeAlong(x.dims, axis), (slice) => eachPart(slice, averaged));
}

function energy(x: Slice): number {
  return total(magnitudes(x).map((size) => size * size));
}

function xcorr(call: Call): Returned {
  const { flags, count } = readFlags(call, 1, [
    'none',
    'biased',
    'unbiased',
    'coeff',
    'normalized',
  ]);
  if (flags.size > 1) throw call.error('xcorr takes one scaling.');
  const paired = count > 2 || (count === 2 && call.array(1).re.length !== 1);
  const [x, y] = [call.read(0, toVector), call.read(paired ? 1 : 0, toVector)];
  const n = Math.max(x.re.length, y.re.length, 1);
  const reach = count > (paired ? 2 : 1) ? call.read(count - 1, toCount) : n - 1;
  const sums = convolve(x, { re: y.re.toReversed(), im: y.im?.map((part) => -part).reverse() });
  const divisor = (lag: number): number => {
    if (flags.has('unbiased')) return Math.max(n - Math.abs(lag), 1);
    return flags.has('biased') ? n : 1;
  };
  const scale =
    flags.has('coeff') || flags.has('normalized') ? Math.sqrt(energy(x) * energy(y)) : 1;
  const values = eachPart(
    sums,
    (part) =>
      tabulated(2 * reach + 1, 1, (k) => {
        const at = k - reach + y.re.length - 1;
        return at >= 0 && at < part.length ? part[at] / (scale * divisor(k - reach)) : 0;
      }).re,
  );
  const length = values.re.length;
  return [fromSlice(x.dims[0] === 1 ? [1, length] : [length, 1], values), range(-reach, 1, reach)];
}

export const waves = [
  ofOne('heaviside', 'The unit step, which is 1/2 at 0.', (t) => (1 + Math.sign(t)) / 2),
  periodic(
    'square(t) | square(t, duty)',
    'A square wave of period 2 pi, positive for duty percent of it.',
    50,
    (share, duty) => (share < duty / 100 ? 1 : -1),
  ),
  periodic(
    'sawtooth(t) | sawtooth(t, peak)',
    'A wave from -1 to 1 of period 2 pi, which peaks at the given share of it.',
    1,
    (share, peak) => (share < peak ? (2 * share) / peak - 1 : (1 + peak - 2 * share) / (1 - peak)),
  ),
  define(
    "movmean(x, window) | movmean(x, window, dim, 'omitnan')",
    'The moving average, over a window that shrinks at the ends.',
    movmean,
  ),
  define(
    '[r, lags] = xcorr(x) | xcorr(x, y) | xcorr(x, y, maxlag, scaling)',
    "The correlation of vectors at each lag: raw, 'biased', 'unbiased' or 'coeff'.",
    xcorr,
  ),
];
