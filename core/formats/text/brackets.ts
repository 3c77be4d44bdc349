// A matrix between brackets: NumPy's and Python's nested lists, and MATLAB's and Julia's literals.
import { type Data, type Entry, type Reading, fromRowMajor, requireDepth } from '../data.ts';
import { FormatError, counted, quoted } from '../errors.ts';
import { readRows, requireEntry, wordsOf } from './numbers.ts';

export type Nested = Entry | Nested[];

const CALL = /^(?:(?:np|numpy|jnp|torch)\.)?(?:array|asarray|matrix|tensor)\(\s*/i;
const ELEMENT_TYPE = /^(?:Float|Int|ComplexF|Bool|Any|Real)\d*(?=\[)/;
const CALL_END = /^(?:,\s*\w+=(?:\([\d, ]*\)|[\w.<>'"]+))*\s*\)/;
/** NumPy pads between the parts of a complex number, and always prints both. */
const PADDED_COMPLEX = /(?<=[\d.nf]) +(?=[+-][\w.+-]{1,40}j\b)/g;
/** NumPy starts a new line before column 75. */
const WRAPPED_LINE = /^[^,;]{56,75}$/;

export const startsWithBracket = (text: string): boolean =>
  /^(\[|\{\s*\{)/.test(text.replace(CALL, '').replace(ELEMENT_TYPE, ''));

/** Lists of one length at each depth, as an array. */
export function nestedArray(nested: Nested[], reading: Reading): Data {
  const shape: number[] = [];
  for (let at: Nested | undefined = nested; Array.isArray(at); at = at.at(0)) shape.push(at.length);
  const entries: Entry[] = [];
  function collect(item: Nested, depth: number, position: number): void {
    if (!Array.isArray(item) && depth === shape.length) return void entries.push(item);
    const what = depth >= shape.length ? 'Entry' : depth === shape.length - 1 ? 'Row' : 'Matrix';
    if (!Array.isArray(item) || depth === shape.length) {
      throw new FormatError(`${what} ${position} is not in as many brackets as the first.`);
    }
    if (item.length !== shape[depth]) {
      const length = counted(item.length, 'entry', 'entries');
      throw new FormatError(
        `${what} ${position} has ${length}, but the first has ${shape[depth]}.`,
      );
    }
    item.forEach((inner, k) => collect(inner, depth + 1, k + 1));
  }
  collect(nested, 0, 1);
  return fromRowMajor(shape, (k) => entries[k], reading);
}

/** Two commas in a row leave an empty word, which is then refused. */
function listedWords(text: string): string[] {
  const parts = text.trim().replace(/^,|,$/g, '').split(',');
  return parts.flatMap((part) => (parts.length > 1 && part.trim() === '' ? [''] : wordsOf(part)));
}

function readNested(text: string): Nested[] {
  const open: Nested[][] = [[]];
  let row = 1;
  for (const [part] of text.replace(PADDED_COMPLEX, '').matchAll(/[[\]{}]|[^[\]{}]+/g)) {
    const list = open[open.length - 1];
    if (part === '[' || part === '{') {
      requireDepth(open.length);
      open.push([]);
    } else if (part === ']' || part === '}') {
      open.pop();
      open[open.length - 1].push(list);
      if (!Array.isArray(list.at(0))) row++;
    } else if (!/^[\s,;]*$/.test(part)) {
      for (const word of listedWords(part)) {
        list.push(requireEntry(word, `Row ${row}, column ${list.length + 1}`));
      }
    }
  }
  return open[0][0] as Nested[];
}

/** Between one pair of brackets a line is a row, unless NumPy wrapped a long vector. */
function readLiteral(text: string, reading: Reading): Data {
  const lines = text.split('\n');
  const inside = text.slice(1, -1).replace(/\.\.\.[ \t]*\n/g, ' ');
  const rows = inside.split(/[;\n]/).map(listedWords);
  const used = rows.filter((row) => row.length > 0);
  if (lines.length > 1 && lines.slice(0, -1).every((line) => WRAPPED_LINE.test(line))) {
    const isRagged = used.some((row) => row.length !== used[0].length);
    if (isRagged && used.flat().every((word) => word.includes('.'))) {
      reading.note('Read the lines as one vector, which NumPy wrapped.');
      return nestedArray(readNested(text), reading);
    }
    reading.note('Read each line as a row. If NumPy wrapped one vector here, paste its repr().');
  }
  return reading.matrix(readRows(used));
}

function closingOf(text: string): number {
  const expected: string[] = [];
  for (const { 0: bracket, index } of text.matchAll(/[[\]{}]/g)) {
    if (bracket === '[' || bracket === '{')
      requireDepth(expected.push(bracket === '[' ? ']' : '}'));
    else if (expected.pop() !== bracket) break;
    if (expected.length === 0) return index;
  }
  throw new FormatError('The brackets do not match: the end of the matrix may be missing.');
}

export function readBrackets(written: string, reading: Reading): Data {
  const isCall = CALL.test(written);
  const text = written
    .replace(CALL, '')
    .replace(ELEMENT_TYPE, '')
    .replace(/np\.(?:float|int)\d+\(([^()]{1,40})\)/g, '$1')
    .replace(/(?<![^\s;,[\]])[%#].*/g, '');
  const end = closingOf(text) + 1;
  const after = text.slice(end).trim();
  const rest = (isCall ? after.replace(CALL_END, '') : after).trim();
  if (rest !== '' && rest !== ';') {
    throw new FormatError(`The matrix is followed by ${quoted(rest)}, which is not data.`);
  }
  const matrix = text.slice(0, end);
  const isNested = /[[{]/.test(matrix.slice(1));
  return isCall || isNested
    ? nestedArray(readNested(matrix), reading)
    : readLiteral(matrix, reading);
}
