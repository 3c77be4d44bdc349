// The indexing that loops do most, without the general machinery: x(k), A(i, j), X(:, k) and c{k}.
import { COLON } from '../operations/index.ts';
import { type Dims, type NumericArray, type Value, realArray } from '../values/index.ts';
import { type Operand, box } from './operand.ts';

export type Key =
  { kind: 'field'; name: string } | { kind: 'parens' | 'braces'; subscripts: readonly Operand[] };

function isWithin(subscript: Operand, extent: number): subscript is number {
  return (
    typeof subscript === 'number' &&
    (subscript | 0) === subscript &&
    subscript >= 1 &&
    subscript <= extent
  );
}

/** The linear position of the one element that plain numbers name, or -1 if they do not. */
export function elementAt(dims: Dims, count: number, subscripts: readonly Operand[]): number {
  const isLinear = subscripts.length === 1;
  if (!isLinear && subscripts.length !== dims.length) return -1;
  let position = 0;
  for (let k = subscripts.length - 1; k >= 0; k--) {
    const subscript = subscripts[k];
    const extent = isLinear ? count : dims[k];
    if (!isWithin(subscript, extent)) return -1;
    position = position * extent + subscript - 1;
  }
  return position;
}

/** Where the column `(:, k)` of a matrix with several rows starts, or -1 for other subscripts. */
function columnAt(dims: Dims, subscripts: readonly Operand[]): number {
  if (subscripts.length !== 2 || subscripts[0] !== COLON || dims.length !== 2) return -1;
  const column = subscripts[1];
  return dims[0] > 1 && isWithin(column, dims[1]) ? (column - 1) * dims[0] : -1;
}

function isRealArray(operand: Operand): operand is NumericArray {
  return (
    typeof operand === 'object' &&
    operand.kind === 'array' &&
    operand.type === 'double' &&
    !operand.im
  );
}

/** `subject(subscripts)`, if that is one of the plain cases. */
export function quickIndex(subject: Operand, subscripts: readonly Operand[]): Operand | undefined {
  if (!isRealArray(subject)) return undefined;
  const { dims, re } = subject;
  const position = elementAt(dims, re.length, subscripts);
  if (position >= 0) return re[position];
  const start = columnAt(dims, subscripts);
  return start < 0 ? undefined : realArray([dims[0], 1], re.slice(start, start + dims[0]));
}

function overwriteNumbers(
  subject: NumericArray,
  subscripts: readonly Operand[],
  value: Operand,
): boolean {
  const { dims, re, im, type } = subject;
  if (im || type === 'char' || (type === 'logical' && typeof value !== 'boolean')) return false;
  if (typeof value !== 'object') {
    const position = elementAt(dims, re.length, subscripts);
    if (position >= 0) re[position] = Number(value);
    return position >= 0;
  }
  if (!isRealArray(value) || value.re.length !== dims[0] || value.dims[0] !== dims[0]) return false;
  const start = columnAt(dims, subscripts);
  if (start >= 0) re.set(value.re, start);
  return start >= 0;
}

/** Overwrites what exists already in a value that is owned, if that is all there is to do. */
export function overwrite(subject: Value, key: Key, value: Operand): boolean {
  if (key.kind === 'field') {
    const items = subject.kind === 'struct' ? subject.fields.get(key.name) : undefined;
    if (items?.length === 1) (items as Value[])[0] = box(value);
    return items?.length === 1;
  }
  if (key.kind === 'parens') {
    return subject.kind === 'array' && overwriteNumbers(subject, key.subscripts, value);
  }
  if (subject.kind !== 'cell') return false;
  const position = elementAt(subject.dims, subject.items.length, key.subscripts);
  if (position >= 0) (subject.items as Value[])[position] = box(value);
  return position >= 0;
}
