import { classOf, dataOf } from './classes.ts';
import { SCALAR_DIMS, countOf, showDims } from './dims.ts';
import type { Collection, Dims, NumericArray, Value } from './value.ts';

export function isCollection(value: Value): value is Collection {
  return value.kind === 'array' || value.kind === 'cell' || value.kind === 'struct';
}

export function dimsOf(value: Value): Dims {
  if (isCollection(value)) return value.dims;
  return value.kind === 'object' ? classOf(value).dims(dataOf(value)) : SCALAR_DIMS;
}

export function numel(value: Value): number {
  return countOf(dimsOf(value));
}

export function isText(value: Value | undefined): value is NumericArray & { type: 'char' } {
  return value?.kind === 'array' && value.type === 'char';
}

/** Numbers or truth values, real or complex. */
export function isNumeric(
  value: Value | undefined,
): value is NumericArray & { type: 'double' | 'logical' } {
  return value?.kind === 'array' && value.type !== 'char';
}

/** Whether the value is `[]`, `''` or `{}`, rather than an empty array with a shape, such as 0×3. */
export function isBlank(value: Value): boolean {
  return isCollection(value) && value.dims.length === 2 && value.dims[0] + value.dims[1] === 0;
}

/** What `class(value)` gives. */
export function className(value: Value): string {
  switch (value.kind) {
    case 'array':
      return value.type;
    case 'object':
      return value.className;
    case 'function':
      return 'function_handle';
    case 'design':
      return 'struct';
    default:
      return value.kind;
  }
}

function describeArray({ type, dims, re, im }: NumericArray): string {
  if (type === 'char') return dims[0] > 1 ? `a ${showDims(dims)} array of characters` : 'text';
  if (re.length === 1 && im) return 'a complex number';
  if (re.length === 1) return type === 'logical' ? String(re[0] !== 0) : `the number ${re[0]}`;
  const sort = im ? 'complex ' : type === 'logical' ? 'logical ' : '';
  const noun = dims.length > 2 ? 'array' : 'matrix';
  return `${re.length === 0 ? 'an empty' : 'a'} ${showDims(dims)} ${sort}${noun}`;
}

/** What was found, for a message: `a 2×3 matrix`. */
export function describeValue(value: Value): string {
  switch (value.kind) {
    case 'array':
      return describeArray(value);
    case 'cell':
      return `a ${showDims(value.dims)} cell array`;
    case 'struct':
      return countOf(value.dims) === 1 ? 'a struct' : `a ${showDims(value.dims)} struct array`;
    case 'function':
      return 'a function handle';
    case 'design':
      return `a design by ${value.method}`;
    case 'object':
      return classOf(value).describe(dataOf(value));
  }
}
