import { range } from '../../../linalg/index.ts';
import type { Call, Returned } from '../../builtin.ts';
import { broadcast } from '../../operations/index.ts';
import {
  type NumericArray,
  type Value,
  allocate,
  mismatch,
  realArray,
  requireRoom,
  rowVector,
} from '../../values/index.ts';
import { toCount, toReal, toVector } from '../arguments.ts';
import { binomial } from '../arrays/matrices.ts';
import { type Definition, define } from '../declare.ts';
import { arrange } from '../slices.ts';
import { mapEntries } from './entrywise.ts';

function toWhole(value: Value, what: string): NumericArray {
  const array = toReal(value, what);
  if (!array.re.every(Number.isSafeInteger))
    throw mismatch(what, 'made of whole numbers below 2^53', value);
  return array;
}

function toNatural(value: Value, what: string): NumericArray {
  const array = toWhole(value, what);
  if (array.re.some((entry) => entry < 0))
    throw mismatch(what, 'made of whole numbers of 0 or more', value);
  return array;
}

function ofWholes(name: string, help: string, f: (a: number, b: number) => number): Definition {
  return define(`${name}(a, b)`, help, (call) =>
    broadcast(call.read(0, toWhole), call.read(1, toWhole), f),
  );
}

function bitwise(name: string, help: string, f: (a: bigint, b: bigint) => bigint): Definition {
  return ofWholes(name, help, (a, b) => Number(BigInt.asUintN(64, f(BigInt(a), BigInt(b)))));
}

/** 171! is beyond the largest number. */
function factorial(n: number): number {
  return n > 170 ? Infinity : Number(range(n).reduce((product, k) => product * BigInt(k + 1), 1n));
}

function greatestDivisor(a: number, b: number): number {
  return b === 0 ? Math.abs(a) : greatestDivisor(b, a % b);
}

function isPrime(n: number): boolean {
  for (let divisor = 2; divisor * divisor <= n; divisor++) if (n % divisor === 0) return false;
  return n >= 2;
}

function primes(call: Call): NumericArray {
  const sieve = allocate([1, Math.max(Math.floor(call.number(0)) || 0, 0) + 1]).map((_, k) => k);
  for (let p = 2; p * p < sieve.length; p++) {
    if (sieve[p] !== 0)
      for (let multiple = p * p; multiple < sieve.length; multiple += p) sieve[multiple] = 0;
  }
  return rowVector(sieve.filter((p) => p >= 2));
}

/** The rows of v's entries at the indices that `advance` steps through, starting from `indices`. */
function listing(
  v: NumericArray,
  count: number,
  indices: number[],
  advance: () => void,
): NumericArray {
  const table = allocate([count, indices.length]);
  for (let row = 0; row < count; row++) {
    if (row > 0) advance();
    indices.forEach((index, j) => (table[row + j * count] = index));
  }
  return arrange(v, count, indices.length, (i, j) => table[i + j * count]);
}

function nchoosek(call: Call): Returned {
  const [v, k] = [call.read(0, toVector), call.read(1, toCount)];
  if (v.re.length === 1) {
    const n = call.read(0, toCount);
    if (k > n) throw call.error(`k must be at most ${n}, but it is ${k}.`, 1);
    return binomial(n, k);
  }
  const n = v.re.length;
  if (k > n) return realArray([0, k]);
  const chosen = range(k);
  return listing(v, binomial(n, k), chosen, () => {
    const movable = chosen.findLastIndex((index, j) => index < n - k + j);
    chosen[movable]++;
    for (let j = movable + 1; j < k; j++) chosen[j] = chosen[j - 1] + 1;
  });
}

function perms(call: Call): NumericArray {
  const v = call.read(0, toVector);
  const n = v.re.length;
  requireRoom([factorial(n), n]);
  const order = range(n).reverse();
  return listing(v, factorial(n), order, () => {
    const fall = order.findLastIndex((index, j) => j < n - 1 && index > order[j + 1]);
    const swap = order.findLastIndex((index) => index < order[fall]);
    [order[fall], order[swap]] = [order[swap], order[fall]];
    order.push(...order.splice(fall + 1).reverse());
  });
}

export const integers = [
  define('factorial(n)', '1 * 2 * ... * n.', (call) =>
    mapEntries(call.read(0, toNatural), factorial),
  ),
  define(
    'nchoosek(n, k) | nchoosek(v, k)',
    'The number of ways to choose k of n, or every choice from v.',
    nchoosek,
  ),
  define('perms(v)', 'Every order of the entries, one in each row.', perms),
  ofWholes('gcd', 'The greatest common divisor.', greatestDivisor),
  ofWholes(
    'lcm',
    'The least common multiple.',
    (a, b) => a && Math.abs((a / greatestDivisor(a, b)) * b),
  ),
  define('primes(n)', 'The primes up to n.', primes),
  define('isprime(n)', 'Which entries are prime.', (call) => {
    const { dims, re } = call.read(0, toNatural);
    return realArray(
      dims,
      re.map((n) => Number(isPrime(n))),
      'logical',
    );
  }),
  bitwise('bitand', 'The bits set in both.', (a, b) => a & b),
  bitwise('bitor', 'The bits set in either.', (a, b) => a | b),
  bitwise('bitxor', 'The bits set in exactly one.', (a, b) => a ^ b),
  bitwise('bitshift', 'The bits of a, moved b places to the left.', (a, b) =>
    b > 64n ? 0n : a << b,
  ),
];
