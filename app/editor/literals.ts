// Large literals, such as imported data, are shown folded.
import type { Span } from '../../core/language/outputs.ts';

const LARGE_CHARACTERS = 1200;
const LARGE_LINES = 20;

/** What ends the numbers after each opening. Braces may hold matrices. */
const NOT_NUMBERS = { '[': /[^-+\d\s.,;eEijNaInf]/g, '{': /[^-+\d\s.,;eEijNaInf[\]]/g };

const isLarge = (contents: string): boolean =>
  contents.length > LARGE_CHARACTERS || contents.split('\n').length > LARGE_LINES;

/**
 * The contents of brackets or braces around nothing but numbers. One pattern for a whole literal
 * would overflow the stack on some megabytes.
 */
export function largeLiterals(text: string): Span[] {
  const spans: Span[] = [];
  for (const { 0: opening, index } of text.matchAll(/[[{]/g)) {
    if (index < (spans.at(-1)?.to ?? 0)) continue;
    const [end, closing] = opening === '[' ? [NOT_NUMBERS['['], ']'] : [NOT_NUMBERS['{'], '}'];
    const from = (end.lastIndex = index + 1);
    const to = end.exec(text)?.index ?? text.length;
    if (text[to] === closing && isLarge(text.slice(from, to))) spans.push({ from, to });
  }
  return spans;
}

/** What stands in for the contents. */
export function describeLiteral(contents: string): string {
  if (contents.includes('[')) return `${contents.split('[').length - 1} matrices`;
  const rows = contents
    .replaceAll(/\.\.\.\s*/g, ' ')
    .split(/[;\n]/)
    .filter((row) => /\w/.test(row));
  const columns =
    rows
      .at(0)
      ?.replaceAll(/\s([-+])\s/g, '$1')
      .match(/[^\s,]+/g)?.length ?? 0;
  return `${rows.length}×${columns} numbers`;
}
