// Imported data is a matrix of thousands of plain numbers. It is read as one token, since a node for
// each number would make every edit of its cell take seconds.
import { ExternalTokenizer, type InputStream } from '@lezer/lr';
import type { Span } from '../outputs.ts';
import { Numbers } from './terms.generated.ts';
import type { Expression, NumberTable } from './tree.ts';

/** A smaller matrix is parsed like any other. */
const LEAST_ENTRIES = 1000;

const code = (char: string): number => char.charCodeAt(0);
const [ZERO, NINE, DOT, PLUS, MINUS, COMMA, SEMICOLON] = ['0', '9', '.', '+', '-', ',', ';'].map(
  code,
);
const [SPACE, TAB, RETURN, NEWLINE, OPEN, CLOSE] = [' ', '\t', '\r', '\n', '[', ']'].map(code);

function skip(input: InputStream, first: number, second = first): boolean {
  if (input.next !== first && input.next !== second) return false;
  input.advance();
  return true;
}

function skipDigits(input: InputStream): number {
  const start = input.pos;
  while (input.next >= ZERO && input.next <= NINE) input.advance();
  return input.pos - start;
}

function skipWord(input: InputStream, word: string): boolean {
  for (let k = 0; k < word.length; k++) if (input.peek(k) !== word.charCodeAt(k)) return false;
  input.advance(word.length);
  return true;
}

function skipNumber(input: InputStream): boolean {
  skip(input, MINUS, PLUS);
  const digits = skipDigits(input) + (skip(input, DOT) ? skipDigits(input) : 0);
  if (digits === 0)
    return input.peek(-1) !== DOT && (skipWord(input, 'NaN') || skipWord(input, 'Inf'));
  if (!skip(input, code('e'), code('E'))) return true;
  skip(input, MINUS, PLUS);
  return skipDigits(input) > 0;
}

/** Whether there was anything to skip. */
function skipSeparators(input: InputStream, afterNumber: boolean): boolean {
  const start = input.pos;
  while (skip(input, SPACE, TAB));
  if (afterNumber) skip(input, COMMA);
  while (skip(input, SPACE, TAB) || skip(input, NEWLINE, RETURN) || skip(input, SEMICOLON));
  return input.pos > start;
}

export const numberTables = new ExternalTokenizer((input) => {
  if (input.peek(-1) !== OPEN) return;
  skipSeparators(input, false);
  for (let count = 1; skipNumber(input); count++) {
    const isParted = skipSeparators(input, true);
    if (input.next === CLOSE && count >= LEAST_ENTRIES) input.acceptToken(Numbers);
    if (input.next === CLOSE || !isParted) return;
  }
});

const ROW = /[^;\n]+/g;
const ENTRY = /[^\s,]+/g;

function numberOf(written: string): number {
  return written.endsWith('Inf') ? Number(`${written}inity`) : Number(written);
}

function tableOf(text: string): NumberTable | undefined {
  const lines = (text.match(ROW) ?? []).filter((line) => line.trim() !== '');
  const [rows, columns] = [lines.length, lines[0].match(ENTRY)?.length ?? 0];
  if (rows * columns > text.length) return undefined;
  const entries = new Float64Array(rows * columns);
  for (let i = 0; i < rows; i++) {
    const words = lines[i].match(ENTRY);
    if (words?.length !== columns) return undefined;
    for (let j = 0; j < columns; j++) entries[j * rows + i] = numberOf(words[j]);
  }
  return { rows, columns, entries };
}

function rowsOf(text: string, offset: number): Expression[][] {
  const rows = Array.from(text.matchAll(ROW), (line) =>
    Array.from(line[0].matchAll(ENTRY), ({ 0: written, index }): Expression => {
      const from = offset + line.index + index;
      return {
        kind: 'number',
        value: numberOf(written),
        imaginary: false,
        from,
        to: from + written.length,
      };
    }),
  );
  return rows.filter((row) => row.length > 0);
}

/** `inside` is the token between the brackets of `matrix`. Rows of unequal length make no table. */
export function readNumberTable(source: string, matrix: Span, inside: Span): Expression {
  const { from, to } = inside;
  const text = source.slice(from, to);
  let rows: Expression[][] | undefined;
  return {
    kind: 'matrix',
    table: tableOf(text),
    get rows() {
      return (rows ??= rowsOf(text, from));
    },
    from: matrix.from,
    to: matrix.to,
  };
}
