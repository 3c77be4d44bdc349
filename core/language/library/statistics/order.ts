// Extremes, sorting and searching.
import { range } from '../../../linalg/index.ts';
import type { Call, Returned } from '../../builtin.ts';
import { type Complex, broadcast, broadcastComplex, gather } from '../../operations/index.ts';
import {
  type Collection,
  type NumericArray,
  EMPTY,
  isBlank,
  isNumeric,
  isText,
  realArray,
  toTexts,
} from '../../values/index.ts';
import {
  readFlags,
  readOptional,
  toAxis,
  toCount,
  toIntegers,
  toPlane,
  wordOf,
} from '../arguments.ts';
import { type Definition, define } from '../declare.ts';
import {
  type Slice,
  defaultAxis,
  magnitudes,
  mapSlices,
  oneBased,
  remap,
  reshaped,
  sizeAlong,
  takeAlong,
} from '../slices.ts';
import { isMissing, readReduction, reduce } from './reduction.ts';
import { cumulative } from './sums.ts';

export type Comparison = (i: number, j: number) => number;

/** NaN comes last. */
function compareNumbers(a: number, b: number): number {
  return a < b ? -1 : a > b ? 1 : Number(Number.isNaN(a)) - Number(Number.isNaN(b));
}

export function compareTexts(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}

/** Complex numbers go by modulus, then by angle. */
function compareComplex(a: number, b: number, c: number, d: number): number {
  return (
    compareNumbers(Math.hypot(a, b), Math.hypot(c, d)) ||
    compareNumbers(Math.atan2(b + 0, a), Math.atan2(d + 0, c))
  );
}

/** Compares entries by their positions. */
export function comparisonOf({ re, im }: Slice): Comparison {
  if (!im) return (i, j) => compareNumbers(re[i], re[j]);
  return (i, j) => compareComplex(re[i], im[i], re[j], im[j]);
}

/** Compares the rows of a matrix by the listed columns, counted from 1: a negative one descends. */
export function rowComparison(
  A: NumericArray,
  columns = range(A.dims[1]).map((j) => j + 1),
): Comparison {
  const compare = comparisonOf(A);
  return (i, j) => {
    for (const column of columns) {
      const offset = (Math.abs(column) - 1) * A.dims[0];
      const order = Math.sign(column) * compare(offset + i, offset + j);
      if (order !== 0) return order;
    }
    return 0;
  };
}

/** `sign` is 1 for the largest and -1 for the smallest. */
function extremes(name: string, adjective: string, sign: number): Definition[] {
  const ofReals = (a: number, b: number): number =>
    sign * b > sign * a || Number.isNaN(a) ? b : a;
  const ofComplex = (a: number, b: number, c: number, d: number): Complex => {
    const better = !Number.isNaN(c + d) && sign * compareComplex(c, d, a, b) > 0;
    return better || Number.isNaN(a + b) ? [c, d] : [a, b];
  };

  const run = (call: Call): Returned => {
    const given = call.array(0);
    if (call.args.length === 2 || call.has(1)) {
      const word = wordOf(call.args[1]) ?? '';
      // Octave and MATLAB would compare with the codes of the letters, which nobody means.
      if (word.length > 1 && !isText(given)) {
        throw call.error(`An option comes third, as in ${name}(A, [], 'all').`, 1);
      }
      const other = call.array(1);
      if (readFlags(call, 2, ['omitnan']).count > 2)
        throw call.error(`For a dimension, write ${name}(A, [], dim).`, 1);
      return given.im || other.im
        ? broadcastComplex(given, other, ofComplex)
        : broadcast(given, other, ofReals);
    }
    const { x, axis, dims, omitNaN = true } = readReduction(call, 2);
    if (isBlank(given)) return [EMPTY, EMPTY];
    if (sizeAlong(x.dims, axis) === 0) return [x, x];
    const indices = reduce({ x, axis }, (slice) => {
      const compare = comparisonOf(slice);
      let best = 0;
      for (let k = 0; k < slice.re.length; k++) {
        if (isMissing(slice, k) && !omitNaN) return k;
        if (!isMissing(slice, k) && (isMissing(slice, best) || sign * compare(k, best) > 0))
          best = k;
      }
      return best;
    });
    const values = takeAlong(isText(x) ? realArray(x.dims, x.re) : x, axis, indices);
    return [values, oneBased(indices)].map((result) => reshaped(result, dims ?? indices.dims));
  };

  const usage = `[m, k] = ${name}(A) | ${name}(A, B) | ${name}(A, [], dim, ...) | ${name}(A, [], 'all')`;
  const help = `The ${adjective} entry of each column and its place, or of each pair. NaN is passed over.`;
  const running = (a: number, b: number, c: number, d: number): Complex =>
    b === 0 && d === 0 ? [sign * Math.max(sign * a, sign * c), 0] : ofComplex(a, b, c, d);
  return [
    define(usage, help, run, (a, b = a) => ofReals(a, b)),
    cumulative(`cum${name}`, `The ${adjective} entry so far.`, running),
  ];
}

function sort(call: Call): Returned {
  const given = call.value(0);
  const { flags, count } = readFlags(call, 1, ['ascend', 'descend']);
  const sign = flags.has('descend') ? -1 : 1;
  if (given.kind === 'cell') {
    const texts = call.read(0, toTexts);
    const order = range(texts.length).sort((i, j) => sign * compareTexts(texts[i], texts[j]));
    return [
      gather(given, order, given.dims),
      oneBased(realArray(given.dims, Float64Array.from(order))),
    ];
  }
  const x = call.array(0);
  const axis = count > 1 ? call.read(1, toAxis) : defaultAxis(x.dims);
  const n = sizeAlong(x.dims, axis);
  if (call.nargout < 2 && !x.im) {
    const sorted = mapSlices(x, axis, n, ({ re }) => ({
      re: sign > 0 ? re.toSorted() : re.toSorted().reverse(),
    }));
    return { ...sorted, type: x.type };
  }
  const order = mapSlices(x, axis, n, (slice) => {
    const compare = comparisonOf(slice);
    return { re: Float64Array.from(range(n).sort((i, j) => sign * compare(i, j))) };
  });
  return [takeAlong(x, axis, order), oneBased(order)];
}

export function takeRows<T extends Collection>(A: T, rows: readonly number[]): T {
  return remap(A, [rows.length, A.dims[1]], (index, axis) => (axis === 0 ? rows[index] : index));
}

/** For each key of a sort, 1 or -1: from one direction for them all, or from a list. */
function readDirections(call: Call, key: number, count: number): number[] {
  const words = key < call.args.length ? call.read(key, toTexts) : ['ascend'];
  const signs = words.map((word) => ['descend', '', 'ascend'].indexOf(word.toLowerCase()) - 1);
  if ([1, count].includes(signs.length) && signs.every((sign) => Math.abs(sign) === 1)) {
    return range(count).map((k) => signs[k % signs.length]);
  }
  throw call.error(
    "The direction must be 'ascend' or 'descend', or a list with one for each column.",
    key,
  );
}

function sortrows(call: Call): Returned {
  const A = call.read(0, toPlane);
  const hasColumns = isNumeric(call.args.at(1));
  const listed = hasColumns ? readOptional(call, 1, toIntegers) : undefined;
  const columns = listed ?? range(A.dims[1]).map((j) => j + 1);
  if (columns.some((column) => column === 0 || Math.abs(column) > A.dims[1])) {
    throw call.error(`The columns must be among 1 to ${A.dims[1]}, or their negatives.`, 1);
  }
  const signs = readDirections(call, hasColumns ? 2 : 1, columns.length);
  const order = range(A.dims[0]).sort(
    rowComparison(
      A,
      columns.map((column, k) => signs[k] * column),
    ),
  );
  return [takeRows(A, order), oneBased(realArray([order.length, 1], Float64Array.from(order)))];
}

function nonzeroPositions(x: NumericArray): Float64Array {
  const sizes = magnitudes(x);
  return sizes.map((_, k) => k).filter((k) => sizes[k] !== 0);
}

function find(call: Call): Returned {
  const x = call.array(0);
  const all = nonzeroPositions(x);
  const wanted = Math.min(readOptional(call, 1, toCount) ?? Infinity, all.length);
  const start = readFlags(call, 2, ['first', 'last']).flags.has('last') ? all.length - wanted : 0;
  const found = all.slice(start, start + wanted);
  const isRow = x.dims.length === 2 && x.dims[0] === 1;
  const dims =
    isBlank(x) || x.re.length === 1 ? [wanted, wanted] : isRow ? [1, wanted] : [wanted, 1];
  const subscript = (of: (position: number) => number): NumericArray =>
    oneBased(realArray(dims, found.map(of)));
  if (call.nargout < 2) return subscript((k) => k);
  return [
    subscript((k) => k % x.dims[0]),
    subscript((k) => Math.floor(k / x.dims[0])),
    gather(x, found, dims),
  ];
}

export const order = [
  ...extremes('max', 'largest', 1),
  ...extremes('min', 'smallest', -1),
  define(
    "[B, k] = sort(A) | sort(A, dim) | sort(A, dim, 'descend')",
    'Sorts each column. Complex numbers go by modulus, and NaN is largest.',
    sort,
  ),
  define(
    "[B, k] = sortrows(A) | sortrows(A, columns) | sortrows(A, columns, 'descend')",
    'Sorts the rows of a matrix.',
    sortrows,
  ),
  define(
    "issorted(v) | issorted(v, 'descend')",
    'Whether the entries are in rising order, or in falling order.',
    (call) => {
      const x = call.array(0);
      const [sign] = readDirections(call, 1, 1);
      const compare = comparisonOf(x);
      return x.re.every((_, k) => k === 0 || sign * compare(k - 1, k) <= 0);
    },
  ),
  define(
    "find(A) | [i, j, v] = find(A) | find(A, n) | find(A, n, 'last')",
    'Where the entries are not zero.',
    find,
  ),
  define(
    'nnz(A)',
    'The number of entries that are not zero.',
    (call) => nonzeroPositions(call.array(0)).length,
  ),
  define('nonzeros(A)', 'The entries that are not zero, as a column.', (call) => {
    const found = nonzeroPositions(call.array(0));
    return gather(call.array(0), found, [found.length, 1]);
  }),
];
