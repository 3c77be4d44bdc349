// Puts a value at the end of a path into a variable, as in s.runs{3}(2, :) = v.
import {
  UNSET,
  asStruct,
  extentsOf,
  fieldOf,
  index,
  namedPositions,
  reachOf,
  withField,
  withIndex,
  withoutIndex,
} from '../operations/index.ts';
import {
  EMPTY,
  LanguageError,
  type Value,
  cellArray,
  describeValue,
  dimsOf,
  isBlank,
  isCollection,
  numel,
} from '../values/index.ts';
import { quickPosition } from './access.ts';
import { type Operand, box } from './operand.ts';

export type Key =
  { kind: 'field'; name: string } | { kind: 'parens' | 'braces'; subscripts: readonly Operand[] };

/** Stands for the `[]` of `x(k) = []`. */
export const DELETION = Symbol('deletion');

function existsAt(subject: Value, subscripts: readonly Value[]): boolean {
  const extents = extentsOf(dimsOf(subject), subscripts.length);
  return subscripts.every((item, k) => reachOf(namedPositions(item, extents[k])) <= extents[k]);
}

function only(items: readonly Value[]): Value {
  if (items.length === 1) return items[0];
  throw new LanguageError(`This names ${items.length} elements, but just one can be assigned to.`);
}

/** What the key names now, or `[]` if the assignment will create it. */
export function partAt(subject: Value, key: Key): Value {
  if (key.kind === 'field') {
    if (subject.kind === 'object') return only(fieldOf(subject, key.name));
    const items = asStruct(subject)?.fields.get(key.name);
    return items?.length ? only(items) : UNSET;
  }
  const subscripts = key.subscripts.map(box);
  if (numel(subject) === 0 || !existsAt(subject, subscripts)) return UNSET;
  const part = index(subject, subscripts);
  if (key.kind === 'parens') return part;
  if (part.kind !== 'cell') throw notCell(subject);
  return only(part.items);
}

function notCell(subject: Value): LanguageError {
  return new LanguageError(`Braces index a cell array, but this is ${describeValue(subject)}.`);
}

/** Overwrites one element that exists already, if that is all there is to do. */
export function overwrite(subject: Value, key: Key, value: Operand): boolean {
  if (key.kind === 'field') {
    const items = subject.kind === 'struct' ? subject.fields.get(key.name) : undefined;
    if (items?.length !== 1) return false;
    (items as Value[])[0] = box(value);
  } else if (key.kind === 'braces') {
    if (subject.kind !== 'cell') return false;
    const position = quickPosition(subject.dims, subject.items.length, key.subscripts);
    if (position < 0) return false;
    (subject.items as Value[])[position] = box(value);
  } else {
    if (subject.kind !== 'array' || subject.im || typeof value === 'object') return false;
    if (subject.type !== 'double' && (subject.type === 'char' || typeof value === 'number')) {
      return false;
    }
    const position = quickPosition(subject.dims, subject.re.length, key.subscripts);
    if (position < 0) return false;
    subject.re[position] = Number(value);
  }
  return true;
}

function put(subject: Value, key: Key, value: Operand, reuse: boolean): Value {
  if (reuse && overwrite(subject, key, value)) return subject;
  if (key.kind === 'field') return withField(subject, key.name, box(value));
  const subscripts = key.subscripts.map(box);
  if (key.kind === 'parens') return withIndex(subject, subscripts, box(value), reuse);
  if (subject.kind !== 'cell' && !isBlank(subject)) throw notCell(subject);
  const extents = extentsOf(dimsOf(subject), subscripts.length);
  const named = subscripts.map((item, k) => namedPositions(item, extents[k] || 1).length);
  if (named.some((count) => count !== 1)) {
    throw new LanguageError('Braces assign to one cell. For several, write c(1:2) = {a, b}.');
  }
  return withIndex(subject, subscripts, cellArray([box(value)]), reuse);
}

/** `owned` holds the parts of the variable that may be overwritten, and gains those made here. */
export function update(
  subject: Value,
  path: readonly Key[],
  value: Operand | typeof DELETION,
  owned: WeakSet<Value>,
): Value {
  const [key] = path;
  const reuse = owned.has(subject);
  let result: Value;
  if (path.length > 1) {
    result = put(subject, key, update(partAt(subject, key), path.slice(1), value, owned), reuse);
  } else if (value === DELETION && key.kind === 'parens') {
    result = withoutIndex(subject, key.subscripts.map(box));
  } else {
    result = put(subject, key, value === DELETION ? EMPTY : value, reuse);
  }
  if (result !== subject && isCollection(result) && isCollection(subject)) owned.add(result);
  return result;
}
