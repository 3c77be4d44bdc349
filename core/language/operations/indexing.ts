// Reading, writing and deleting with parentheses.
import {
  type CellArray,
  type Collection,
  type Dims,
  EMPTY,
  LanguageError,
  type NumericArray,
  type StructArray,
  type Value,
  allocate,
  cellArray,
  classOf,
  complexArray,
  countOf,
  dataOf,
  describeValue,
  isBlank,
  isCollection,
  realArray,
  requireItemRoom,
  requireRoom,
  structArray,
  toValue,
} from '../values/index.ts';
import { truthOf } from './entrywise.ts';
import { gather } from './gather.ts';
import { grownPositions, place, remainder } from './placement.ts';
import { type Selection, select } from './subscripts.ts';

/** The target of an assignment that creates it. It is `[]`, but takes the type of the value. */
export const UNSET: NumericArray = realArray([0, 0]);

/** `value(subscripts)`. A collection's elements are always copied, never shared with it. */
export function index(value: Value, subscripts: readonly Value[]): Value {
  if (isCollection(value)) {
    const { positions, dims } = select(value.dims, subscripts);
    return gather(value, positions, dims);
  }
  if (value.kind === 'design' && select([1, 1], subscripts).positions.length === 1) return value;
  const result =
    value.kind === 'object' ? classOf(value).index?.(dataOf(value), subscripts) : undefined;
  if (result !== undefined) return toValue(result);
  throw new LanguageError(`This is ${describeValue(value)}, which cannot be indexed like that.`);
}

/** `target(subscripts) = []` */
export function withoutIndex(target: Value, subscripts: readonly Value[]): Value {
  if (!isCollection(target)) {
    throw new LanguageError(`Nothing can be deleted from ${describeValue(target)}.`);
  }
  const { positions, dims } = remainder(target.dims, subscripts);
  return gather(target, positions, dims);
}

/** Whether growth leaves every element at its linear position. */
function growsAtEnd(from: Dims, to: Dims): boolean {
  const last = from.findLastIndex((size) => size !== 1);
  return countOf(from) === 0 || from.every((size, k) => k >= last || size === to[k]);
}

function grownNumbers(numbers: Float64Array, from: Dims, to: Dims, reuse: boolean): Float64Array {
  const count = requireRoom(to);
  if (count === numbers.length) return reuse ? numbers : numbers.slice();
  if (!growsAtEnd(from, to)) {
    return gather(realArray(from, numbers), grownPositions(from, to), to).re;
  }
  if (reuse && numbers.buffer.byteLength >= count * Float64Array.BYTES_PER_ELEMENT) {
    return new Float64Array(numbers.buffer, 0, count);
  }
  // Room to spare makes growth in a loop take linear time.
  const result = new Float64Array(reuse ? Math.ceil(1.5 * count) : count).subarray(0, count);
  result.set(numbers);
  return result;
}

function grownItems(items: readonly Value[], from: Dims, to: Dims, reuse: boolean): Value[] {
  const count = requireItemRoom(to);
  if (count !== items.length && !growsAtEnd(from, to)) {
    return Array.from(grownPositions(from, to), (old) => (old < 0 ? EMPTY : items[old]));
  }
  const result = reuse ? (items as Value[]) : [...items];
  while (result.length < count) result.push(EMPTY);
  return result;
}

function scatter<T>(into: Record<number, T>, positions: Int32Array, from: ArrayLike<T>): void {
  const step = from.length === 1 ? 0 : 1;
  for (let k = 0; k < positions.length; k++) into[positions[k]] = from[k * step];
}

function putNumbers(
  target: NumericArray,
  at: Selection,
  value: NumericArray,
  reuse: boolean,
): Value {
  // As in MATLAB the array keeps its type, so `mask(k) = 1` leaves a mask.
  const type =
    target === UNSET || (isBlank(target) && value.type === 'char') ? value.type : target.type;
  const entries = type === 'logical' ? truthOf(value).re : value.re;
  const re = grownNumbers(target.re, target.dims, at.dims, reuse);
  scatter(re, at.positions, entries);
  if (type !== 'double' || (!target.im && !value.im)) return realArray(at.dims, re, type);
  const im = target.im ? grownNumbers(target.im, target.dims, at.dims, reuse) : allocate(at.dims);
  scatter(im, at.positions, value.im ?? [0]);
  return complexArray(at.dims, re, im);
}

function putItems(target: CellArray, at: Selection, value: CellArray, reuse: boolean): Value {
  const items = grownItems(target.items, target.dims, at.dims, reuse);
  scatter(items, at.positions, value.items);
  return cellArray(items, at.dims);
}

/** A field that either side lacks is filled with `[]`. */
function putStructs(target: StructArray, at: Selection, value: StructArray, reuse: boolean): Value {
  const fields = new Map<string, Value[]>();
  for (const name of new Set([...target.fields.keys(), ...value.fields.keys()])) {
    const old = target.fields.get(name);
    const items = old
      ? grownItems(old, target.dims, at.dims, reuse)
      : grownItems([], [0, 0], at.dims, false);
    scatter(items, at.positions, value.fields.get(name) ?? [EMPTY]);
    fields.set(name, items);
  }
  return structArray(at.dims, fields);
}

function putCollection(
  target: Collection,
  subscripts: readonly Value[],
  value: Collection,
  reuse: boolean,
): Value | undefined {
  const at = (): Selection => place(target.dims, subscripts, value.dims);
  if (target.kind === 'array' && value.kind === 'array') {
    return putNumbers(target, at(), value, reuse);
  }
  if (target.kind === 'cell' && value.kind === 'cell') return putItems(target, at(), value, reuse);
  if (target.kind === 'struct' && value.kind === 'struct') {
    return putStructs(target, at(), value, reuse);
  }
  return undefined;
}

/**
 * `target(subscripts) = value`. With `reuse`, the target's storage may be overwritten: it must then
 * be the result of an earlier call, which nothing else has seen.
 */
export function withIndex(
  target: Value,
  subscripts: readonly Value[],
  value: Value,
  reuse = false,
): Value {
  const given = target.kind === 'cell' && value.kind !== 'cell' ? cellArray([value]) : value;
  if (isCollection(target) && isCollection(given)) {
    const adopts = target.kind !== given.kind && countOf(target.dims) === 0;
    const start = adopts ? gather(given, [], target.dims) : target;
    const result = putCollection(start, subscripts, given, reuse);
    if (result) return result;
  }
  for (const party of [target, given]) {
    if (party.kind !== 'object') continue;
    const result = classOf(party).withIndex?.(target, subscripts, given);
    if (result !== undefined) return toValue(result);
  }
  const found = `${describeValue(value)} cannot go into ${describeValue(target)} with ( )`;
  throw new LanguageError(`Here ${found}. A cell array holds anything: write c{k} = ... instead.`);
}
