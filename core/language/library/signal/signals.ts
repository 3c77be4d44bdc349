import { range } from '../../../linalg/index.ts';
import type { Call, Returned } from '../../builtin.ts';
import { type NumericArray, allocate, countOf, isText, requireRoom } from '../../values/index.ts';
import {
  readAll,
  readFlags,
  readOptional,
  readWord,
  toAxis,
  toCollection,
  toCount,
  toPlane,
  toReal,
  toVector,
} from '../arguments.ts';
import { shifted } from '../arrays/shape.ts';
import { type Definition, define } from '../declare.ts';
import {
  type Slice,
  arrange,
  defaultAxis,
  eachPart,
  fromSlice,
  imaginaryPart,
  mapSlices,
  sizeAlong,
  tabulated,
} from '../slices.ts';
import { total } from '../statistics/reduction.ts';
import { conjugate, planFourier } from './fourier.ts';
import { entriesOf, rowOf, sliceOf } from './polynomials.ts';
import { bilinear, convolve, divide, filter, padded } from './sequences.ts';

/** The start and the length of the part of a convolution that the call asks for. */
function readPart(call: Call, a: number, b: number): [start: number, length: number] {
  const part = call.has(2) ? readWord(call, 2, ['full', 'same', 'valid']) : 'full';
  if (part === 'same') return [Math.floor(b / 2), a];
  return part === 'full' ? [0, Math.max(a + b - 1, a, b)] : [b - 1, Math.max(a - b + 1, 0)];
}

function conv(call: Call): NumericArray {
  const [a, b] = readAll(call, toVector, 0, 2);
  const [start, length] = readPart(call, a.re.length, b.re.length);
  const model = length === a.re.length + b.re.length - 1 && b.re.length >= a.re.length ? b : a;
  const result = eachPart(convolve(a, b), (part) => part.slice(start, start + length));
  return fromSlice(model.dims[0] > 1 ? [length, 1] : [1, length], padded(result, length));
}

function conv2(call: Call): NumericArray {
  const [A, B] = readAll(call, toPlane, 0, 2);
  const [[top, rows], [left, columns]] = [0, 1].map((axis) =>
    readPart(call, A.dims[axis], B.dims[axis]),
  );
  const product = bilinear(
    A,
    B,
    (x, y) =>
      tabulated(rows, columns, (i, j) => {
        let sum = 0;
        for (let k = 0; k < y.length; k++) {
          const [p, q] = [top + i - (k % B.dims[0]), left + j - Math.floor(k / B.dims[0])];
          if (p >= 0 && p < A.dims[0] && q >= 0 && q < A.dims[1])
            sum += x[p + q * A.dims[0]] * y[k];
        }
        return sum;
      }).re,
  );
  return fromSlice([rows, columns], product);
}

function readDenominator(call: Call): NumericArray {
  const a = call.read(1, toVector);
  if (!a.re[0] && !a.im?.[0]) throw call.error('The first coefficient of a must not be zero.', 1);
  return a;
}

function runFilter(call: Call): Returned {
  const [b, a, x] = [call.read(0, toVector), readDenominator(call), call.array(2)];
  const axis = readOptional(call, 4, toAxis) ?? defaultAxis(x.dims);
  const order = Math.max(a.re.length, b.re.length) - 1;
  const count = countOf(x.dims.filter((_, k) => k !== axis));
  const initial = call.has(3) ? call.array(3) : undefined;
  if (initial && ![order, order * count].includes(initial.re.length)) {
    throw call.error(
      `The initial state must have ${order} entries, but it has ${initial.re.length}.`,
      3,
    );
  }
  const final = { re: allocate([order, count]), im: allocate([order, count]) };
  const y = mapSlices(x, axis, sizeAlong(x.dims, axis), (slice, position) => {
    const start =
      initial &&
      eachPart(initial, (part) =>
        part.subarray((position * order) % part.length).subarray(0, order),
      );
    const { y, state } = filter(b, a, slice, start);
    final.re.set(state.re, position * order);
    final.im.set(imaginaryPart(state), position * order);
    return y;
  });
  return [y, fromSlice([order, count], final)];
}

function isConjugateSymmetric({ re, im }: Slice): boolean {
  const n = re.length;
  return re.every((part, k) => part === re[(n - k) % n] && (!im || im[k] === -im[(n - k) % n]));
}

function transform(name: string, help: string, inverse: boolean): Definition {
  return define(
    `${name}(x) | ${name}(x, n) | ${name}(x, n, dim${inverse ? ", 'symmetric'" : ''})`,
    help,
    (call) => {
      const x = call.array(0);
      const { flags, count } = readFlags(call, 1, inverse ? ['symmetric', 'nonsymmetric'] : []);
      const axis = (count > 2 ? readOptional(call, 2, toAxis) : undefined) ?? defaultAxis(x.dims);
      const n = (count > 1 ? readOptional(call, 1, toCount) : undefined) ?? sizeAlong(x.dims, axis);
      requireRoom([n, 8]);
      const fourier = planFourier(n);
      return mapSlices(x, axis, n, (given) => {
        const slice = padded(given, n);
        const pairs = new Float64Array(2 * n).map((_, k) =>
          k % 2 === 0 ? slice.re[k / 2] : (slice.im?.[k >> 1] ?? 0),
        );
        const result = inverse
          ? conjugate(fourier(conjugate(pairs))).map((entry) => entry / n)
          : fourier(pairs);
        const [re, im] = [0, 1].map((part) => slice.re.map((_, k) => result[2 * k + part]));
        if (flags.has('symmetric') || isConjugateSymmetric(slice)) return { re };
        if (slice.im) return { re, im };
        // The transform of real data is made exactly symmetric, so that its inverse is real again.
        const mirrored = (part: Float64Array, sign: number): Float64Array =>
          part.map((entry, k) => (entry + sign * part[(n - k) % n]) / 2);
        return { re: mirrored(re, 1), im: mirrored(im, -1) };
      });
    },
  );
}

function centring(name: string, help: string, half: (size: number) => number): Definition {
  return define(`${name}(X) | ${name}(X, dim)`, help, (call) => {
    const [x, along] = [call.read(0, toCollection), readOptional(call, 1, toAxis)];
    return shifted(x, (axis) => ((along ?? axis) === axis ? half(x.dims[axis] / 2) : 0));
  });
}

/** `at` takes the place in the window, from 0 to 1. */
function taper(name: string, help: string, at: (place: number) => number, margin = 0): Definition {
  return define(`${name}(n)`, help, (call) => {
    const n = call.read(0, toCount);
    return tabulated(n, 1, (k) => (n === 1 ? 1 : at((k + margin) / (n - 1 + 2 * margin))));
  });
}

function unwrap(call: Call): NumericArray {
  const x = call.read(0, toReal);
  const jump = Math.max(call.has(1) ? call.number(1) : 0, Math.PI);
  const axis = readOptional(call, 2, toAxis) ?? defaultAxis(x.dims);
  return mapSlices(x, axis, sizeAlong(x.dims, axis), ({ re }) => {
    let [previous, turns] = [NaN, 0];
    const unwrapped = re.map((angle) => {
      if (!Number.isFinite(angle)) return angle;
      const step = angle - previous;
      if (Math.abs(step) >= jump)
        turns += Math.sign(step) * Math.ceil(Math.abs(step) / (2 * Math.PI) - 0.5);
      previous = angle;
      return angle - 2 * Math.PI * turns;
    });
    return { re: unwrapped };
  });
}

function detrend(call: Call): NumericArray {
  const x = call.array(0);
  const words = ['constant', 'linear'];
  const degree = !call.has(1)
    ? 1
    : isText(call.args[1])
      ? words.indexOf(readWord(call, 1, words))
      : call.number(1);
  if (degree !== 0 && degree !== 1)
    throw call.error(`The degree must be 0 or 1, but it is ${degree}.`, 1);
  const axis = defaultAxis(x.dims);
  const n = x.dims[axis];
  const t = Float64Array.from(range(n), (k) => k - (n - 1) / 2);
  return mapSlices(x, axis, n, (slice) =>
    eachPart(slice, (y) => {
      const slope =
        degree === 0 || n < 2
          ? 0
          : total(t.map((at, k) => at * y[k])) / total(t.map((at) => at * at));
      const mean = total(y) / n;
      return y.map((entry, k) => entry - mean - slope * t[k]);
    }),
  );
}

function cplxpair(call: Call): NumericArray {
  const x = call.read(0, toVector);
  const tolerance = call.has(1) ? call.number(1) : 100 * Number.EPSILON;
  const entries = entriesOf(x).sort((a, b) => a[0] - b[0] || Math.abs(b[1]) - Math.abs(a[1]));
  const side = (sign: number): typeof entries =>
    entries.filter((z) => sign * z[1] > tolerance * Math.hypot(...z));
  const [lower, upper] = [side(-1), side(1)];
  const pairs = lower.flatMap(([re, im]): typeof entries => {
    const mate = upper.findIndex(
      (z) => Math.hypot(z[0] - re, z[1] + im) <= tolerance * Math.hypot(re, im),
    );
    return mate < 0 ? [] : [[re, im], ...upper.splice(mate, 1)];
  });
  if (upper.length > 0 || pairs.length < 2 * lower.length)
    throw call.error('Some of these numbers have no conjugate.', 0);
  const reals = entries.filter((z) => !(Math.abs(z[1]) > tolerance * Math.hypot(...z)));
  return fromSlice(x.dims, sliceOf([...pairs, ...reals.map(([re]) => [re, 0] as const)]));
}

export const signals = [
  define(
    'conv(a, b) | conv(a, b, part)',
    "The convolution, or the product of polynomials. The part is 'full', 'same' or 'valid'.",
    conv,
  ),
  define('conv2(A, B) | conv2(A, B, part)', 'The convolution of matrices.', conv2),
  define('[q, r] = deconv(b, a)', 'The quotient and remainder of polynomials.', (call) => {
    const b = call.read(0, toVector);
    const { quotient, remainder } = divide(b, readDenominator(call));
    const count = quotient.re.length;
    return [
      b.dims[0] > 1 ? arrange(rowOf(quotient), count, 1, (k) => k) : rowOf(quotient),
      fromSlice(b.dims, remainder),
    ];
  }),
  define(
    'y = filter(b, a, x) | [y, zf] = filter(b, a, x, zi, dim)',
    'Runs x through the discrete filter b(z)/a(z), in powers of 1/z.',
    runFilter,
  ),
  transform('fft', 'The discrete Fourier transform of each column.', false),
  transform('ifft', 'The inverse of fft.', true),
  centring('fftshift', 'Moves the zero frequency to the middle.', Math.floor),
  centring('ifftshift', 'Undoes fftshift.', Math.ceil),
  taper('hamming', 'The Hamming window.', (s) => 0.54 - 0.46 * Math.cos(2 * Math.PI * s)),
  taper('hann', 'The Hann window.', (s) => Math.sin(Math.PI * s) ** 2),
  taper(
    'hanning',
    'The Hann window, without the zeros at its ends.',
    (s) => Math.sin(Math.PI * s) ** 2,
    1,
  ),
  define(
    'unwrap(phase) | unwrap(phase, jump, dim)',
    'Removes the jumps of 2 pi from angles.',
    unwrap,
  ),
  define(
    'detrend(x) | detrend(x, degree)',
    'Removes the best straight line, or for degree 0 the mean.',
    detrend,
  ),
  define(
    'cplxpair(z) | cplxpair(z, tolerance)',
    'Sorts numbers into conjugate pairs, with the real ones last.',
    cplxpair,
  ),
];
