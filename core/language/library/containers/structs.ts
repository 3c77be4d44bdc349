import { range } from '../../../linalg/index.ts';
import type { Call, Returned } from '../../builtin.ts';
import { asStruct, fieldNamesOf, fieldOf, withField } from '../../operations/index.ts';
import {
  type StructArray,
  type Value,
  cellArray,
  countOf,
  isBlank,
  isText,
  mismatch,
  numel,
  realArray,
  requireItemRoom,
  sameDims,
  showDims,
  struct,
  structArray,
  text,
  toText,
  toTexts,
} from '../../values/index.ts';
import { readAll, readOptional, toAxis } from '../arguments.ts';
import { define } from '../declare.ts';
import { toCells } from './cells.ts';

export function toStruct(value: Value, what: string): StructArray {
  const fields = asStruct(value);
  if (!fields) throw mismatch(what, 'a struct', value);
  return fields;
}

function toFieldName(value: Value, what: string): string {
  const name = toText(value, what);
  if (!/^[a-zA-Z]\w*$/.test(name))
    throw mismatch(what, `a valid field name, unlike '${name}'`, value);
  return name;
}

function makeStruct(call: Call): Returned {
  if (call.args.length === 1)
    return isBlank(call.value(0)) ? structArray([0, 0], new Map()) : call.read(0, toStruct);
  if (call.args.length % 2 === 1) throw call.error('struct takes names and values in pairs.');
  const values = call.rest(0).filter((_, key) => key % 2 === 1);
  const lists = values.filter((value) => value.kind === 'cell').filter((list) => numel(list) !== 1);
  const dims = lists.at(0)?.dims ?? [1, 1];
  const odd = lists.find((list) => !sameDims(list.dims, dims));
  if (odd) {
    const sizes = `${showDims(dims)} and ${showDims(odd.dims)}`;
    throw call.error(
      `Cell arrays give a struct array its size, and these are ${sizes}. To store one whole, write {{...}}.`,
    );
  }
  const fields = values.map((value, k) => {
    const items = value.kind === 'cell' ? value.items : [value];
    return [
      call.read(2 * k, toFieldName),
      range(countOf(dims)).map((at) => items[at % items.length]),
    ] as const;
  });
  return structArray(dims, new Map(fields));
}

function isfield(call: Call): Returned {
  const [owner, asked] = call.args;
  const holds = (name: Value): boolean =>
    isText(name) && (asStruct(owner)?.fields.has(toText(name)) ?? false);
  return asked.kind === 'cell'
    ? realArray(
        asked.dims,
        Float64Array.from(asked.items, (name) => Number(holds(name))),
        'logical',
      )
    : holds(asked);
}

function rmfield(call: Call): StructArray {
  const given = call.read(0, toStruct);
  const fields = new Map(given.fields);
  for (const name of call.read(1, toTexts)) {
    if (!fields.delete(name)) throw call.error(`The struct has no field ${name}.`, 1);
  }
  return structArray(given.dims, fields);
}

function withNested(target: Value, [name, ...rest]: string[], value: Value): Value {
  if (rest.length === 0) return withField(target, name, value);
  const inner = fieldNamesOf(target).includes(name) ? fieldOf(target, name)[0] : struct({});
  return withField(target, name, withNested(inner, rest, value));
}

function cell2struct(call: Call): StructArray {
  const { dims, items } = call.read(0, toCells);
  const names = call.read(1, toTexts).map((name) => toFieldName(text(name), 'A name'));
  const axis = readOptional(call, 2, toAxis) ?? 0;
  if (dims.length > 2 || dims[axis] !== names.length) {
    throw call.error(
      `${names.length} names do not fit dimension ${axis + 1} of a ${showDims(dims)} cell array.`,
      1,
    );
  }
  const count = dims[1 - axis];
  const valuesOf = (k: number): Value[] =>
    range(count).map((at) => items[axis === 0 ? k + at * dims[0] : at + k * count]);
  return structArray([count, 1], new Map(names.map((name, k) => [name, valuesOf(k)])));
}

export const structs = [
  define(
    'struct(name, value, ...) | struct',
    'A struct. Values that are cell arrays make a struct array.',
    makeStruct,
  ),
  define('fieldnames(s)', 'The names of the fields, as a column of texts.', (call) => {
    const given = call.value(0);
    const names = fieldNamesOf(given.kind === 'object' ? given : call.read(0, toStruct));
    return cellArray(names.map(text), [names.length, 1]);
  }),
  define('isfield(s, name)', 'Whether a struct has the field.', isfield),
  define('rmfield(s, names)', 'The struct without these fields.', rmfield),
  define('getfield(s, name, ...)', 's.name, through any number of names.', (call) =>
    readAll(call, toText, 1).reduce(
      (owner, name) => fieldOf(owner, name).at(0) ?? owner,
      call.value(0),
    ),
  ),
  define('setfield(s, name, value, ...)', 'The struct with s.name = value.', (call) => {
    const last = call.args.length - 1;
    return withNested(call.value(0), readAll(call, toFieldName, 1, last), call.value(last));
  }),
  define('struct2cell(s)', 'The values of the fields, as a column.', (call) => {
    const { dims, fields } = call.read(0, toStruct);
    requireItemRoom([fields.size, ...dims]);
    const items = range(countOf(dims)).flatMap((at) =>
      Array.from(fields.values(), (values) => values[at]),
    );
    return cellArray(items, [fields.size, ...dims]);
  }),
  define(
    'cell2struct(c, names) | cell2struct(c, names, dim)',
    'A struct whose fields run along one dimension of c.',
    cell2struct,
  ),
];
