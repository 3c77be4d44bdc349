// A matrix as MATLAB, Octave and Julia display it.
import { type ArrayData, type Entry, type Reading, putAt } from '../data.ts';
import { FormatError, quoted } from '../errors.ts';
import { readRows, requireEntry, wordsOf } from './numbers.ts';

const SCALE = /^(?:(1\.0*e[+-]\d+) +\*|Common scale factor is +(\S+))$/i;
const COLUMNS = /^Columns? (\d+)(?: (?:through|and) (\d+))?:?$/;
const KIND = /^(?:(?:Diagonal|Permutation) Matrix|logical|single|u?int\d+)$/;
const JULIA_SIZE = /^(\d+)(?:×(\d+)|-element) [A-Za-z].*:$/;
const MATLAB_SIZE = /^(\d+)[×x](\d+) [a-z\d ]+ (?:matrix|array|vector)(?: \(.*\))?$/;
const OCTAVE_SPARSE = /^Compressed Column Sparse \(rows = (\d+), cols = (\d+), nnz = (\d+)/;
const OCTAVE_EMPTY = /^\[\]\((\d+)x(\d+)\)$/;
const SPARSE_ENTRY = /^\((\d+), ?(\d+)\)\s+(?:-> +)?(\S.*)$/;

const MARKS = [SCALE, COLUMNS, KIND, JULIA_SIZE, MATLAB_SIZE, OCTAVE_SPARSE, OCTAVE_EMPTY];

/** Whether a line occurs only in such a display. */
export const isDisplayMark = (line: string): boolean =>
  line.length < 300 && [...MARKS, SPARSE_ENTRY].some((mark) => mark.test(line.trim()));

function statedSize(lines: readonly string[]): [number, number] | undefined {
  for (const pattern of [JULIA_SIZE, MATLAB_SIZE, OCTAVE_SPARSE, OCTAVE_EMPTY]) {
    const match = pattern.exec(lines[0]);
    if (match) return [Number(match[1]), Number(match.at(2) ?? 1)];
  }
  return undefined;
}

/** Through the decimal text where it can be, since 0.0015 * 1000 need not be the double 1.5. */
function scaled(entry: Entry, factor: number): Entry {
  const times = (x: number): number => Number((x * factor).toPrecision(16));
  const shift = (x: number): number => {
    const [digits, power] = x.toExponential().split('e');
    const places = Math.log10(factor);
    if (!Number.isFinite(x) || !Number.isInteger(places)) return times(x);
    return Number(`${digits}e${Number(power) + places}`);
  };
  return typeof entry === 'number' ? shift(entry) : { re: shift(entry.re), im: shift(entry.im) };
}

function readSparse(lines: readonly string[], reading: Reading): ArrayData {
  const size = statedSize(lines);
  if (!size) {
    throw new FormatError(
      'This display of a sparse matrix does not give its size. Display full(A).',
    );
  }
  const array = reading.array(size);
  const stated = /nnz = (\d+)|\((\d+) nonzero/.exec(lines[0]);
  if (stated && Number(stated.at(1) ?? stated[2]) !== lines.length - 1) {
    throw new FormatError(`${quoted(lines[0])} is followed by ${lines.length - 1} entries.`);
  }
  for (const line of lines.slice(1)) {
    const [, i, j, word] = SPARSE_ENTRY.exec(line) ?? ['', '', '', ''];
    if (!word) throw new FormatError(`${quoted(line)} is not an entry of a sparse matrix.`);
    putAt(array, Number(i), Number(j), requireEntry(word, `Row ${i}, column ${j}`));
  }
  return array;
}

/** A wide matrix comes in groups of columns, each under a heading. */
function joinColumns(lines: readonly string[]): string[][] {
  const groups: { heading?: RegExpExecArray; rows: string[][] }[] = [];
  for (const line of lines) {
    const heading = COLUMNS.exec(line) ?? undefined;
    if (heading || groups.length === 0) groups.push({ heading, rows: [] });
    // Julia shows the zeros of a sparse or diagonal matrix as dots.
    if (!heading) groups[groups.length - 1].rows.push(wordsOf(line.replaceAll('⋅', '0')));
  }
  const joined = groups.at(0)?.rows.map((): string[] => []) ?? [];
  for (const { heading, rows } of groups) {
    if (heading) {
      const [from, to] = [Number(heading[1]), Number(heading.at(2) ?? heading[1])];
      const odd = rows.findIndex((row) => row.length !== to - from + 1);
      let fault = odd < 0 ? '' : `row ${odd + 1} has ${rows[odd].length} entries`;
      if (rows.length !== joined.length || rows.length === 0) fault = 'rows are missing or extra';
      else if (from !== joined[0].length + 1) fault = 'the columns before them are missing';
      if (fault) throw new FormatError(`Under ${quoted(heading[0])}, ${fault}.`);
    }
    rows.forEach((row, i) => row.forEach((word) => joined[i].push(word)));
  }
  return joined;
}

export function readDisplay(text: string, reading: Reading): ArrayData {
  const all = text.split('\n').map((line) => line.trim());
  let lines = all.filter((line) => line !== '' && !KIND.test(line));
  if (lines.length === 0) throw new FormatError('There are no numbers after the name.');
  if (lines.some((line) => SPARSE_ENTRY.test(line))) return readSparse(lines, reading);
  const size = statedSize(lines);
  if (size && lines.length === 1 && (size.includes(0) || OCTAVE_SPARSE.test(lines[0]))) {
    return readSparse(lines, reading);
  }
  if (size) lines = lines.slice(1);

  // The factor stands first, or under the first heading, and holds for every column.
  const at = lines.slice(0, 2).findIndex((line) => SCALE.test(line));
  const scale = at < 0 ? null : SCALE.exec(lines.splice(at, 1)[0]);
  const factor = scale ? Number(scale.at(1) ?? scale[2]) : 1;
  if (!(factor > 0 && factor < Infinity))
    throw new FormatError('The scale factor is not a number.');
  const rows = readRows(joinColumns(lines));
  const array = reading.matrix(scale ? rows.map((row) => row.map((x) => scaled(x, factor))) : rows);
  if (size && size.join() !== array.dims.join()) {
    throw new FormatError(
      `The heading says ${size.join('×')}, but ${array.dims.join('×')} entries follow.`,
    );
  }
  if (scale) reading.note(`Multiplied by the common factor ${factor}.`);
  if (lines.some((line) => /\.\d{4}/.test(line))) {
    reading.note('A display shows rounded numbers. A saved file keeps every digit.');
  }
  return array;
}
