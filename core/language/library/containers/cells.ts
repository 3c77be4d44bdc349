import { range, sum } from '../../../linalg/index.ts';
import type { Call, Returned } from '../../builtin.ts';
import { concatenate, gather } from '../../operations/index.ts';
import {
  type CellArray,
  type Collection,
  EMPTY,
  type Value,
  cellArray,
  countOf,
  mismatch,
  requireItemRoom,
  showDims,
} from '../../values/index.ts';
import { readAll, readOptional, readSizes, toCollection, toIntegers } from '../arguments.ts';
import { define } from '../declare.ts';
import { remap, sizeAlong } from '../slices.ts';

export function toCells(value: Value, what: string): CellArray {
  if (value.kind !== 'cell') throw mismatch(what, 'a cell array', value);
  return value;
}

export function elementOf(x: Collection, position: number): Collection {
  return gather(x, [position], [1, 1]);
}

/** The blocks of x, given their sizes along each axis. */
function blocksOf(x: Collection, sizes: readonly number[][]): CellArray {
  const dims = sizes.map(({ length }) => length);
  const starts = sizes.map((list) => {
    let end = 0;
    return list.map((size) => (end += size) - size);
  });
  const items = range(requireItemRoom(dims)).map((position) => {
    const block = dims.map(
      (count, axis) => Math.floor(position / countOf(dims.slice(0, axis))) % count,
    );
    return remap(
      x,
      block.map((k, axis) => sizes[axis][k]),
      (index, axis) => starts[axis][block[axis]] + index,
    );
  });
  return cellArray(items, dims);
}

function num2cell(call: Call): CellArray {
  const x = call.read(0, toCollection);
  const whole = readOptional(call, 1, toIntegers);
  if (!whole)
    return cellArray(
      range(requireItemRoom(x.dims)).map((k) => elementOf(x, k)),
      x.dims,
    );
  return blocksOf(
    x,
    x.dims.map((size, axis) => (whole.includes(axis + 1) ? [size] : range(size).map(() => 1))),
  );
}

function mat2cell(call: Call): CellArray {
  const x = call.read(0, toCollection);
  const given = readAll(call, toIntegers, 1);
  const sizes = range(Math.max(x.dims.length, given.length)).map((axis) => {
    const list = given.at(axis) ?? [x.dims[axis]];
    if (sum(list) === sizeAlong(x.dims, axis) && list.every((size) => size >= 0)) return list;
    throw call.error(
      `The sizes [${list.join(' ')}] do not divide dimension ${axis + 1} of a ${showDims(x.dims)} array.`,
      axis + 1,
    );
  });
  return blocksOf(x, sizes);
}

/** Cells are joined into rows, rows into pages, and pages along the further axes. */
function cell2mat(call: Call): Value {
  const { dims, items } = call.read(0, toCells);
  if (items.length === 0) return EMPTY;
  const join = (axes: number[], offset: number): Value => {
    if (axes.length === 0) return items[offset];
    const [axis, ...inner] = axes;
    const stride = countOf(dims.slice(0, axis));
    return concatenate(
      axis,
      range(dims[axis]).map((k) => join(inner, offset + k * stride)),
    );
  };
  return join([...range(dims.length).slice(2).reverse(), 0, 1], 0);
}

function deal(call: Call): Returned {
  const wanted = Math.max(call.nargout, 1);
  if (call.args.length === 1) return range(wanted).map(() => call.args[0]);
  if (call.args.length !== wanted)
    throw call.error(`deal has ${call.args.length} values for ${wanted} outputs.`);
  return call.rest(0);
}

export const cells = [
  define('cell(n) | cell(m, n, ...) | cell', 'A cell array of empty matrices.', (call) => {
    const dims = call.args.length > 0 ? readSizes(call) : [0, 0];
    return cellArray(new Array<Value>(requireItemRoom(dims)).fill(EMPTY), dims);
  }),
  define(
    'num2cell(A) | num2cell(A, dims)',
    'Each entry, or each slice along dims, in a cell of its own.',
    num2cell,
  ),
  define(
    'mat2cell(A, rows, ...)',
    'The blocks of an array, given their sizes in each dimension.',
    mat2cell,
  ),
  define('cell2mat(c)', 'Joins the blocks in a cell array.', cell2mat),
  define(
    '[a, b, ...] = deal(x, ...)',
    'Gives each output its own argument, or all of them the only one.',
    deal,
  ),
];
