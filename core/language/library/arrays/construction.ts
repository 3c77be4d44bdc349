import type { Call } from '../../builtin.ts';
import { binary } from '../../operations/index.ts';
import {
  type ElementType,
  type NumericArray,
  allocate,
  complexArray,
  complexScalar,
  mismatch,
  realArray,
  toNumeric,
} from '../../values/index.ts';
import { readTypedSizes, takeWord, toReal } from '../arguments.ts';
import { type Definition, define } from '../declare.ts';
import { imaginaryPart, tabulated } from '../slices.ts';

function filled(call: Call, value: number, type?: ElementType): NumericArray {
  const dims = readTypedSizes(call);
  return realArray(dims, allocate(dims).fill(value), type);
}

function constant(name: string, help: string, value: number, type?: ElementType): Definition {
  return define(`${name} | ${name}(m, n, ...)`, help, (call) => filled(call, value, type));
}

/** The distance from |x| to the next larger number. */
function spacing(x: number): number {
  if (!Number.isFinite(x)) return NaN;
  return Math.max(2 ** (binaryExponent(x) - 53), Number.MIN_VALUE);
}

/** The e with x = f · 2^e and 0.5 ≤ |f| < 1. */
export function binaryExponent(x: number): number {
  const guess = Math.floor(Math.log2(Math.abs(x)));
  return 2 ** guess > Math.abs(x) ? guess : guess + 1;
}

export const constants = [
  constant('pi', 'The ratio of a circle’s circumference to its diameter.', Math.PI),
  ...['Inf', 'inf'].map((name) => constant(name, 'Infinity.', Infinity)),
  ...['NaN', 'nan'].map((name) => constant(name, 'Not a number.', NaN)),
  constant('true', 'The truth value 1.', 1, 'logical'),
  constant('false', 'The truth value 0.', 0, 'logical'),
  constant('realmax', 'The largest finite number.', Number.MAX_VALUE),
  constant('realmin', 'The smallest positive number of full precision.', 2 ** -1022),
  constant('flintmax', 'The end of the consecutive whole numbers, 2^53.', 2 ** 53),
  ...['i', 'j'].map((name) => define(name, 'The imaginary unit.', () => complexScalar(0, 1))),
  define('eps | eps(x)', 'The distance from 1, or from x, to the next number.', (call) => {
    if (call.args.length === 0 || takeWord(call, 0, 'double')) return Number.EPSILON;
    if (takeWord(call, 0, 'single')) return 2 ** -23;
    const { dims, re } = call.read(0, toReal);
    return realArray(dims, re.map(spacing));
  }),
];

export function evenlySpaced(first: number, last: number, count: number): Float64Array {
  const at = (k: number): number => (k === 0 ? first : first + (k * (last - first)) / (count - 1));
  return tabulated(1, count, (_, k) => (k === count - 1 ? last : at(k))).re;
}

function readSpaced(call: Call, defaultCount: number, end?: number): NumericArray {
  const [first, last] = [0, 1].map((key) =>
    call.read(key, (value, what) => {
      const array = toNumeric(value, what);
      if (array.re.length !== 1) throw mismatch(what, 'one number', value);
      return array;
    }),
  );
  const count = call.has(2) ? Math.max(Math.floor(call.number(2)) || 0, 0) : defaultCount;
  const re = evenlySpaced(first.re[0], end ?? last.re[0], count);
  const im = evenlySpaced(imaginaryPart(first)[0], imaginaryPart(last)[0], count);
  return complexArray([1, count], re, im);
}

export const construction = [
  define('zeros(n) | zeros(m, n, ...) | zeros', 'An array of zeros.', (call) => filled(call, 0)),
  define('ones(n) | ones(m, n, ...) | ones', 'An array of ones.', (call) => filled(call, 1)),
  ...['eye', 'speye'].map((name) =>
    define(`${name}(n) | ${name}(m, n) | ${name}`, 'The identity matrix.', (call) => {
      const dims = readTypedSizes(call);
      if (dims.length > 2) throw call.error(`${name} takes two sizes, not ${dims.length}.`, 0);
      return tabulated(dims[0], dims[1], (i, j) => Number(i === j));
    }),
  ),
  define('linspace(a, b) | linspace(a, b, n)', 'n evenly spaced points, 100 by default.', (call) =>
    readSpaced(call, 100),
  ),
  define(
    'logspace(a, b) | logspace(a, b, n)',
    'n points from 10^a to 10^b in equal ratios, 50 by default. If b is pi, they end at pi.',
    (call) => {
      const end = call.array(1).re[0] === Math.PI ? Math.log10(Math.PI) : undefined;
      const powers = readSpaced(call, 50, end);
      if (powers.im) return binary('.^', complexScalar(10, 0), powers);
      // Reading the number as text gives the nearest one, which `**` may miss.
      const power = (p: number): number => (Number.isSafeInteger(p) ? Number(`1e${p}`) : 10 ** p);
      return realArray(powers.dims, powers.re.map(power));
    },
  ),
];
