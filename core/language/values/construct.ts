import { type ComplexMatrix, type ComplexVector, Matrix } from '../../linalg/index.ts';
import { SCALAR_DIMS, allocate, requireItemRoom, tidyDims } from './dims.ts';
import type { CellArray, Dims, ElementType, NumericArray, StructArray, Value } from './value.ts';

/** An array over `re`, which is not copied. It is all zeros if `re` is left out. */
export function realArray(
  dims: Dims,
  re: Float64Array = allocate(dims),
  type: ElementType = 'double',
): NumericArray {
  return { kind: 'array', type, dims: tidyDims(dims), re };
}

/** As in MATLAB, the result is real if every imaginary part is zero. */
export function complexArray(dims: Dims, re: Float64Array, im?: Float64Array): NumericArray {
  if (!im?.some((part) => part !== 0)) return realArray(dims, re);
  return { kind: 'array', type: 'double', dims: tidyDims(dims), re, im };
}

export function scalar(value: number, type: ElementType = 'double'): NumericArray {
  const re = new Float64Array(1);
  re[0] = value;
  return { kind: 'array', type, dims: SCALAR_DIMS, re };
}

export function complexScalar(re: number, im: number): NumericArray {
  return complexArray(SCALAR_DIMS, Float64Array.of(re), Float64Array.of(im));
}

export function logical(value: boolean): NumericArray {
  return scalar(value ? 1 : 0, 'logical');
}

/** `[]` */
export const EMPTY: NumericArray = realArray([0, 0]);

export function rowVector(entries: ArrayLike<number>, type?: ElementType): NumericArray {
  return realArray([1, entries.length], Float64Array.from(entries), type);
}

export function columnVector(entries: ArrayLike<number>, type?: ElementType): NumericArray {
  return realArray([entries.length, 1], Float64Array.from(entries), type);
}

/** A row of characters. */
export function text(characters: string): NumericArray {
  const dims = characters === '' ? [0, 0] : [1, characters.length];
  const codes = allocate(dims);
  for (let i = 0; i < codes.length; i++) codes[i] = characters.charCodeAt(i);
  return realArray(dims, codes, 'char');
}

/** Text as if it had been written in double quotes. */
export function quotedText(characters: string): NumericArray {
  return { ...text(characters), strings: [characters] };
}

/** A row, unless `dims` is given. */
export function cellArray(items: readonly Value[], dims: Dims = [1, items.length]): CellArray {
  requireItemRoom(dims);
  return { kind: 'cell', dims: tidyDims(dims), items };
}

export function structArray(dims: Dims, fields: StructArray['fields']): StructArray {
  requireItemRoom(dims);
  return { kind: 'struct', dims: tidyDims(dims), fields };
}

export function fromMatrix(matrix: Matrix): NumericArray {
  return realArray([matrix.rows, matrix.columns], matrix.T.data);
}

export function fromComplexMatrix({ re, im }: ComplexMatrix): NumericArray {
  return complexArray([re.rows, re.columns], re.T.data, im.T.data);
}

/** A column. */
export function fromComplexVector({ re, im }: ComplexVector): NumericArray {
  return complexArray([re.length, 1], Float64Array.from(re), Float64Array.from(im));
}

/** What may stand for a value where one is returned. */
export type ValueLike = Value | number | boolean | string | Matrix | ComplexMatrix;

export function toValue(given: ValueLike): Value {
  if (typeof given === 'number') return scalar(given);
  if (typeof given === 'boolean') return logical(given);
  if (typeof given === 'string') return text(given);
  if ('kind' in given) return given;
  return given instanceof Matrix ? fromMatrix(given) : fromComplexMatrix(given);
}

/** A 1×1 struct. Names that a user chose come as entries, never as the keys of an object. */
export function struct(
  fields: Iterable<readonly [string, ValueLike]> | Readonly<Record<string, ValueLike>>,
): StructArray {
  const entries = Symbol.iterator in fields ? [...fields] : Object.entries(fields);
  const values = entries.map(([name, value]) => [name, [toValue(value)]] as const);
  return structArray(SCALAR_DIMS, new Map(values));
}
