// Converters for `call.read`, and readers of the conventions that many functions share.
import { LIMITS } from '../../limits.ts';
import { range } from '../../linalg/index.ts';
import type { Call } from '../builtin.ts';
import {
  type Collection,
  type Dims,
  type NumericArray,
  type Value,
  isCollection,
  isNumeric,
  isText,
  isVectorDims,
  mismatch,
  toInteger,
  toNumeric,
  toText,
} from '../values/index.ts';

type Converter<T> = (value: Value, what: string) => T;

export function toReal(value: Value, what: string): NumericArray {
  if (!isNumeric(value) || value.im) throw mismatch(what, 'an array of real numbers', value);
  return value;
}

/** A row, a column or an empty array. */
export function toVector(value: Value, what: string): NumericArray {
  const array = toNumeric(value, what);
  if (array.re.length > 0 && !isVectorDims(array.dims)) throw mismatch(what, 'a vector', value);
  return array;
}

export function toNumbers(value: Value, what: string): number[] {
  return Array.from(toReal(value, what).re);
}

export function toIntegers(value: Value, what: string): number[] {
  const numbers = toNumbers(value, what);
  if (!numbers.every(Number.isInteger)) throw mismatch(what, 'made of whole numbers', value);
  return numbers;
}

export function toCount(value: Value, what: string): number {
  const count = toInteger(value, what);
  if (count < 0) throw mismatch(what, 'a whole number of 0 or more', value);
  return count;
}

/** A dimension, which users count from 1, as a zero-based axis. */
export function toAxis(value: Value, what: string): number {
  const dimension = toInteger(value, what);
  if (dimension >= 1 && dimension <= LIMITS.dimensions) return dimension - 1;
  throw mismatch(what, `a dimension from 1 to ${LIMITS.dimensions}`, value);
}

export function toCollection(value: Value, what: string): Collection {
  if (isCollection(value)) return value;
  throw mismatch(what, 'an array, a cell array or a struct', value);
}

/** Numbers or truth values in two dimensions. */
export function toPlane(value: Value, what: string): NumericArray {
  if (!isNumeric(value) || value.dims.length > 2) throw mismatch(what, 'a matrix', value);
  return value;
}

export function toSquare(value: Value, what: string): NumericArray {
  const array = toPlane(value, what);
  if (array.dims[0] !== array.dims[1]) throw mismatch(what, 'a square matrix', value);
  return array;
}

export function readAll<T>(
  call: Call,
  convert: Converter<T>,
  from = 0,
  to = call.args.length,
): T[] {
  return range(to - from).map((k) => call.read(from + k, convert));
}

/** An argument that may be left out, or given as `[]`. */
export function readOptional<T>(call: Call, key: number, convert: Converter<T>): T | undefined {
  return call.has(key) ? call.read(key, convert) : undefined;
}

/** The argument as one of the listed words, in any letter case. */
export function readWord<Word extends string>(
  call: Call,
  key: number,
  words: readonly Word[],
): Word {
  const given = call.text(key);
  const word = words.find((candidate) => candidate.toLowerCase() === given.toLowerCase());
  if (word !== undefined) return word;
  const listed = words.map((candidate) => `'${candidate}'`).join(', ');
  const offer = words.length > 0 ? `it takes ${listed}` : 'it takes no text here';
  throw call.error(`${call.name} has no option '${given}': ${offer}.`, key);
}

/** Words of which a call may give only one. */
const RIVALS = [
  ['ascend', 'descend'],
  ['stable', 'sorted'],
  ['first', 'last'],
  ['omitnan', 'includenan'],
  ['forward', 'reverse'],
  ['lower', 'upper'],
  ['vector', 'matrix'],
  ['real', 'complex'],
];

/** The words that end the arguments, from position `from` on, and how many arguments precede them. */
export function readFlags<Word extends string>(
  call: Call,
  from: number,
  words: readonly Word[],
): { flags: Set<Word>; count: number } {
  let count = call.args.length;
  const flags = new Set<Word>();
  while (count > from && isText(call.args[count - 1])) flags.add(readWord(call, --count, words));
  const clash =
    flags.size > 1 && RIVALS.find((pair) => pair.every((word) => flags.has(word as Word)));
  if (clash) throw call.error(`${call.name} takes '${clash[0]}' or '${clash[1]}', but not both.`);
  return { flags, count };
}

/** For each of the `'Name', value` pairs from position `from` on, the position of its value. */
export function readPairs<Name extends string>(
  call: Call,
  from: number,
  names: readonly Name[],
): Partial<Record<Name, number>> {
  const positions: Partial<Record<Name, number>> = {};
  for (let key = from; key < call.args.length; key += 2) {
    const name = readWord(call, key, names);
    if (key + 1 === call.args.length) throw call.error(`'${name}' needs a value after it.`, key);
    positions[name] = key + 1;
    call.value(key + 1);
  }
  return positions;
}

/** The text of a value in lower case, or `undefined` if it is not one row of text. */
export function wordOf(value: Value | undefined): string | undefined {
  return isText(value) && value.dims[0] <= 1 ? toText(value).toLowerCase() : undefined;
}

/** Whether the argument is this word, given in lower case. If so, it counts as read. */
export function takeWord(call: Call, key: number, word: string): boolean {
  return wordOf(call.args.at(key)) === word && isText(call.value(key));
}

/** Accepts an argument that cannot change the answer, and says so. */
export function passOver(call: Call, key: number, name: string): void {
  if (!call.has(key)) return;
  call.number(key);
  call.warn(`${name} is not used: ${call.name} chooses its own.`, key);
}

/** As `readSizes`, where `'double'` or `'like', x` may follow. */
export function readTypedSizes(call: Call, from = 0): Dims {
  let end = call.args.length;
  if (end - 2 >= from && takeWord(call, end - 2, 'like')) {
    call.array(end - 1);
    end -= 2;
  } else if (end > from && isText(call.args[end - 1])) readWord(call, --end, ['double']);
  return readSizes(call, from, end);
}

/** Sizes given as `n`, as `m, n, ...` or as `[m n ...]`. Negative ones count as 0. */
export function readSizes(call: Call, from = 0, end = call.args.length): Dims {
  const sizes =
    end - from === 1 ? call.read(from, toIntegers) : readAll(call, toInteger, from, end);
  if (sizes.length === 0) return end === from ? [1, 1] : [0, 0];
  return (sizes.length === 1 ? [sizes[0], sizes[0]] : sizes).map((size) => Math.max(size, 0));
}
