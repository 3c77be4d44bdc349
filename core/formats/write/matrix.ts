// A matrix as CSV, LaTeX or a MAT-file, each with every digit. None holds any text but a checked name.
import { CLASS, ELEMENT, FLAG, HEADER_BYTES } from '../binary/mat5.ts';
import { variableName } from '../names.ts';
import { exact, exactComplex } from './numbers.ts';

/** Row by row. */
export interface MatrixData {
  rows: number;
  columns: number;
  re: Float64Array;
  im?: Float64Array;
  logical?: boolean;
}

/** amsmath's matrices stop at this many columns. */
const BMATRIX_COLUMNS = 10;

function linesOf(
  { rows, columns, re, im }: MatrixData,
  separator: string,
  write = exact,
): string[] {
  const entry = (k: number): string => exactComplex(re[k], im?.[k] ?? 0, write);
  return Array.from({ length: columns === 0 ? 0 : rows }, (_, i) =>
    Array.from({ length: columns }, (_, j) => entry(i * columns + j)).join(separator),
  );
}

export function writeCsv(matrix: MatrixData): string {
  return linesOf(matrix, ',')
    .map((line) => `${line}\n`)
    .join('');
}

function typeset(value: number): string {
  return exact(value + 0)
    .replace(/e(.+)/, ' \\times 10^{$1}')
    .replace('Inf', '\\infty ')
    .replace('NaN', '\\mathrm{NaN}');
}

export function writeLatex(matrix: MatrixData): string {
  const body = linesOf(matrix, ' & ', typeset)
    .map((line) => `  ${line}`)
    .join(' \\\\\n');
  if (matrix.columns <= BMATRIX_COLUMNS) return `\\begin{bmatrix}\n${body}\n\\end{bmatrix}`;
  return `\\left[\\begin{array}{*{${matrix.columns}}{c}}\n${body}\n\\end{array}\\right]`;
}

function element(type: number, parts: readonly ArrayBufferView[]): Uint8Array<ArrayBuffer> {
  const length = parts.reduce((sum, part) => sum + part.byteLength, 0);
  const bytes = new Uint8Array(8 + length + (-length & 7));
  new Uint32Array(bytes.buffer).set([type, length]);
  let at = 8;
  for (const { buffer, byteOffset, byteLength } of parts) {
    bytes.set(new Uint8Array(buffer, byteOffset, byteLength), at);
    at += byteLength;
  }
  return bytes;
}

/** Version 5, which MATLAB, Octave and SciPy all read, in the byte order of this machine. */
export function writeMat(matrix: MatrixData, name: string): Uint8Array<ArrayBuffer> {
  const { rows, columns, re, im, logical } = matrix;
  const byColumn = (part: Float64Array): Float64Array =>
    part.map((_, k) => part[(k % rows) * columns + Math.floor(k / rows)]);
  const flags = logical ? CLASS.uint8 | FLAG.logical : CLASS.double | (im ? FLAG.complex : 0);
  const entries = logical
    ? [element(ELEMENT.uint8, [Uint8Array.from(byColumn(re))])]
    : (im ? [re, im] : [re]).map((part) => element(ELEMENT.double, [byColumn(part)]));
  const encoder = new TextEncoder();
  const array = element(ELEMENT.matrix, [
    element(ELEMENT.uint32, [Uint32Array.of(flags, 0)]),
    element(ELEMENT.int32, [Int32Array.of(rows, columns)]),
    element(ELEMENT.int8, [encoder.encode(variableName(name, 'data'))]),
    ...entries,
  ]);
  const file = new Uint8Array(HEADER_BYTES + array.length);
  file.set(encoder.encode('MATLAB 5.0 MAT-file, written by Sigmapad'.padEnd(116)));
  // The version, and the letters MI as one number, from which a reader learns the byte order.
  new Uint16Array(file.buffer, HEADER_BYTES - 4).set([0x100, 0x4d49]);
  file.set(array, HEADER_BYTES);
  return file;
}
