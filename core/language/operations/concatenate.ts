import {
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
  describeValue,
  isBlank,
  realArray,
  requireItemRoom,
  showDims,
  structArray,
  toValue,
} from '../values/index.ts';

function agree(a: Dims, b: Dims, dimension: number): boolean {
  for (let k = 0; k < Math.max(a.length, b.length); k++) {
    if (k !== dimension && (a.at(k) ?? 1) !== (b.at(k) ?? 1)) return false;
  }
  return true;
}

function misfit(a: Dims, b: Dims, dimension: number): LanguageError {
  const sizes = `they are ${showDims(a)} and ${showDims(b)}`;
  const need = [
    'Parts above one another need the same number of columns',
    'Parts side by side need the same number of rows',
  ].at(dimension);
  return new LanguageError(`${need ?? 'The parts need the same size'}, but ${sizes}.`);
}

/** The size of the whole. An empty part such as 1×0 that does not fit is passed over. */
function joinedDims(dimension: number, sizes: readonly Dims[]): Dims {
  const isSlight = (dims: Dims): boolean => dims.length === 2 && dims[0] + dims[1] <= 1;
  const first = sizes.find((dims) => !isSlight(dims)) ?? sizes[0];
  const result = [...first];
  while (result.length <= dimension) result.push(1);
  result[dimension] = 0;
  for (const dims of sizes) {
    if (agree(first, dims, dimension)) result[dimension] += dims.at(dimension) ?? 1;
    else if (!isSlight(dims)) throw misfit(first, dims, dimension);
  }
  return result;
}

/** Fills `whole`: each part gives one run of elements for every position beyond `dimension`. */
function interleave<T, Whole extends Record<number, T>>(
  whole: Whole,
  parts: readonly ArrayLike<T>[],
  dims: Dims,
  dimension: number,
): Whole {
  if (countOf(dims) === 0) return whole;
  const rounds = countOf(dims.slice(dimension + 1));
  const lane: Record<number, T> = whole;
  let next = 0;
  for (let round = 0; round < rounds; round++) {
    for (const part of parts) {
      const run = part.length / rounds;
      for (let k = round * run; k < (round + 1) * run; k++) lane[next++] = part[k];
    }
  }
  return whole;
}

function joinArrays(parts: readonly NumericArray[], dims: Dims, dimension: number): NumericArray {
  const join = (lanes: Float64Array[]): Float64Array =>
    interleave(allocate(dims), lanes, dims, dimension);
  const re = join(parts.map((part) => part.re));
  if (parts.some((part) => part.type === 'char')) {
    const result = realArray(dims, re, 'char');
    if (!parts.every((part) => part.strings)) return result;
    return { ...result, strings: parts.flatMap((part) => part.strings ?? []) };
  }
  if (parts.every((part) => part.type === 'logical')) return realArray(dims, re, 'logical');
  if (!parts.some((part) => part.im)) return realArray(dims, re);
  return complexArray(dims, re, join(parts.map((part) => part.im ?? allocate(part.dims))));
}

function joinItems(lanes: (readonly Value[])[], dims: Dims, dimension: number): Value[] {
  return interleave(new Array<Value>(requireItemRoom(dims)), lanes, dims, dimension);
}

function joinStructs(parts: readonly StructArray[], dims: Dims, dimension: number): StructArray {
  const fields = new Map<string, Value[]>();
  for (const name of new Set(parts.flatMap((part) => [...part.fields.keys()]))) {
    const lanes = parts.map((part) => {
      const items = part.fields.get(name);
      if (items) return items;
      throw new LanguageError(`Joined structs need the same fields, but one lacks ${name}.`);
    });
    fields.set(name, joinItems(lanes, dims, dimension));
  }
  return structArray(dims, fields);
}

function joinOthers(dimension: number, parts: readonly Value[]): Value {
  for (const part of parts) {
    if (part.kind !== 'object') continue;
    const result = classOf(part).concatenate?.(dimension, parts);
    if (result !== undefined) return toValue(result);
  }
  const other = parts.find((part) => part.kind !== parts[0].kind) ?? parts[1];
  const found = `${describeValue(parts[0])} with ${describeValue(other)}`;
  throw new LanguageError(`Brackets cannot join ${found}. A cell array, {a, b}, holds anything.`);
}

/** Along a zero-based dimension: 0 for `[a; b]` and 1 for `[a, b]`. */
export function concatenate(dimension: number, given: readonly Value[]): Value {
  let parts = given.filter((part) => !isBlank(part));
  const whole = (some: readonly Collection[]): Dims =>
    joinedDims(
      dimension,
      some.map((part) => part.dims),
    );
  if (parts.length > 0 && given.some((part) => part.kind === 'cell')) {
    const cells = parts.map((part) => (part.kind === 'cell' ? part : cellArray([part])));
    const dims = whole(cells);
    const lanes = cells.map((cell) => cell.items);
    return cellArray(joinItems(lanes, dims, dimension), dims);
  }
  if (parts.length === 0) {
    return given.find((part) => part.kind !== 'array' || part.type === 'char') ?? EMPTY;
  }
  const isDouble = (part: Value): boolean => part.kind === 'array' && part.type === 'double';
  if (given.some(isDouble)) {
    // Even `[]` makes truth values into numbers.
    parts = parts.map((part) =>
      part.kind === 'array' && part.type === 'logical' ? realArray(part.dims, part.re) : part,
    );
  }
  if (parts.length === 1) return parts[0];
  if (parts.every((part) => part.kind === 'array'))
    return joinArrays(parts, whole(parts), dimension);
  if (parts.every((part) => part.kind === 'struct')) {
    return joinStructs(parts, whole(parts), dimension);
  }
  return joinOthers(dimension, parts);
}
