import { EPSILON } from '../../../linalg/index.ts';
import type { Call, Returned } from '../../builtin.ts';
import { broadcast, broadcastDims, realPower, stretch } from '../../operations/index.ts';
import { type NumericArray, realArray, toNumeric } from '../../values/index.ts';
import { readAll, readWord, toReal } from '../arguments.ts';
import { binaryExponent } from '../arrays/construction.ts';
import { type Definition, define } from '../declare.ts';
import { magnitudes } from '../slices.ts';
import * as complex from './complex.ts';
import { type RealFunction, mapEntries, ofOne, ofTwo, testOfOne } from './entrywise.ts';

function rounding(name: string, help: string, round: RealFunction): Definition {
  return ofOne(name, help, round, (a, b) => [round(a), round(b)]);
}

/** Halves go away from zero. */
export function nearestWhole(x: number): number {
  return x < 0 ? -Math.round(-x) : Math.round(x);
}

function round(call: Call): NumericArray {
  const digits = call.has(1) ? call.integer(1) : 0;
  const significant =
    call.has(2) && readWord(call, 2, ['decimals', 'significant']) === 'significant';
  const rounded = (x: number): number => {
    const decimals = significant ? digits - 1 - Math.floor(Math.log10(Math.abs(x))) : digits;
    const scale = realPower(10, Math.abs(decimals));
    const result = decimals < 0 ? nearestWhole(x / scale) * scale : nearestWhole(x * scale) / scale;
    return Number.isFinite(result) ? result : x;
  };
  return mapEntries(call.array(0), rounded, (a, b) => [rounded(a), rounded(b)]);
}

/** A quotient that is whole but for rounding leaves nothing, so that rem(0.9, 0.3) is 0. */
function remainder(x: number, y: number): number {
  if (Number.isInteger(y)) return (x % y) + 0;
  const quotient = x / y;
  const whole = Math.round(quotient);
  return whole !== 0 && Math.abs(quotient - whole) <= EPSILON * Math.abs(whole) ? 0 : x % y;
}

function modulus(x: number, y: number): number {
  if (y === 0) return x;
  const rest = remainder(x, y);
  return rest !== 0 && rest < 0 !== y < 0 ? rest + y : rest;
}

function nthRoot(x: number, n: number): number {
  if (x < 0) return Math.abs(n % 2) === 1 ? -nthRoot(-x, n) : NaN;
  const root = x ** (1 / n);
  return Math.round(root) ** n === x ? Math.round(root) : root;
}

function log2(call: Call): Returned {
  if (call.nargout < 2)
    return mapEntries(call.array(0), Math.log2, complex.scaled(complex.log, Math.LOG2E));
  const x = call.read(0, toReal);
  const exponents = mapEntries(x, (entry) =>
    entry !== 0 && Number.isFinite(entry) ? binaryExponent(entry) : 0,
  );
  return [broadcast(x, exponents, (entry, exponent) => entry / 2 ** (exponent - 1) / 2), exponents];
}

function makeComplex(call: Call): NumericArray {
  if (call.args.length === 1) {
    const x = call.array(0);
    return { ...realArray(x.dims, x.re), im: x.im ?? new Float64Array(x.re.length) };
  }
  const parts = readAll(call, toReal);
  const dims = broadcastDims(parts[0].dims, parts[1].dims);
  const [re, im] = parts.map((part) => stretch(part.re, part.dims, dims));
  return { ...realArray(dims, re), im };
}

function sizeOf(x: NumericArray): NumericArray {
  return realArray(x.dims, magnitudes(x));
}

export const elementary = [
  define(
    'abs(x)',
    'The absolute value, or the modulus.',
    (call) => sizeOf(call.array(0)),
    Math.abs,
  ),
  ofOne('sign', 'x / abs(x), and 0 at 0.', Math.sign, (a, b) => [
    a / Math.hypot(a, b),
    b / Math.hypot(a, b),
  ]),
  ofOne(
    'real',
    'The real part.',
    (x) => x,
    (a) => [a, 0],
  ),
  ofOne(
    'imag',
    'The imaginary part.',
    () => 0,
    (_, b) => [b, 0],
  ),
  ofOne(
    'conj',
    'The complex conjugate.',
    (x) => x,
    (a, b) => [a, -b],
  ),
  ...['angle', 'arg'].map((name) =>
    ofOne(
      name,
      'The phase, from -pi to pi.',
      (x) => Math.atan2(0, x + 0),
      (a, b) => [Math.atan2(b, a), 0],
    ),
  ),
  define('complex(a, b) | complex(a)', 'a + bi.', makeComplex),
  ofOne('sqrt', 'The square root.', Math.sqrt, complex.sqrt),
  ofOne('cbrt', 'The real cube root.', Math.cbrt),
  ofTwo('nthroot(x, n)', 'The real nth root.', nthRoot),
  define('hypot(a, b)', 'sqrt(abs(a)^2 + abs(b)^2), without overflow.', (call) => {
    const [a, b] = readAll(call, toNumeric).map(sizeOf);
    return broadcast(a, b, Math.hypot);
  }),
  ofOne('exp', 'The exponential.', Math.exp, complex.exp),
  ofOne('expm1', 'exp(x) - 1, accurate near 0.', Math.expm1, complex.expm1),
  ofOne('log', 'The natural logarithm.', Math.log, complex.log),
  ofOne('log1p', 'log(1 + x), accurate near 0.', Math.log1p, complex.log1p),
  ofOne('log10', 'The logarithm to base 10.', Math.log10, complex.scaled(complex.log, Math.LOG10E)),
  define('log2(x) | [f, e] = log2(x)', 'The logarithm to base 2, or x as f * 2^e.', log2),
  ofOne('pow2', '2 to the power x.', (x) => 2 ** x),
  ofOne('nextpow2', 'The least p with 2^p at least abs(x).', (x) =>
    x === 0 ? 0 : Math.ceil(Math.log2(Math.abs(x))),
  ),
  define(
    "round(x) | round(x, n) | round(x, n, 'significant')",
    'The nearest whole number, or the nearest with n decimals.',
    round,
    (x, digits) => (digits === undefined ? nearestWhole(x) : NaN),
  ),
  rounding('floor', 'Rounds down.', Math.floor),
  rounding('ceil', 'Rounds up.', Math.ceil),
  rounding('fix', 'Rounds towards zero.', Math.trunc),
  ofTwo('mod(x, y)', 'The remainder of x / y, with the sign of y.', modulus),
  ofTwo('rem(x, y)', 'The remainder of x / y, with the sign of x.', remainder),
  ofOne(
    'db',
    'The magnitude in decibels, 20 log10(abs(x)).',
    (x) => 20 * Math.log10(Math.abs(x)),
    (a, b) => [20 * Math.log10(Math.hypot(a, b)), 0],
  ),
  ofOne('mag2db', 'A gain in decibels, 20 log10(x).', (x) => 20 * Math.log10(x)),
  ofOne('db2mag', 'Decibels as a gain.', (x) => realPower(10, x / 20)),
  ofOne('pow2db', 'A power in decibels, 10 log10(x).', (x) => 10 * Math.log10(x)),
  ofOne('db2pow', 'Decibels as a power.', (x) => realPower(10, x / 10)),
  testOfOne('isnan', 'Which entries are NaN.', (a, b) => Number.isNaN(a) || Number.isNaN(b)),
  testOfOne(
    'isinf',
    'Which entries are infinite.',
    (a, b) => Math.abs(a) === Infinity || Math.abs(b) === Infinity,
  ),
  testOfOne(
    'isfinite',
    'Which entries are neither infinite nor NaN.',
    (a, b) => Number.isFinite(a) && Number.isFinite(b),
  ),
];
