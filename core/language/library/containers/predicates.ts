import { asStruct, truthOf } from '../../operations/index.ts';
import {
  type Dims,
  type Value,
  className,
  countOf,
  dimsOf,
  isNumeric,
  isText,
  isVectorDims,
  realArray,
  sameDims,
} from '../../values/index.ts';
import { mirrors } from '../algebra/operand.ts';
import { readFlags, toReal } from '../arguments.ts';
import { type Definition, define } from '../declare.ts';
import { imaginaryPart, magnitudes } from '../slices.ts';

function test(name: string, help: string, holds: (value: Value) => boolean): Definition {
  return define(`${name}(x)`, `Whether x ${help}.`, (call) => holds(call.value(0)));
}

function sizeTest(name: string, help: string, holds: (dims: Dims) => boolean): Definition {
  return test(name, help, (value) => holds(dimsOf(value)));
}

/** Whether the entries are zero wherever `allowed` does not hold. */
function patternTest(
  name: string,
  help: string,
  allowed: (i: number, j: number) => boolean,
): Definition {
  return test(name, help, (x) => {
    if (!isNumeric(x) || x.dims.length > 2) return false;
    return magnitudes(x).every(
      (size, k) => size === 0 || allowed(k % x.dims[0], Math.floor(k / x.dims[0])),
    );
  });
}

function symmetryTest(name: string, help: string, conjugate: boolean): Definition {
  return define(`${name}(A) | ${name}(A, 'skew')`, help, (call) =>
    mirrors(
      call.array(0),
      conjugate,
      readFlags(call, 1, ['skew', 'nonskew']).flags.has('skew') ? -1 : 1,
    ),
  );
}

/** Compares the plain data inside objects and handles. */
function sameData(a: unknown, b: unknown): boolean {
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) return a === b || Object.is(a, b);
  const [left, right] = [a, b].map((data): [unknown, unknown][] =>
    data instanceof Map ? [...data] : Object.entries(data),
  );
  return (
    left.length === right.length &&
    left.every(([key, item], k) => key === right[k][0] && sameData(item, right[k][1]))
  );
}

function equal(a: Value, b: Value, sameNumber: (x: number, y: number) => boolean): boolean {
  if (!sameDims(dimsOf(a), dimsOf(b))) return false;
  const sameItems = (x: readonly Value[], y?: readonly Value[]): boolean =>
    y !== undefined && x.every((item, k) => equal(item, y[k], sameNumber));
  if (a.kind === 'array' && b.kind === 'array') {
    const samePart = (x: Float64Array, y: Float64Array): boolean =>
      x.every((entry, k) => sameNumber(entry, y[k]));
    return samePart(a.re, b.re) && samePart(imaginaryPart(a), imaginaryPart(b));
  }
  if (a.kind === 'cell' && b.kind === 'cell') return sameItems(a.items, b.items);
  const [left, right] = [asStruct(a)?.fields, asStruct(b)?.fields];
  if (!left || !right) return sameData(a, b);
  return (
    left.size === right.size &&
    [...left].every(([name, values]) => sameItems(values, right.get(name)))
  );
}

function equality(
  name: string,
  help: string,
  sameNumber: (x: number, y: number) => boolean,
): Definition {
  return define(`${name}(a, b, ...)`, help, (call) =>
    call.rest(1).every((other) => equal(call.value(0), other, sameNumber)),
  );
}

export const predicates = [
  sizeTest('isempty', 'has no entries', (dims) => countOf(dims) === 0),
  sizeTest('isscalar', 'is 1×1', (dims) => countOf(dims) === 1),
  sizeTest('isvector', 'is a row or a column', isVectorDims),
  sizeTest('isrow', 'has one row', (dims) => dims.length === 2 && dims[0] === 1),
  sizeTest('iscolumn', 'has one column', (dims) => dims.length === 2 && dims[1] === 1),
  sizeTest('ismatrix', 'has two dimensions', (dims) => dims.length === 2),
  sizeTest(
    'issquare',
    'has as many rows as columns',
    (dims) => dims.length === 2 && dims[0] === dims[1],
  ),
  ...['isnumeric', 'isfloat'].map((name) =>
    test(name, 'holds numbers', (x) => className(x) === 'double'),
  ),
  test('islogical', 'holds truth values', (x) => className(x) === 'logical'),
  test('ischar', 'is text', isText),
  test('isstring', 'is text in double quotes', (x) => isText(x) && x.strings !== undefined),
  test('isreal', 'is an array with no imaginary part', (x) => x.kind === 'array' && !x.im),
  test('iscell', 'is a cell array', (x) => x.kind === 'cell'),
  test('iscellstr', 'is a cell array of texts', (x) => x.kind === 'cell' && x.items.every(isText)),
  test('isstruct', 'is a struct', (x) => className(x) === 'struct'),
  test('issparse', 'is stored as sparse, which it never is', () => false),
  patternTest('isdiag', 'is diagonal', (i, j) => i === j),
  patternTest('istriu', 'is upper triangular', (i, j) => i <= j),
  patternTest('istril', 'is lower triangular', (i, j) => i >= j),
  symmetryTest('issymmetric', "Whether A equals A.' exactly.", false),
  symmetryTest('ishermitian', "Whether A equals A' exactly.", true),
  equality('isequal', 'Whether the values have the same size and contents.', (x, y) => x === y),
  equality('isequaln', 'As isequal, where NaN equals NaN.', (x, y) => x === y || Object.is(x, y)),
  define('class(x)', 'The name of the type of x.', (call) => className(call.value(0))),
  define(
    'isa(x, name)',
    "Whether x has this class. 'numeric' and 'float' mean 'double'.",
    (call) => className(call.value(0)) === call.text(1).replace(/^(numeric|float)$/, 'double'),
  ),
  define('double(x)', 'Truth values or characters as numbers.', (call) => {
    const { dims, re, im } = call.array(0);
    return im ? call.value(0) : realArray(dims, re);
  }),
  define('logical(x)', 'True where x is not zero.', (call) => truthOf(call.read(0, toReal))),
];
