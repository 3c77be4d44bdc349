// Data from a file or from pasted text. A file is known by its contents, whatever its name.
import { latin1 } from './binary/bytes.ts';
import { openZip } from './binary/compressed.ts';
import { isMat4, readMat4 } from './binary/mat4.ts';
import { SAVE_AS_7, isMat5, readMat5 } from './binary/mat5.ts';
import { readNpy, readNpz } from './binary/npy.ts';
import { isWorkbook, readWorkbook } from './binary/xlsx.ts';
import { type Found, Reading } from './data.ts';
import { decodeText, requireFileSize } from './decode.ts';
import { type Choices, FormatError } from './errors.ts';
import { type TextData, readText } from './text/index.ts';

export interface DataFile {
  /** In the user's words, such as `MAT-file`. */
  format: string;
  found: Found[];
  /** What was skipped or assumed. */
  notes: string[];
  /** Whether the choices apply. */
  isTable: boolean;
}

/** Formats that are not read, by their first bytes. */
const REFUSED: readonly [start: number[], message: string][] = [
  [[0x89, 0x48, 0x44, 0x46], SAVE_AS_7],
  [
    [0xd0, 0xcf, 0x11, 0xe0],
    'This is an old .xls workbook, or one with a password. Save it as .xlsx or CSV, without a password.',
  ],
  [[0x1f, 0x8b], 'This file is compressed with gzip. Unpack it first.'],
  [[0x25, 0x50, 0x44, 0x46], 'This is a PDF file. Copy the matrix from it, and paste that.'],
  [[0x89, 0x50, 0x4e, 0x47], 'This is a picture, and numbers are not read from pictures.'],
  [[0xff, 0xd8, 0xff], 'This is a picture, and numbers are not read from pictures.'],
];

function readArchive(bytes: Uint8Array, reading: Reading): TextData {
  const archive = openZip(bytes, reading);
  if (isWorkbook(archive))
    return { format: 'Excel workbook', found: readWorkbook(archive, reading) };
  if ([...archive.keys()].some((name) => name.endsWith('.npy'))) {
    return { format: 'NumPy archive', found: readNpz(archive, reading) };
  }
  throw new FormatError(
    'This zip archive is neither .xlsx nor .npz. Save an .ods, .xlsb or .numbers file as .xlsx or CSV.',
  );
}

function readBytes(bytes: Uint8Array, reading: Reading): TextData {
  const startsWith = (start: readonly number[]): boolean =>
    start.every((byte, k) => bytes[k] === byte);
  const refused = REFUSED.find(([start]) => startsWith(start));
  if (refused) throw new FormatError(refused[1]);
  const start = latin1(bytes.subarray(0, 20));
  if (startsWith([0x50, 0x4b]) && bytes[2] < 8) return readArchive(bytes, reading);
  if (bytes[0] === 0x93 && start.startsWith('NUMPY', 1)) {
    return { format: 'NumPy file', found: [{ value: readNpy(bytes, reading) }] };
  }
  if (isMat5(bytes)) return { format: 'MAT-file', found: readMat5(bytes, reading) };
  if (isMat4(bytes)) return { format: 'MAT-file of version 4', found: readMat4(bytes, reading) };
  if (/^MATLAB \d\.\d MAT-file/.test(start)) {
    throw new FormatError('The MAT-file is damaged: its header is cut short or altered.');
  }
  if (start.startsWith('Octave-1-')) {
    throw new FormatError("Octave's binary format is not read. Save with: save -v7 data.mat");
  }
  const { text, encoding } = decodeText(bytes);
  if (encoding === 'windows-1252')
    reading.note('The text is not Unicode, and was read as Windows-1252.');
  return readText(text, reading);
}

/** Throws a `FormatError`, which is an `Ambiguity` if a choice would settle it. */
export function readData(content: Uint8Array | string, choices: Choices = {}): DataFile {
  requireFileSize(content.length);
  if (content.length === 0) throw new FormatError('The file is empty.');
  const reading = new Reading(choices);
  const { format, found } =
    typeof content === 'string' ? readText(content, reading) : readBytes(content, reading);
  const notes = [...reading.notes];
  if (found.length === 0) {
    throw new FormatError([`The ${format} has no numbers to read.`, ...notes].join(' '));
  }
  return { format, found, notes, isTable: reading.sawTable };
}
