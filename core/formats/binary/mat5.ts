// MAT-files of versions 5 to 7, after MathWorks's "MAT-File Format": tagged elements, perhaps compressed.
import { LIMITS } from '../../limits.ts';
import {
  type ArrayData,
  type Data,
  type Dims,
  type Found,
  type Reading,
  putAt,
  requireDepth,
  sizeOf,
} from '../data.ts';
import { FormatError, quoted } from '../errors.ts';
import { Bytes, type Scalar, latin1, widthOf } from './bytes.ts';
import { inflateZlib } from './compressed.ts';

export const ELEMENT = {
  int8: 1,
  uint8: 2,
  int32: 5,
  uint32: 6,
  double: 9,
  matrix: 14,
  compressed: 15,
  utf8: 16,
};
export const CLASS = {
  cell: 1,
  struct: 2,
  object: 3,
  char: 4,
  sparse: 5,
  double: 6,
  uint8: 9,
  uint64: 15,
  handle: 16,
  opaque: 17,
};
export const FLAG = { complex: 0x800, logical: 0x200 };
export const HEADER_BYTES = 128;

export const SAVE_AS_7 =
  'This is a MAT-file of version 7.3, or another HDF5 file, and those are not read. ' +
  "In MATLAB or Octave, load it and save it as version 7: save('data.mat', '-v7')";

const SCALARS: Readonly<Record<number, Scalar | undefined>> = {
  1: 'i1',
  2: 'u1',
  3: 'i2',
  4: 'u2',
  5: 'i4',
  6: 'u4',
  7: 'f4',
  9: 'f8',
  12: 'i8',
  13: 'u8',
  16: 'u1',
  17: 'u2',
  18: 'u4',
};

interface Element {
  type: number;
  body: Bytes;
}

/** An element of up to four bytes shares eight with its tag. Others are padded to a multiple of eight. */
function nextElement(file: Bytes): Element {
  const tag = file.next('u4');
  if (tag >>> 16) return { type: tag & 0xffff, body: file.part(4).part(tag >>> 16) };
  const length = file.next('u4');
  const body = file.part(length);
  if (tag !== ELEMENT.compressed) file.skip(Math.min(-length & 7, file.left));
  return { type: tag, body };
}

/** The header ends with a version, 0x100 or 0x200, and two letters that show the byte order. */
export function isMat5(bytes: Uint8Array): boolean {
  const ending = latin1(bytes.subarray(124, HEADER_BYTES));
  return ['\0\x01IM', '\0\x02IM', '\x01\0MI', '\x02\0MI'].includes(ending);
}

class Variables {
  constructor(private readonly reading: Reading) {}

  /** The value is undefined if it is of a kind that the language lacks. */
  matrix({ type, body }: Element, path: string, depth: number): { name: string; value?: Data } {
    requireDepth(depth);
    if (type !== ELEMENT.matrix) throw body.damaged('something else stands where an array should');
    if (body.left === 0) return { name: '', value: this.reading.array([0, 0]) };
    const [flags] = this.numbers(body);
    const kind = flags & 0xff;
    const dims = kind === CLASS.opaque ? [] : Array.from(this.numbers(body, 1024));
    const name = latin1(nextElement(body).body.all);
    // MATLAB keeps the contents of its objects in a last variable without a name.
    if (depth === 0 && name === '') return { name };
    const where = path || name;
    if (kind >= CLASS.char && kind <= CLASS.uint64)
      return { name, value: this.array(body, dims, flags) };
    if (kind === CLASS.cell) return { name, value: this.cell(body, dims, where, depth) };
    if (kind === CLASS.struct) return { name, value: this.struct(body, dims, where, depth) };
    this.skip(body, kind, where);
    return { name };
  }

  private skip(body: Bytes, kind: number, where: string): void {
    if (kind === CLASS.handle) {
      this.reading.note(`Skipped ${quoted(where)}, a function handle.`);
      return;
    }
    if (kind !== CLASS.object && kind !== CLASS.opaque)
      throw body.damaged(`an array has class ${kind}`);
    if (kind === CLASS.opaque) nextElement(body);
    const className = latin1(nextElement(body).body.all);
    const advice = /^(ss|tf|zpk)$/.test(className)
      ? ' Save its matrices: [A, B, C, D] = ssdata(sys).'
      : '';
    this.reading.note(
      `Skipped ${quoted(where)}, an object of class ${quoted(className)}.${advice}`,
    );
  }

  private scalarOf({ type, body }: Element): Scalar {
    const scalar = SCALARS[type];
    if (!scalar || body.left % widthOf(scalar) !== 0)
      throw body.damaged('numbers have no valid type');
    return scalar;
  }

  private numbers(file: Bytes, most = 2): Float64Array {
    const element = nextElement(file);
    const scalar = this.scalarOf(element);
    const count = element.body.left / widthOf(scalar);
    if (count > most) throw file.damaged('an array has more numbers than its size allows');
    return element.body.fill(new Float64Array(count), scalar, this.reading);
  }

  private fill(target: Float64Array, element: Element): void {
    const scalar = this.scalarOf(element);
    if (element.body.left !== target.length * widthOf(scalar)) {
      throw element.body.damaged('an array has more or fewer numbers than its size says');
    }
    element.body.fill(target, scalar, this.reading);
  }

  private array(body: Bytes, dims: Dims, flags: number): ArrayData {
    if ((flags & 0xff) === CLASS.char) return this.text(nextElement(body), dims);
    const type = flags & FLAG.logical ? 'logical' : 'double';
    const array = this.reading.array(dims, type, (flags & FLAG.complex) !== 0);
    if ((flags & 0xff) === CLASS.sparse) return this.sparse(body, array);
    this.fill(array.re, nextElement(body));
    if (array.im) this.fill(array.im, nextElement(body));
    return array;
  }

  /** MATLAB sizes UTF-8 text in UTF-16 units, SciPy in characters, and some versions of Octave in bytes. */
  private text(element: Element, dims: Dims): ArrayData {
    if (element.type === ELEMENT.utf8) {
      const text = new TextDecoder().decode(element.body.all);
      if (dims.length === 2 && dims[0] === 1) return this.reading.text([text]);
      if (text.length === sizeOf(dims)) {
        const array = this.reading.array(dims, 'char');
        return { ...array, re: array.re.map((_, k) => text.charCodeAt(k)) };
      }
    }
    const array = this.reading.array(dims, 'char');
    if (element.body.left === 0) array.re.fill(32);
    else this.fill(array.re, element);
    return array;
  }

  /** Compressed columns: the row of each entry, where each column starts, and the values. */
  private sparse(body: Bytes, array: ArrayData): ArrayData {
    const columns = array.dims[1];
    const most = LIMITS.matrixEntries;
    const [rowOf, starts] = [this.numbers(body, most), this.numbers(body, columns + 1)];
    const count = starts[columns];
    // MATLAB tags the bytes of a logical matrix as doubles, and they are all 1.
    const re = array.type === 'logical' ? rowOf.map(() => 1) : this.numbers(body, most);
    const im = array.im && this.numbers(body, most);
    const isOrdered =
      starts[0] === 0 && starts.every((start, j) => j === 0 || start >= starts[j - 1]);
    if (!isOrdered || !(count <= Math.min(rowOf.length, re.length, im?.length ?? count))) {
      throw body.damaged('the columns of a sparse matrix do not match its entries');
    }
    for (let j = 0; j < columns; j++) {
      for (let k = starts[j]; k < starts[j + 1]; k++) {
        putAt(array, rowOf[k] + 1, j + 1, im ? { re: re[k], im: im[k] } : re[k]);
      }
    }
    return array;
  }

  /** What is skipped leaves `[]`, so that the other items keep their places. */
  private item(body: Bytes, path: string, depth: number): Data {
    return this.matrix(nextElement(body), path, depth + 1).value ?? this.reading.array([0, 0]);
  }

  private cell(body: Bytes, sizes: Dims, path: string, depth: number): Data {
    const dims = this.reading.container(sizes);
    const items = Array.from({ length: sizeOf(dims) }, (_, k) =>
      this.item(body, `${path}{${k + 1}}`, depth),
    );
    return { kind: 'cell', dims, items };
  }

  private struct(body: Bytes, sizes: Dims, path: string, depth: number): Data {
    const [nameLength] = this.numbers(body);
    const names = nextElement(body).body;
    const fields = new Map<string, Data[]>();
    while (names.left > 0) {
      const [name] = latin1(names.take(nameLength)).split('\0');
      if (name === '' || fields.has(name))
        throw body.damaged(`${quoted(path)} has a field twice, or one without a name`);
      fields.set(name, []);
      this.reading.container([1, 1]);
    }
    const dims = this.reading.container(sizes, fields.size);
    for (let k = 0; k < sizeOf(dims); k++) {
      for (const [name, items] of fields) items.push(this.item(body, `${path}.${name}`, depth));
    }
    return { kind: 'struct', dims, fields };
  }
}

export function readMat5(bytes: Uint8Array, reading: Reading): Found[] {
  const file = new Bytes(bytes, 'MAT-file', latin1(bytes.subarray(126, 128)) === 'IM');
  file.skip(124);
  if (file.next('u2') === 0x200) throw new FormatError(SAVE_AS_7);
  file.skip(2);
  const variables = new Variables(reading);
  const found: Found[] = [];
  while (file.left > 0) {
    let element = nextElement(file);
    if (element.type === ELEMENT.compressed)
      element = nextElement(inflateZlib(element.body, reading));
    const { name, value } = variables.matrix(element, '', 0);
    if (value) found.push({ name, value });
  }
  return found;
}
