// MAT-files of version 4: a header of five integers before each matrix.
import { type ArrayData, type Found, type Reading, putAt } from '../data.ts';
import { Bytes, type Scalar, latin1 } from './bytes.ts';

const PRECISIONS: readonly Scalar[] = ['f8', 'f4', 'i4', 'i2', 'u2', 'u1'];
const [TEXT, SPARSE] = [1, 2];

/** The decimal digits of the first integer give the byte order, a zero, the precision and the kind. */
function readHeader(file: Bytes): { type: Scalar; kind: number; sizes: number[] } | undefined {
  const start = file.at;
  for (const order of [0, 1]) {
    file.at = start;
    file.littleEndian = order === 0;
    const [code, ...sizes] = Array.from({ length: 5 }, () => file.next('u4'));
    const [precision, kind] = [Math.floor(code / 10) - 100 * order, code % 10];
    const [, , complex, nameLength] = sizes;
    const hasName = nameLength > 0 && nameLength <= Math.min(file.left, 4096);
    if (
      precision >= 0 &&
      precision < PRECISIONS.length &&
      kind <= SPARSE &&
      complex <= 1 &&
      hasName
    ) {
      return { type: PRECISIONS[precision], kind, sizes };
    }
  }
  return undefined;
}

export const isMat4 = (bytes: Uint8Array): boolean =>
  bytes.length > 20 && readHeader(new Bytes(bytes, 'MAT-file')) !== undefined;

/** A row for each entry: row, column, real part and perhaps imaginary part. The last gives the size. */
function fromTriplets({ dims: [count, width], re }: ArrayData, reading: Reading): ArrayData {
  const array = reading.array([re[count - 1], re[2 * count - 1]]);
  for (let k = 0; k < count - 1; k++) {
    const real = re[2 * count + k];
    putAt(array, re[k], re[count + k], width === 4 ? { re: real, im: re[3 * count + k] } : real);
  }
  return array;
}

export function readMat4(bytes: Uint8Array, reading: Reading): Found[] {
  const file = new Bytes(bytes, 'MAT-file');
  const found: Found[] = [];
  while (file.left > 0) {
    const header = readHeader(file);
    if (!header) throw file.damaged(`variable ${found.length + 1} has no valid header`);
    const { type, kind, sizes } = header;
    const [rows, columns, complex, nameLength] = sizes;
    const [name] = latin1(file.take(nameLength)).split('\0');
    const array = reading.array([rows, columns], kind === TEXT ? 'char' : 'double', complex === 1);
    file.fill(array.re, type, reading);
    if (array.im) file.fill(array.im, type, reading);
    if (kind === SPARSE && (rows === 0 || (columns !== 3 && columns !== 4))) {
      throw file.damaged('a sparse matrix has no size');
    }
    found.push({ name, value: kind === SPARSE ? fromTriplets(array, reading) : array });
  }
  return found;
}
