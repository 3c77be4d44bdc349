// One number, in the spellings of spreadsheets, programs and typeset pages.
import type { Entry } from '../data.ts';
import { FormatError, counted, quoted } from '../errors.ts';

export type Decimal = 'point' | 'comma';

const LONGEST = 400;
const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺';

const PLAIN = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const SPECIAL = /^([+-]?)(?:np\.)?(?:(inf|infinity|∞)|nan)(?:16|32)?$/i;
const RATIO = /^([+-]?(?:0|[1-9]\d*))\/\/?([1-9]\d*)$/;
const COMPLEX = /^(.*?(?:[^edf+-]|inf)(?=[+-]))?([+-]?.*?)\*?(?:im|i|j)$/i;
const GROUPED = {
  point: /^[+-]?[1-9]\d{0,2}([,'’\s])\d{3}(\1\d{3})*(?=\.|$)/,
  comma: /^[+-]?[1-9]\d{0,2}([.'’\s])\d{3}(\1\d{3})*(?=,|$)/,
};

/** Unix line ends, plain minus signs and digits, e for a power of ten, and nothing invisible. */
export function plainText(text: string): string {
  const lowered = (raised: string): string =>
    raised.replace(/./g, (mark) => '0123456789-+'[SUPERSCRIPTS.indexOf(mark)]);
  return text
    .replace(/\r\r?\n|[\r\u0085\u2028\u2029]/g, '\n')
    .replace(/[\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]/g, '')
    .replace(/[\u2010-\u2014\u2212\ufe63]/g, '-')
    .replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize('NFKC'))
    .replace(
      /(?<=\d)[^\S\n\t]?[×x·⋅*][^\S\n\t]?10(?:\^([+-]?\d+)|\^\(([+-]?\d+)\)|([⁻⁺]?[⁰¹²³⁴-⁹]+))/g,
      (_, bare?: string, inBrackets?: string, raised = '') =>
        `e${bare ?? inBrackets ?? lowered(raised as string)}`,
    );
}

function readReal(text: string, decimal: Decimal): number | undefined {
  const special = SPECIAL.exec(text);
  if (special) return special[2] ? Number(`${special[1]}Infinity`) : NaN;
  const ratio = RATIO.exec(text);
  if (ratio) return Number(ratio[1]) / Number(ratio[2]);
  let digits = text.replace(GROUPED[decimal], (whole) => whole.replace(/[^\d+-]/g, ''));
  if (decimal === 'comma') {
    if (!/^[+-]?\d[^.]*$/.test(digits)) return undefined;
    digits = digits.replace(/,(?=\d)/, '.');
  }
  // Fortran writes 1.0D-3, and Julia 1.0f-3.
  digits = digits.replace(/(?<=\.\d*)[df]|d(?=[+-])/i, 'e');
  return PLAIN.test(digits) && Number.isFinite(Number(digits)) ? Number(digits) : undefined;
}

/** Undefined unless the whole text is a number, and one that a double can hold. */
export function readEntry(text: string, decimal: Decimal = 'point'): Entry | undefined {
  if (text.length > LONGEST) return undefined;
  if (decimal === 'point' && PLAIN.test(text)) {
    const value = Number(text);
    return Number.isFinite(value) ? value : undefined;
  }
  if (/^(true|false)$/i.test(text)) return Number(text.length === 4);
  const real = readReal(text, decimal);
  if (real !== undefined) return real;
  const parts = COMPLEX.exec(text.replace(/^\((.*)\)$/, '$1').replace(/ *([+-]) */g, '$1'));
  if (!parts) return undefined;
  const re = parts[1] ? readReal(parts[1], decimal) : 0;
  const im = readReal(parts[1] ? parts[2].replace(/^[+-]$/, '$&1') : parts[2], decimal);
  return re === undefined || im === undefined ? undefined : { re, im };
}

export function isNumeral(text: string): boolean {
  return readEntry(text) !== undefined || readEntry(text, 'comma') !== undefined;
}

/** A lone no-break space before three digits parts thousands. */
const GAP = /(?!(?<=(?:^|[^\d.,])\d{1,3})[\u00a0\u2009\u202f]\d{3}(?!\d))\s+/;

/** The words of a line, with a complex number such as `1 - 2i` kept whole. */
export function wordsOf(line: string): string[] {
  const joined = line.trim().replace(/(?<=\S) +([+-]) +(?=[\w.+-]{1,40}(?:i|j|im)\b)/g, '$1');
  return joined === '' ? [] : joined.split(GAP);
}

/** Rows of words as rows of numbers, all of one length. */
export function readRows(rows: readonly (readonly string[])[], decimal?: Decimal): Entry[][] {
  return rows.map((row, i) => {
    const entries = row.map((word, j) =>
      requireEntry(word, `Row ${i + 1}, column ${j + 1}`, decimal),
    );
    if (row.length === rows[0].length) return entries;
    const length = counted(row.length, 'entry', 'entries');
    throw new FormatError(`Row ${i + 1} has ${length}, but row 1 has ${rows[0].length}.`);
  });
}

export function requireEntry(word: string, place: string, decimal?: Decimal): Entry {
  const entry = readEntry(word, decimal);
  if (entry !== undefined) return entry;
  throw notANumber(word, place);
}

export function notANumber(word: string, place: string): FormatError {
  if (word === '') return new FormatError(`${place} is empty.`);
  if (/^(\.\.\.|[…⋮⋱⋯]|\\[cvdl]?dots[a-z]?)$/.test(word)) {
    return new FormatError(
      `${place} is ${quoted(word)}: entries were left out. Print the whole matrix, or save it to a file.`,
    );
  }
  const fault = PLAIN.test(word) ? 'is too large a number' : 'is not a number';
  return new FormatError(`${place} ${fault}: ${quoted(word)}.`);
}
