// From values to what numerical code takes. `what` names the value in a message.
import { type ComplexMatrix, Matrix } from '../../linalg/index.ts';
import { LanguageError } from '../errors.ts';
import { describeValue, isNumeric, isText } from './inspect.ts';
import type { NumericArray, Value } from './value.ts';

export function mismatch(what: string, needed: string, value: Value): LanguageError {
  return new LanguageError(`${what} must be ${needed}, but it is ${describeValue(value)}.`);
}

/** Numbers, truth values or characters, of any size. */
export function toArray(value: Value, what = 'The value'): NumericArray {
  if (value.kind !== 'array') throw mismatch(what, 'numeric', value);
  return value;
}

/** Numbers or truth values, of any size. Like the converters below, it refuses text. */
export function toNumeric(value: Value, what = 'The value'): NumericArray {
  if (!isNumeric(value)) throw mismatch(what, 'numeric', value);
  return value;
}

/** Text as the numbers that encode it, and anything else as it is. */
export function asCodes(value: Value): Value {
  return isText(value) ? { kind: 'array', type: 'double', dims: value.dims, re: value.re } : value;
}

export function toNumber(value: Value, what = 'The value'): number {
  if (isNumeric(value) && value.re.length === 1 && !value.im) return value.re[0];
  throw mismatch(what, 'one real number', value);
}

export function toInteger(value: Value, what = 'The value'): number {
  const number = toNumber(value, what);
  if (!Number.isInteger(number)) throw mismatch(what, 'a whole number', value);
  return number;
}

function partOf({ dims }: NumericArray, part: Float64Array): Matrix {
  return new Matrix(dims[1], dims[0], part).T;
}

/** A copy, which the caller may change. */
export function toMatrix(value: Value, what = 'The value'): Matrix {
  if (isNumeric(value) && value.dims.length === 2 && !value.im) return partOf(value, value.re);
  throw mismatch(what, 'a real matrix', value);
}

export function toComplexMatrix(value: Value, what = 'The value'): ComplexMatrix {
  if (!isNumeric(value) || value.dims.length > 2) throw mismatch(what, 'a matrix', value);
  const im = value.im ? partOf(value, value.im) : new Matrix(value.dims[0], value.dims[1]);
  return { re: partOf(value, value.re), im };
}

/** The rows of an array of characters. */
export function textRows({ dims, re }: NumericArray): string[] {
  const rows = dims[0];
  return Array.from({ length: rows }, (_, i) => {
    let row = '';
    for (let k = i; k < re.length; k += rows) row += String.fromCharCode(re[k]);
    return row;
  });
}

export function toText(value: Value, what = 'The value'): string {
  if (isText(value) && value.dims[0] <= 1) return textRows(value).join('');
  throw mismatch(what, 'text', value);
}

/** From a cell array of texts, from `["a" "b"]`, or from the rows of an array of characters. */
export function toTexts(value: Value, what = 'The value'): string[] {
  if (isText(value)) {
    if (value.strings) return [...value.strings];
    return value.dims[0] > 1 ? textRows(value).map((row) => row.trimEnd()) : [toText(value)];
  }
  if (value.kind !== 'cell' || !value.items.every(isText)) {
    throw mismatch(what, 'text or a cell array of texts', value);
  }
  return value.items.map((item) => toText(item, what));
}

/** As `if` reads a value: not empty, and with no zero. */
export function isTrue(value: Value, what = 'A condition'): boolean {
  if (value.kind !== 'array') throw mismatch(what, 'true or false', value);
  const { re, im } = value;
  if (re.some(Number.isNaN)) throw new LanguageError(`${what} is NaN: neither true nor false.`);
  return re.length > 0 && re.every((part, k) => part !== 0 || (im !== undefined && im[k] !== 0));
}
