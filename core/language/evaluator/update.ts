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
  numel,
} from '../values/index.ts';
import { type Operand, box } from './operand.ts';
import type { Ownership } from './ownership.ts';
import { type Key, overwrite } from './shortcuts.ts';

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

/** The changed subject. Any array, cell array or struct that it returns is the caller's to own. */
export function update(
  subject: Value,
  path: readonly Key[],
  value: Operand | typeof DELETION,
  owned: Ownership,
): Value {
  const [key] = path;
  const reuse = owned.has(subject);
  if (path.length > 1) {
    const old = partAt(subject, key);
    const part = update(old, path.slice(1), value, owned);
    // What parentheses name is only a copy, and an object keeps its parts its own way.
    if (part !== old && key.kind !== 'parens' && subject.kind !== 'object') owned.addPart(part);
    return put(subject, key, part, reuse);
  }
  if (value !== DELETION) return put(subject, key, value, reuse);
  return key.kind === 'parens'
    ? withoutIndex(subject, key.subscripts.map(box))
    : put(subject, key, EMPTY, reuse);
}
