import { type Json, toJson } from '../methods/index.ts';
import { outcomeOf } from './methods/design.ts';
import {
  type Dims,
  type NumericArray,
  type Value,
  classOf,
  countOf,
  dataOf,
  isVectorDims,
  textRows,
} from './values/index.ts';

/** A scalar is bare, a vector flat, a matrix a list of rows, and a deeper array a list of pages. */
function nest(dims: Dims, entry: (position: number) => Json, offset = 0): Json {
  const list = (length: number, item: (k: number) => Json): Json[] =>
    Array.from({ length }, (_, k) => item(k));
  const count = countOf(dims);
  if (count === 1) return entry(offset);
  if (count === 0 || isVectorDims(dims)) return list(count, (k) => entry(offset + k));
  const rowsOf = (start: number): Json =>
    list(dims[0], (i) => list(dims[1], (j) => entry(start + j * dims[0] + i)));
  const pagesOf = (sizes: Dims, start: number): Json => {
    if (sizes.length === 2) return rowsOf(start);
    const inner = sizes.slice(0, -1);
    return list(sizes[inner.length], (k) => pagesOf(inner, start + k * countOf(inner)));
  };
  return pagesOf(dims, offset);
}

function arrayToJson(value: NumericArray): Json {
  const { type, dims, re, im } = value;
  if (type === 'char') return dims[0] > 1 ? textRows(value) : textRows(value).join('');
  if (type === 'logical') return nest(dims, (k) => re[k] !== 0);
  const part = (entries: Float64Array): Json => nest(dims, (k) => toJson(entries[k]));
  return im ? { re: part(re), im: part(im) } : part(re);
}

/** A value in the conventions of the command line. */
export function valueToJson(value: Value): Json {
  switch (value.kind) {
    case 'array':
      return arrayToJson(value);
    case 'cell': {
      const items = nest(value.dims, (k) => valueToJson(value.items[k]));
      return value.items.length === 1 ? [items] : items;
    }
    case 'struct':
      return nest(value.dims, (k) =>
        Object.fromEntries([...value.fields].map(([name, items]) => [name, valueToJson(items[k])])),
      );
    case 'function':
      return value.source;
    case 'design':
      return toJson(outcomeOf(value));
    case 'object':
      return classOf(value).json(dataOf(value));
  }
}
