// NumPy's .npy files, and .npz archives of them.
import { LIMITS } from '../../limits.ts';
import {
  type ArrayData,
  type Dims,
  type Found,
  type Reading,
  fromRowMajor,
  sizeOf,
} from '../data.ts';
import { FormatError, quoted } from '../errors.ts';
import { Bytes, isScalar, latin1, widthOf } from './bytes.ts';
import type { Archive } from './compressed.ts';

/** An array that is sound, but not of numbers. */
class NotNumbers extends FormatError {}

/** Where Fortran's order has the entry that row-major order has at `k`. */
function fortranPlace(shape: Dims, k: number): number {
  let [place, rest] = [0, k];
  for (let axis = shape.length - 1; axis >= 0; axis--) {
    place = place * shape[axis] + (rest % shape[axis]);
    rest = Math.floor(rest / shape[axis]);
  }
  return place;
}

export function readNpy(bytes: Uint8Array, reading: Reading): ArrayData {
  const file = new Bytes(bytes, 'NumPy file');
  const [, version] = [file.skip(6), file.next('u1'), file.skip(1)];
  const header = latin1(file.take(file.next(version === 1 ? 'u2' : 'u4')));
  const order = /'fortran_order': ?(True|False)/.exec(header);
  const sizes = /'shape': ?\(([\dL, ]{0,400})\)/.exec(header);
  if (!order || !sizes || !header.includes("'descr'"))
    throw file.damaged('its header is not valid');
  const shape = sizes[1].match(/\d+/g)?.map(Number) ?? [];

  const [, endian, kind, width] = /'descr': ?'([<>|=])([biufc])(\d+)'/.exec(header) ?? [
    '',
    '',
    '',
    '',
  ];
  const parts = kind === 'c' ? 2 : 1;
  const type = kind.replace('b', 'u').replace('c', 'f') + String(Number(width) / parts);
  if (!isScalar(type)) {
    throw new NotNumbers(
      'The NumPy array holds objects, records, text or extended precision. Save a.astype(float).',
    );
  }
  file.littleEndian = endian !== '>';
  const count = sizeOf(shape) * parts;
  if (count * widthOf(type) !== file.left) {
    throw file.damaged(`it has ${file.left} bytes for an array of shape (${shape.join(', ')})`);
  }
  // Refuses a large array before its entries take any room.
  if (count > LIMITS.matrixEntries * parts) reading.array(shape);
  const stored = file.fill(new Float64Array(count), type, reading);
  const array = fromRowMajor(
    shape,
    (k) => {
      const at = parts * (order[1] === 'True' ? fortranPlace(shape, k) : k);
      return parts === 1 ? stored[at] : { re: stored[at], im: stored[at + 1] };
    },
    reading,
  );
  return kind === 'b' ? { ...array, type: 'logical', re: array.re.map(Math.sign) } : array;
}

export function readNpz(archive: Archive, reading: Reading): Found[] {
  if (['format.npy', 'shape.npy', 'data.npy'].every((name) => archive.has(name))) {
    throw new FormatError("SciPy's sparse .npz files are not read. Use scipy.io.savemat.");
  }
  return [...archive].flatMap(([file, extract]) => {
    const name = file.replace(/\.npy$/, '');
    try {
      if (name !== file) return { name, value: readNpy(extract(), reading) };
    } catch (error) {
      if (!(error instanceof NotNumbers)) throw error;
    }
    reading.note(`Skipped ${quoted(name)}, which is not an array of numbers.`);
    return [];
  });
}
