// Numbers as text, text as numbers, and printing.
import { largest, range } from '../../../linalg/index.ts';
import type { Call, Returned } from '../../builtin.ts';
import type { Complex } from '../../operations/index.ts';
import {
  type NumericArray,
  type Value,
  columnVector,
  complexScalar,
  isNumeric,
  isText,
  mismatch,
  quotedText,
  showDims,
  textRows,
  toArray,
  toText,
  toTexts,
} from '../../values/index.ts';
import { readOptional, toCount, toIntegers, toPlane, toReal } from '../arguments.ts';
import { type Definition, define } from '../declare.ts';
import { nearestWhole } from '../maths/elementary.ts';
import { mapEntries } from '../maths/entrywise.ts';
import { sliceOf } from '../signal/polynomials.ts';
import { fromSlice, imaginaryPart } from '../slices.ts';
import { type Datum, printf } from './printf.ts';
import { textBlock } from './strings.ts';

function toData(value: Value, what: string): Datum[] {
  if (value.kind !== 'array') throw mismatch(what, 'numbers or text', value);
  if (value.strings) return [...value.strings];
  if (isText(value) || value.re.length === 0)
    return [Array.from(value.re, (code) => String.fromCharCode(code)).join('')];
  return Array.from(value.re);
}

function formatted(call: Call, from: number): string {
  const data = range(call.args.length - from - 1).flatMap((k) => call.read(from + 1 + k, toData));
  return printf(call.text(from), data);
}

function fprintf(call: Call): void {
  const hasStream = isNumeric(call.args[0]) && call.args.length > 1;
  if (hasStream && ![1, 2].includes(call.number(0)))
    throw call.error('Writing to files is not supported.', 0);
  call.print(formatted(call, hasStream ? 1 : 0));
}

/** Each row's entries, written by `write`. */
function rowsOf(A: NumericArray, write: (re: number, im: number) => string): string[][] {
  const [rows, im] = [A.dims[0], imaginaryPart(A)];
  return range(rows).map((i) =>
    range(A.re.length / rows).map((j) => write(A.re[i + j * rows], im[i + j * rows])),
  );
}

function withDigits(digits: number, isComplex: boolean): (re: number, im: number) => string {
  return (re, im) =>
    isComplex ? printf(`%.${digits}g%+.${digits}gi`, [re, im]) : printf(`%.${digits}g`, [re]);
}

/** The rows without the blank columns that they share at either end. */
function trimmedBlock(rows: string[]): NumericArray {
  const indent = -largest(rows.map((row) => row.trimStart().length - row.length));
  return textBlock(rows.map((row) => row.slice(indent).trimEnd()));
}

function numberText(A: NumericArray, precision?: number): NumericArray {
  const parts = [...A.re, ...(A.im ?? [])];
  const finite = parts.filter(Number.isFinite);
  const wholeDigits = Math.floor(Math.log10(Math.max(largest(finite.map(Math.abs)), 1))) + 1;
  const isWhole = precision === undefined && finite.every(Number.isInteger) && wholeDigits < 16;
  const digits = precision ?? (isWhole ? 15 : Math.min(wholeDigits + 4, 16));
  const rows = rowsOf(A, withDigits(digits, A.im !== undefined));
  const longest = largest(rows.flat().map((entry) => entry.length));
  const signed = Number(parts.some((part) => part < 0));
  const width = isWhole || A.im ? longest + 2 : digits + 7 + (precision === undefined ? signed : 0);
  return trimmedBlock(rows.map((row) => row.map((entry) => ` ${entry}`.padStart(width)).join('')));
}

function num2str(call: Call): Returned {
  const A = call.array(0);
  const format = isText(call.args.at(1)) ? call.text(1) : readOptional(call, 1, toCount);
  if (isText(A)) return A;
  if (A.re.length === 0) return '';
  if (typeof format !== 'string') return numberText(A, format);
  const rows = range(A.dims[0]).map((i) => Array.from(A.re.filter((_, k) => k % A.dims[0] === i)));
  return trimmedBlock(rows.map((row) => printf(format, row)));
}

function mat2str(call: Call): string {
  const A = call.read(0, toPlane);
  const digits = readOptional(call, 1, toCount) ?? 15;
  if (A.re.length === 0) return isText(A) ? "''" : `zeros(${showDims(A.dims).replace('×', ',')})`;
  const write =
    A.type === 'logical'
      ? (re: number) => String(re !== 0)
      : withDigits(digits, A.im !== undefined);
  const rows = isText(A)
    ? textRows(A).map((row) => [`'${row.replaceAll("'", "''")}'`])
    : rowsOf(A, write);
  const body = rows.map((row) => row.join(' ')).join(';');
  return rows.flat().length === 1 ? body : `[${body}]`;
}

const NUMBER = String.raw`(?:\d+(?:\.\d*)?|\.\d+)(?:[ed][-+]?\d+)?|inf|nan`;
const COMPLEX = new RegExp(`^(?:([-+]?(?:${NUMBER}))(?=[-+]|$))?(?:([-+]?)(${NUMBER})?\\*?[ij])?$`);

function parseNumber(text: string): Complex {
  const tidy = text
    .trim()
    .toLowerCase()
    .replaceAll(',', '')
    .split(/([-+])/)
    .map((part) => part.trim())
    .join('');
  const match = tidy === '' ? null : COMPLEX.exec(tidy);
  if (!match) return [NaN, 0];
  const [, re = '0', sign, im = '1'] = match as (string | undefined)[];
  const read = (digits: string): number =>
    Number(digits.replace('d', 'e').replace('inf', 'Infinity'));
  return [read(re), sign === undefined ? 0 : read(sign + im)];
}

function str2double(call: Call): Returned {
  const given = call.value(0);
  const read = (value: Value): Complex =>
    isText(value) && value.dims[0] <= 1 ? parseNumber(toText(value)) : [NaN, 0];
  return given.kind === 'cell'
    ? fromSlice(given.dims, sliceOf(given.items.map(read)))
    : complexScalar(...read(given));
}

function radix(name: string, noun: string, base: number): Definition[] {
  return [
    define(
      `dec2${name}(n) | dec2${name}(n, digits)`,
      `Whole numbers as ${noun} text, one in each row.`,
      (call) => {
        const numbers = call.read(0, toIntegers);
        if (numbers.some((n) => n < 0)) throw call.error('The numbers must not be negative.', 0);
        const texts = numbers.map((n) => n.toString(base).toUpperCase());
        const width = Math.max(
          largest(texts.map(({ length }) => length)),
          readOptional(call, 1, toCount) ?? 0,
        );
        return textBlock(
          texts.map((digits) => printf('%*s', [width, digits]).replaceAll(' ', '0')),
        );
      },
    ),
    define(`${name}2dec(text)`, `The numbers that rows of ${noun} text stand for.`, (call) => {
      const rows = call.read(0, toTexts).map((row) => row.replaceAll(' ', ''));
      const odd = rows.find((row) =>
        Array.from(row).some((digit) => Number.isNaN(parseInt(digit, base))),
      );
      if (odd !== undefined) throw call.error(`'${odd}' is not a ${noun} number.`, 0);
      return columnVector(rows.map((row) => parseInt(row, base)));
    }),
  ];
}

function disp(call: Call): void {
  const value = call.value(0);
  if (isText(value)) call.print(`${(value.strings ?? textRows(value)).join('\n')}\n`);
  else if (!isNumeric(value) || value.re.length > 0) call.display(value);
}

const newTimer = (): { start?: number } => ({});

function toc(call: Call): Returned {
  const start = call.has(0) ? call.number(0) : call.state(newTimer).start;
  if (start === undefined) throw call.error('toc needs a tic before it in the same cell.');
  const seconds = (performance.timeOrigin + performance.now() - start) / 1000;
  if (call.nargout > 0) return seconds;
  call.print(printf('Elapsed time is %f seconds.\n', [seconds]));
  return undefined;
}

export const formatting = [
  define(
    'sprintf(format, ...)',
    'Text from a format with %d, %f, %g, %e and %s, used again until the data run out.',
    (call) => {
      const text = formatted(call, 0);
      return call.read(0, toArray).strings ? quotedText(text) : text;
    },
  ),
  ...['fprintf', 'printf'].map((name) =>
    define(`${name}(format, ...)`, 'Prints what sprintf would give.', fprintf),
  ),
  define('disp(x)', 'Shows a value without its name.', disp),
  define('display(x)', 'Shows a value with its name.', (call) =>
    isText(call.args[0]) ? disp(call) : call.display(call.value(0), call.sourceOf(0)),
  ),
  define(
    'num2str(x) | num2str(x, digits) | num2str(x, format)',
    'Numbers as text, with about four decimals.',
    num2str,
  ),
  define('int2str(x)', 'Numbers as text, rounded to whole ones.', (call) =>
    numberText(mapEntries(call.read(0, toReal), nearestWhole)),
  ),
  define('mat2str(A) | mat2str(A, digits)', 'A matrix as the text that would make it.', mat2str),
  define('string(x)', 'A number or a text as a string, which + joins to others.', (call) => {
    const x = call.array(0);
    return x.type === 'logical'
      ? quotedText(mat2str(call))
      : quotedText(toText(isText(x) ? x : numberText(x), 'One string'));
  }),
  define(
    'str2double(text)',
    'The number in a text, or in each of a cell array, or else NaN.',
    str2double,
  ),
  ...radix('bin', 'binary', 2),
  ...radix('hex', 'hexadecimal', 16),
  define('tic | start = tic', 'Starts a stopwatch.', (call) => {
    const now = performance.timeOrigin + performance.now();
    if (call.nargout > 0) return now;
    call.state(newTimer).start = now;
    return undefined;
  }),
  define('toc | seconds = toc(start)', 'The time since tic.', toc),
];
