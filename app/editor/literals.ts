// Large literals, such as imported data, are shown folded.
import type { Span } from '../../core/language/outputs.ts';

const LARGE_CHARACTERS = 1200;
const LARGE_LINES = 20;

/** Brackets or braces around nothing but numbers. Braces may hold matrices. */
const NUMBERS = /\[[-+\d\s.,;eEijNaInf]{40,}\]|\{[-+\d\s.,;eEijNaInf[\]]{40,}\}/g;

/** The spans are those of the contents, without the brackets. */
export function largeLiterals(text: string): Span[] {
  return [...text.matchAll(NUMBERS)]
    .filter(([found]) => found.length > LARGE_CHARACTERS || found.split('\n').length > LARGE_LINES)
    .map(({ 0: found, index }) => ({ from: index + 1, to: index + found.length - 1 }));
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
