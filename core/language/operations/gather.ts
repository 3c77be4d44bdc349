// Moves the elements of any array, cell array or struct array, without regard to what they are.
import {
  type Collection,
  type Dims,
  EMPTY,
  LanguageError,
  type Value,
  allocate,
  cellArray,
  complexArray,
  realArray,
  requireItemRoom,
  showDims,
  structArray,
} from '../values/index.ts';

function gatherNumbers(from: Float64Array, positions: ArrayLike<number>, dims: Dims): Float64Array {
  const result = allocate(dims);
  for (let k = 0; k < result.length; k++) {
    if (positions[k] >= 0) result[k] = from[positions[k]];
  }
  return result;
}

function gatherItems(from: readonly Value[], positions: ArrayLike<number>, dims: Dims): Value[] {
  const result = new Array<Value>(requireItemRoom(dims));
  for (let k = 0; k < result.length; k++) result[k] = positions[k] < 0 ? EMPTY : from[positions[k]];
  return result;
}

/** A new collection of the elements at zero-based linear positions. A -1 gives 0, or `[]`. */
export function gather<C extends Collection>(from: C, positions: ArrayLike<number>, dims: Dims): C;
export function gather(from: Collection, positions: ArrayLike<number>, dims: Dims): Collection {
  switch (from.kind) {
    case 'array': {
      const re = gatherNumbers(from.re, positions, dims);
      if (!from.im) return realArray(dims, re, from.type);
      return complexArray(dims, re, gatherNumbers(from.im, positions, dims));
    }
    case 'cell':
      return cellArray(gatherItems(from.items, positions, dims), dims);
    case 'struct': {
      const fields = new Map<string, Value[]>();
      for (const [name, items] of from.fields)
        fields.set(name, gatherItems(items, positions, dims));
      return structArray(dims, fields);
    }
  }
}

/** With no conjugation. */
export function transpose<C extends Collection>(from: C): C {
  if (from.dims.length > 2) {
    throw new LanguageError(`A ${showDims(from.dims)} array has no transpose: use permute.`);
  }
  const [rows, columns] = from.dims;
  const positions = new Int32Array(rows * columns);
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) positions[i * columns + j] = j * rows + i;
  }
  return gather(from, positions, [columns, rows]);
}
