import { largest, range, smallest } from '../../../linalg/index.ts';
import type { Call } from '../../builtin.ts';
import { type Complex, binary, concatenate, unary } from '../../operations/index.ts';
import {
  type NumericArray,
  isBlank,
  isVectorDims,
  numel,
  scalar,
  toArray,
} from '../../values/index.ts';
import {
  readFlags,
  readOptional,
  takeWord,
  toAxis,
  toNumbers,
  toPlane,
  toReal,
  wordOf,
} from '../arguments.ts';
import { diagonalEntries } from '../arrays/matrices.ts';
import { type Definition, define } from '../declare.ts';
import { mapEntries } from '../maths/entrywise.ts';
import { type Slice, asColumn, defaultAxis, magnitudes, mapSlices, reshaped } from '../slices.ts';
import { takeRows } from './order.ts';
import { isMissing, readReduction, reduce, total } from './reduction.ts';
import { reducer } from './sums.ts';

function mean({ re, im }: Slice): Complex {
  return [total(re) / re.length, total(im) / re.length];
}

function realReducer(
  name: string,
  help: string,
  summarise: (values: Float64Array) => number,
): Definition {
  const definition = reducer(name, help, ({ re }) => summarise(re));
  const run: Definition['run'] = (call) => {
    call.read(0, toReal);
    return definition.run(call);
  };
  return { ...definition, run };
}

/** The sorted values stand at the probabilities 0.5/n, 1.5/n, ... */
function quantileOf(sorted: Float64Array, probability: number): number {
  const place = Math.min(Math.max(probability * sorted.length - 0.5, 0), sorted.length - 1);
  const [below, above] = [sorted.at(Math.floor(place)) ?? NaN, sorted.at(Math.ceil(place)) ?? NaN];
  return below === above ? below : (1 - (place % 1)) * below + (place % 1) * above;
}

function mode(values: Float64Array): number {
  const sorted = values.toSorted();
  let [best, most, run] = [NaN, 0, 0];
  sorted.forEach((value, k) => {
    run = value === sorted[k - 1] ? run + 1 : 1;
    if (run > most) [best, most] = [value, run];
  });
  return best;
}

function quantiles(name: string, whole: number): Definition {
  const help = `The value below which a share p of ${whole} of the data lies.`;
  return define(`${name}(A, p) | ${name}(A, p, dim)`, help, (call) => {
    const given = call.read(0, toReal);
    const x = takeWord(call, 2, 'all') ? asColumn(given) : given;
    const shares = call.read(1, toNumbers).map((p) => p / whole);
    if (!shares.every((p) => p >= 0 && p <= 1))
      throw call.error(`p must lie between 0 and ${whole}.`, 1);
    const along = x === given ? readOptional(call, 2, toAxis) : 0;
    const result = mapSlices(x, along ?? defaultAxis(x.dims), shares.length, ({ re }) => {
      const sorted = re.filter((value) => !Number.isNaN(value)).sort();
      return { re: Float64Array.from(shares, (p) => quantileOf(sorted, p)) };
    });
    return along === undefined && isVectorDims(x.dims)
      ? reshaped(result, call.array(1).dims)
      : result;
  });
}

/** What divides a sum of n squares: n − 1 for the weight 0, and n for the weight 1. */
function readDivisor(call: Call, key: number): (n: number) => number {
  const weight = call.has(key) && wordOf(call.args[key]) === undefined ? call.number(key) : 0;
  if (weight !== 0 && weight !== 1)
    throw call.error(`The weight must be 0 or 1, but it is ${weight}.`, key);
  return (n) => (n > 1 ? n - 1 + weight : n);
}

function spread(name: string, help: string, finish: (variance: number) => number): Definition {
  return define(`${name}(A) | ${name}(A, w) | ${name}(A, w, dim, ...)`, help, (call) => {
    const divisor = readDivisor(call, 1);
    return reduce(readReduction(call, 2), (slice) => {
      const [a, b] = mean(slice);
      const squares =
        total(slice.re.map((x) => (x - a) ** 2)) + total(slice.im?.map((y) => (y - b) ** 2));
      return finish(squares / divisor(slice.re.length));
    });
  });
}

function completeRows(X: NumericArray): NumericArray {
  const [rows, columns] = X.dims;
  const isComplete = (i: number): boolean =>
    range(columns).every((j) => !isMissing(X, i + j * rows));
  return takeRows(X, range(rows).filter(isComplete));
}

/** The covariance of the columns of A, or of two vectors x and y. */
function covariance(call: Call): NumericArray {
  const first = call.read(0, toPlane);
  const { flags, count } = readFlags(call, 1, ['omitrows', 'includenan']);
  const isWeight = call.name === 'cov' && count === 2 && numel(call.args[1]) === 1;
  const paired = count > 1 && !isWeight;
  if (paired && numel(first) !== numel(call.array(1))) {
    throw call.error(
      `x has ${numel(first)} entries, so y needs as many, but it has ${numel(call.value(1))}.`,
      1,
    );
  }
  const single = isVectorDims(first.dims) || isBlank(first) ? asColumn(first) : first;
  const all = paired ? toArray(concatenate(1, [asColumn(first), asColumn(call.array(1))])) : single;
  const X = flags.has('omitrows') ? completeRows(all) : all;
  const centred = binary('-', X, reduce({ x: X, axis: 0 }, mean));
  const divisor = readDivisor(call, paired ? 2 : 1)(X.dims[0]);
  return toArray(binary('/', binary('*', unary("'", centred), centred), scalar(divisor)));
}

function correlation(call: Call): NumericArray {
  const C = covariance(call);
  const deviations = mapEntries(diagonalEntries(C), Math.sqrt, (a) => [Math.sqrt(a), 0]);
  const R = toArray(binary('./', C, binary('*', deviations, unary("'", deviations))));
  const bounded = (r: number, k: number): number =>
    k % (R.dims[0] + 1) === 0 ? r / r : Math.min(Math.max(r, -1), 1);
  return { ...R, re: R.re.map(bounded) };
}

export const moments = [
  reducer('mean', 'The average of each column.', mean),
  realReducer('median', 'The middle value of each column.', (values) =>
    values.some(Number.isNaN) ? NaN : quantileOf(values.toSorted(), 0.5),
  ),
  realReducer('mode', 'The most frequent value, and the smallest of several.', mode),
  realReducer('range', 'The largest value less the smallest.', (values) => {
    const present = values.filter((value) => !Number.isNaN(value));
    return present.length > 0 ? largest(present) - smallest(present) : NaN;
  }),
  reducer('rms', 'The root of the mean square.', (slice) =>
    Math.sqrt(mean({ re: magnitudes(slice).map((size) => size * size) })[0]),
  ),
  spread('var', 'The variance, divided by n - 1, or by n if w is 1.', (variance) => variance),
  spread('std', 'The standard deviation: the root of var.', Math.sqrt),
  quantiles('quantile', 1),
  quantiles('prctile', 100),
  define(
    "cov(A) | cov(x, y) | cov(A, w) | cov(x, y, w, 'omitrows')",
    'The covariance of the columns. Each row is an observation.',
    covariance,
  ),
  define(
    'corrcoef(A) | corrcoef(x, y)',
    'The correlation coefficients of the columns.',
    correlation,
  ),
];
