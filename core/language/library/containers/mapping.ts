// A function applied to every element of some arrays.
import { range } from '../../../linalg/index.ts';
import type { Call, Returned } from '../../builtin.ts';
import { concatenate } from '../../operations/index.ts';
import {
  type Dims,
  LanguageError,
  LimitError,
  type Value,
  cellArray,
  countOf,
  describeValue,
  isTrue,
  numel,
  realArray,
  requireItemRoom,
  sameDims,
  showDims,
  struct,
} from '../../values/index.ts';
import { readAll, toCollection, wordOf } from '../arguments.ts';
import { define } from '../declare.ts';
import { reshaped } from '../slices.ts';
import { elementOf, toCells } from './cells.ts';
import { toStruct } from './structs.ts';

interface Mapping {
  /** Where the data end among the arguments. */
  end: number;
  uniform: boolean;
  handler?: Value;
}

function readMapping(call: Call): Mapping {
  const mapping: Mapping = { end: call.args.length, uniform: true };
  for (; mapping.end >= 4; mapping.end -= 2) {
    const [name, value] = [wordOf(call.args[mapping.end - 2]) ?? '', call.args[mapping.end - 1]];
    // Scripts often shorten 'UniformOutput' to 'uni' or 'un'.
    if (name.length > 1 && 'uniformoutput'.startsWith(name))
      mapping.uniform = isTrue(value, 'UniformOutput');
    else if (name === 'errorhandler') mapping.handler = value;
    else break;
  }
  call.rest(mapping.end);
  return mapping;
}

/** For each output, its value at every element. */
function applyToAll(
  call: Call,
  { handler }: Mapping,
  count: number,
  argumentsAt: (k: number) => Value[],
): Value[][] {
  const callee = call.args[0].kind === 'function' ? call.args[0] : call.text(0);
  const results = range(count).map((k) => {
    try {
      return call.invoke(callee, argumentsAt(k), call.nargout);
    } catch (error) {
      if (!handler || !(error instanceof LanguageError) || error instanceof LimitError) throw error;
      const report = struct({ message: error.message, identifier: error.identifier, index: k + 1 });
      return call.invoke(handler, [report, ...argumentsAt(k)], call.nargout);
    }
  });
  const outputs = results.some(({ length }) => length === 0) ? 0 : Math.max(call.nargout, 1);
  return range(outputs).map((output) => results.map((values) => values[output]));
}

function uniformArray(call: Call, values: Value[], dims: Dims): Value {
  const odd = values.findIndex(
    (value) => numel(value) !== 1 || (value.kind !== 'array' && value.kind !== 'struct'),
  );
  if (odd >= 0) {
    throw call.error(
      `The function gave ${describeValue(values[odd])} for element ${odd + 1}. To collect such results, add 'UniformOutput', false.`,
      0,
    );
  }
  return values.length === 0
    ? realArray(dims)
    : reshaped(toCollection(concatenate(0, values), 'The result'), dims);
}

function mapOver<T extends { dims: Dims }>(
  call: Call,
  convert: (value: Value, what: string) => T,
  element: (list: T, k: number) => Value,
): Returned {
  const mapping = readMapping(call);
  const lists = readAll(call, convert, 1, mapping.end);
  const { dims } = lists[0];
  const odd = lists.findIndex((list) => !sameDims(list.dims, dims));
  if (odd >= 0)
    throw call.error(
      `The arrays must have one size, but they are ${showDims(dims)} and ${showDims(lists[odd].dims)}.`,
      odd + 1,
    );
  requireItemRoom(dims);
  const outputs = applyToAll(call, mapping, countOf(dims), (k) =>
    lists.map((list) => element(list, k)),
  );
  return outputs.map((values) =>
    mapping.uniform ? uniformArray(call, values, dims) : cellArray(values, dims),
  );
}

function structfun(call: Call): Returned {
  const mapping = readMapping(call);
  const fields = [...call.read(1, toStruct).fields];
  const outputs = applyToAll(call, mapping, fields.length, (k) => fields[k][1].slice(0, 1));
  return outputs.map((values) =>
    mapping.uniform
      ? uniformArray(call, values, [values.length, 1])
      : struct(fields.map(([name], k) => [name, values[k]] as const)),
  );
}

export const mapping = [
  define(
    '[a, ...] = cellfun(f, c, ...)',
    "f of what each cell holds. With 'UniformOutput', false, the results are cells too.",
    (call) => mapOver(call, toCells, ({ items }, k) => items[k]),
  ),
  define('[a, ...] = arrayfun(f, A, ...)', 'As cellfun, for each entry of an array.', (call) =>
    mapOver(call, toCollection, elementOf),
  ),
  define('[a, ...] = structfun(f, s, ...)', 'As cellfun, for each field of a struct.', structfun),
];
