import { largest, range, sum } from '../../../linalg/index.ts';
import type { Call, Returned } from '../../builtin.ts';
import { concatenate } from '../../operations/index.ts';
import {
  type Collection,
  type Dims,
  countOf,
  dimsOf,
  isBlank,
  isVectorDims,
  numel,
  requireRoom,
  rowVector,
  showDims,
} from '../../values/index.ts';
import {
  readAll,
  readOptional,
  readSizes,
  toAxis,
  toCollection,
  toCount,
  toIntegers,
} from '../arguments.ts';
import { type Definition, define } from '../declare.ts';
import { defaultAxis, remap, reshaped, resized, sizeAlong } from '../slices.ts';

/** The sizes as exactly `count` numbers, the last of which takes in all further dimensions. */
export function folded(dims: Dims, count: number): number[] {
  return range(count).map((k) => (k === count - 1 ? countOf(dims.slice(k)) : sizeAlong(dims, k)));
}

function size(call: Call): Returned {
  const dims = dimsOf(call.value(0));
  if (call.args.length === 1)
    return call.nargout > 1 ? folded(dims, call.nargout) : rowVector(dims);
  const asked = readAll(call, toIntegers, 1).flat();
  if (asked.some((dimension) => dimension < 1)) throw call.error('Dimensions count from 1.', 1);
  const sizes = asked.map((dimension) => sizeAlong(dims, dimension - 1));
  if (call.nargout > 1 && call.nargout < sizes.length) {
    throw call.error(`${sizes.length} dimensions need as many outputs, or one.`);
  }
  return call.nargout > 1 ? sizes : rowVector(sizes);
}

function reshape(call: Call): Collection {
  const x = call.read(0, toCollection);
  const given =
    call.args.length === 2
      ? call.read(1, toIntegers)
      : readAll(call, (value, what) => (isBlank(value) ? undefined : toCount(value, what)), 1);
  const known = given.filter((length) => length !== undefined);
  if (given.length < 2 || known.length < given.length - 1 || known.some((length) => length < 0)) {
    throw call.error(
      'reshape needs two or more sizes, none negative and at most one of them [].',
      1,
    );
  }
  const dims = given.map((length) => length ?? Math.floor(numel(x) / (countOf(known) || 1)));
  if (requireRoom(dims) !== numel(x)) {
    const asked = given.map((length) => length ?? '[]').join('×');
    throw call.error(
      `The ${numel(x)} entries of a ${showDims(x.dims)} array cannot fill ${asked}.`,
    );
  }
  return reshaped(x, dims);
}

export function permuted<T extends Collection>(x: T, order: readonly number[]): T {
  const dims = order.map((axis) => sizeAlong(x.dims, axis));
  const strides = order.map((axis) => countOf(x.dims.slice(0, axis)));
  return remap(x, dims, (index) => index, strides);
}

function permutation(name: string, help: string, inverse: boolean): Definition {
  return define(`${name}(A, order)`, help, (call) => {
    const x = call.read(0, toCollection);
    const order = call.read(1, toIntegers).map((dimension) => dimension - 1);
    const length = Math.max(x.dims.length, order.length);
    if (order.toSorted((a, b) => a - b).join() !== range(length).join()) {
      throw call.error(`The order must hold each of 1 to ${length} once.`, 1);
    }
    return permuted(x, inverse ? order.map((_, axis) => order.indexOf(axis)) : order);
  });
}

function flipped(x: Collection, along = defaultAxis(x.dims)): Collection {
  return remap(x, x.dims, (index, axis) => (axis === along ? x.dims[axis] - 1 - index : index));
}

/** Moves the entries round along each axis by that axis's amount. */
export function shifted(x: Collection, amount: (axis: number) => number): Collection {
  return remap(x, x.dims, (index, axis) => {
    const length = x.dims[axis];
    return (index - (amount(axis) % length) + length) % length;
  });
}

function circshift(call: Call): Collection {
  const x = call.read(0, toCollection);
  const amounts = call.has(2) ? [call.integer(1)] : call.read(1, toIntegers);
  const along = readOptional(call, 2, toAxis) ?? defaultAxis(x.dims);
  if (amounts.length === 1) return shifted(x, (axis) => (axis === along ? amounts[0] : 0));
  return shifted(x, (axis) => amounts.at(axis) ?? 0);
}

function repmat(call: Call): Collection {
  const x = call.read(0, toCollection);
  const copies = readSizes(call, 1);
  const axes = range(Math.max(x.dims.length, copies.length));
  const dims = axes.map((axis) => sizeAlong(x.dims, axis) * sizeAlong(copies, axis));
  return remap(x, dims, (index, axis) => index % sizeAlong(x.dims, axis));
}

function repelem(call: Call): Collection {
  const x = call.read(0, toCollection);
  const given = readAll(call, toIntegers, 1);
  if (given.length === 1 && !isVectorDims(x.dims)) {
    throw call.error('To repeat the entries of a matrix, give a count for each dimension.', 1);
  }
  const byAxis = given.length === 1 && x.dims[0] === 1 ? [[1], given[0]] : given;
  const sources = resized(x.dims, byAxis.length, sizeAlong(x.dims, byAxis.length)).map(
    (length, axis) => {
      const listed = byAxis.at(axis) ?? [1];
      const counts = listed.length === 1 ? range(length).map(() => listed[0]) : listed;
      if (counts.length !== length || counts.some((count) => count < 0)) {
        throw call.error(`repelem needs one count, or ${length}, and none negative.`, 1);
      }
      requireRoom([sum(counts), 1]);
      return counts.flatMap((count, index) => new Array<number>(count).fill(index));
    },
  );
  return remap(
    x,
    sources.map(({ length }) => length),
    (index, axis) => sources[axis][index],
  );
}

function measure(name: string, help: string, of: (dims: Dims) => number): Definition {
  return define(`${name}(A)`, help, (call) => of(dimsOf(call.value(0))));
}

export const shape = [
  define(
    'size(A) | [m, n, ...] = size(A) | size(A, dim, ...)',
    'The size in each dimension.',
    size,
  ),
  measure('numel', 'The number of entries.', countOf),
  measure(
    'length',
    'The largest size, or 0 if A is empty.',
    (dims) => countOf(dims) && largest(dims),
  ),
  measure('ndims', 'The number of dimensions.', (dims) => dims.length),
  ...['rows', 'height'].map((name) => measure(name, 'The number of rows.', (dims) => dims[0])),
  ...['columns', 'width'].map((name) => measure(name, 'The number of columns.', (dims) => dims[1])),
  define(
    'reshape(A, m, n, ...) | reshape(A, sizes)',
    'The same entries, column by column, in a new size. One size may be [].',
    reshape,
  ),
  define('squeeze(A)', 'Removes the dimensions of size 1.', (call) => {
    const x = call.read(0, toCollection);
    return x.dims.length === 2
      ? x
      : reshaped(
          x,
          x.dims.filter((length) => length !== 1),
        );
  }),
  permutation('permute', 'Reorders the dimensions.', false),
  permutation('ipermute', 'Undoes permute.', true),
  define('cat(dim, ...)', 'Joins arrays along a dimension.', (call) =>
    concatenate(call.read(0, toAxis), call.rest(1)),
  ),
  define('horzcat(...)', 'Joins arrays side by side: [A, B].', (call) =>
    concatenate(1, call.rest(0)),
  ),
  define('vertcat(...)', 'Stacks arrays: [A; B].', (call) => concatenate(0, call.rest(0))),
  define('repmat(A, n) | repmat(A, m, n, ...)', 'Copies of A, as tiles.', repmat),
  define('repelem(v, n) | repelem(A, m, n, ...)', 'Repeats each entry.', repelem),
  define(
    'circshift(A, k) | circshift(A, k, dim)',
    'Moves the entries round by k places.',
    circshift,
  ),
  define('flip(A) | flip(A, dim)', 'Reverses the order along a dimension.', (call) =>
    flipped(call.read(0, toCollection), readOptional(call, 1, toAxis)),
  ),
  define('flipud(A)', 'Reverses the order of the rows.', (call) =>
    flipped(call.read(0, toCollection), 0),
  ),
  define('fliplr(A)', 'Reverses the order of the columns.', (call) =>
    flipped(call.read(0, toCollection), 1),
  ),
  define('rot90(A) | rot90(A, k)', 'Turns a matrix anticlockwise by k right angles.', (call) => {
    const x = call.read(0, toCollection);
    const turns = (((call.has(1) ? call.integer(1) : 1) % 4) + 4) % 4;
    const swapped = [1, 0, ...range(x.dims.length).slice(2)];
    return range(turns).reduce((turned) => flipped(permuted(turned, swapped), 0), x);
  }),
];
