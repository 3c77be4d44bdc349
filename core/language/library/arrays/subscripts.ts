// Grids, subscripts, and arrays built from subscripts. Sparse matrices are stored as full ones.
import { largest, range } from '../../../linalg/index.ts';
import type { Call } from '../../builtin.ts';
import { binary } from '../../operations/index.ts';
import {
  type Dims,
  type NumericArray,
  allocate,
  columnVector,
  countOf,
  realArray,
  requireRoom,
  sameDims,
  showDims,
  toArray,
  toNumber,
  toNumeric,
} from '../../values/index.ts';
import { readAll, readOptional, toCount, toIntegers, toPlane, toReal } from '../arguments.ts';
import { define } from '../declare.ts';
import { arrange, asColumn, eachPart, fromSlice, remap, tabulated } from '../slices.ts';
import { folded } from './shape.ts';

/** One array for each vector, in which that vector runs along the axis given for it. */
function grids(call: Call, axisOf: (position: number) => number): NumericArray[] {
  const given = readAll(call, toNumeric);
  const vectors = given.length > 1 ? given : range(Math.max(call.nargout, 2)).map(() => given[0]);
  const dims = vectors.map((_, axis) => vectors[axisOf(axis)].re.length);
  return vectors.map((vector, k) => {
    const strides = dims.map((_, axis) => Number(axis === axisOf(k)));
    return remap(vector, dims, (index) => index, strides);
  });
}

/** Zero-based positions from one list of subscripts for each dimension. A list of one is repeated. */
function positionsFrom(call: Call, dims: Dims, subscripts: readonly number[][]): Float64Array {
  const count = subscripts.find(({ length }) => length !== 1)?.length ?? 1;
  const positions = new Float64Array(count);
  subscripts.forEach((list, axis) => {
    if (list.length !== count && list.length !== 1) {
      throw call.error(
        `The lists of subscripts must be equally long, not ${count} and ${list.length}.`,
      );
    }
    const outside = list.find((index) => index < 1 || index > dims[axis]);
    if (outside !== undefined) {
      throw call.error(`The subscript ${outside} lies outside a ${showDims(dims)} array.`);
    }
    const stride = countOf(dims.slice(0, axis));
    for (let k = 0; k < count; k++) positions[k] += (list[k % list.length] - 1) * stride;
  });
  return positions;
}

function readEntries(call: Call, key: number, count: number): NumericArray {
  const values = call.array(key);
  if (values.re.length === count) return values;
  if (values.re.length === 1) return arrange(values, count, 1, () => 0);
  throw call.error(`There must be 1 or ${count} values, but there are ${values.re.length}.`, key);
}

function summedAt(dims: Dims, positions: Float64Array, values: NumericArray): NumericArray {
  const summed = eachPart(values, (part) => {
    const totals = allocate(dims);
    positions.forEach((position, k) => (totals[position] += part[k]));
    return totals;
  });
  return fromSlice(dims, summed);
}

function sparse(call: Call): NumericArray {
  const count = call.args.length;
  if (count === 1) return call.read(0, toPlane);
  if (count === 2) return realArray(readAll(call, toCount));
  // The room to reserve means nothing to a full matrix.
  readOptional(call, 5, toCount);
  const subscripts = readAll(call, toIntegers, 0, 2);
  const dims =
    count > 3 ? readAll(call, toCount, 3, 5) : subscripts.map((list) => Math.max(largest(list), 0));
  const positions = positionsFrom(call, dims, subscripts);
  return summedAt(dims, positions, readEntries(call, 2, positions.length));
}

function accumarray(call: Call): NumericArray {
  const [rows, columns] = call.read(0, toPlane).dims;
  const listed = call.read(0, toIntegers);
  const subscripts = range(columns).map((k) => listed.slice(k * rows, (k + 1) * rows));
  const reach = subscripts.map((list) => Math.max(largest(list), 0));
  const dims = readOptional(call, 2, toIntegers) ?? reach;
  const positions = positionsFrom(call, folded(dims, columns), subscripts);
  const values = readEntries(call, 1, positions.length);
  if (!call.has(3) && !call.has(4)) return summedAt(dims, positions, values);

  if (values.im) throw call.error('With a function or a filling, the values must be real.', 1);
  const groups = new Map<number, number[]>(Array.from(positions, (position) => [position, []]));
  positions.forEach((position, k) => groups.get(position)?.push(values.re[k]));
  const re = allocate(dims).fill(call.has(4) ? call.number(4) : 0);
  const summarise = call.has(3) ? call.value(3) : 'sum';
  for (const [position, group] of groups) {
    const [result] = call.invoke(summarise, [columnVector(group)], 1);
    re[position] = toNumber(result, 'What the function returns');
  }
  return realArray(dims, re);
}

function spdiags(call: Call): NumericArray {
  const offsets = call.read(1, toIntegers);
  const [rows, columns] = readAll(call, toCount, 2);
  const length = Math.min(rows, columns);
  const given = call.read(0, toPlane);
  const B = toArray(
    given.dims[0] === 1
      ? binary(
          '.*',
          given,
          tabulated(length, offsets.length, () => 1),
        )
      : given,
  );
  if (B.dims[0] < length || B.dims[1] !== offsets.length) {
    throw call.error(
      `The diagonals must be ${length}×${offsets.length}, not ${showDims(B.dims)}.`,
      0,
    );
  }
  const columnOf = new Map(offsets.map((offset, k) => [offset, k]));
  return arrange(B, rows, columns, (i, j) => {
    const k = columnOf.get(j - i);
    return k === undefined ? -1 : (rows >= columns ? j : i) + k * B.dims[0];
  });
}

export const subscripts = [
  define(
    '[X, Y] = meshgrid(x) | [X, Y] = meshgrid(x, y) | [X, Y, Z] = meshgrid(x, y, z)',
    'The coordinates of a grid, with x along its rows.',
    (call) => grids(call, (position) => (position < 2 ? 1 - position : position)),
  ),
  define(
    '[X, Y, ...] = ndgrid(x, ...)',
    'The coordinates of a grid, with x down its columns.',
    (call) =>
      call.args.length === 1 && call.nargout < 2
        ? asColumn(call.array(0))
        : grids(call, (position) => position),
  ),
  define('sub2ind(sizes, i, ...)', 'The positions, column by column, of subscripts.', (call) => {
    const lists = readAll(call, toIntegers, 1);
    const positions = positionsFrom(call, folded(call.read(0, toIntegers), lists.length), lists);
    const dims = readAll(call, toReal, 1).find((list) => !sameDims(list.dims, [1, 1]))?.dims;
    return realArray(
      dims ?? [1, 1],
      positions.map((position) => position + 1),
    );
  }),
  define('[i, j, ...] = ind2sub(sizes, k)', 'The subscripts of positions.', (call) => {
    const dims = folded(call.read(0, toIntegers), Math.max(call.nargout, 1));
    const positions = positionsFrom(call, [requireRoom(dims)], [call.read(1, toIntegers)]);
    return dims.map((size, axis) => {
      const stride = countOf(dims.slice(0, axis));
      return realArray(
        call.array(1).dims,
        positions.map((at) => (Math.floor(at / stride) % size) + 1),
      );
    });
  }),
  define(
    'accumarray(subs, values) | accumarray(subs, values, sizes, f, fill)',
    'Sums the values that share a row of subscripts, or applies f to them.',
    accumarray,
  ),
  define(
    'sparse(A) | sparse(m, n) | sparse(i, j, v) | sparse(i, j, v, m, n, room)',
    'A matrix from subscripts and values. It is stored in full.',
    sparse,
  ),
  define(
    'spdiags(B, d, m, n)',
    'The m×n matrix with the columns of B on the diagonals d.',
    spdiags,
  ),
  define('full(A)', 'A itself: every matrix is stored in full.', (call) => call.value(0)),
];
