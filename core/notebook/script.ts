import { parse } from '../language/syntax/index.ts';
import {
  type Cell,
  type Notebook,
  createCell,
  createNotebook,
  withUnixNewlines,
} from './notebook.ts';

/** A line that starts a section, or opens or closes a block comment. */
const MARK = /^[ \t]*%(?:%(?:[ \t]+(.*))?|([{}])[ \t]*)$/gm;

interface Heading {
  from: number;
  to: number;
  title: string;
}

/** A `%%` inside a loop, a function or a block comment cannot start a cell. */
function headingsOf(script: string): Heading[] {
  const { statements } = parse(script);
  const headings: Heading[] = [];
  let commentDepth = 0;
  for (const match of script.matchAll(MARK)) {
    const [from, brace] = [match.index, match.at(2)];
    if (brace) commentDepth = Math.max(0, commentDepth + (brace === '{' ? 1 : -1));
    if (brace || commentDepth > 0) continue;
    if (statements.some((statement) => statement.from < from && from < statement.to)) continue;
    headings.push({ from, to: from + match[0].length, title: match.at(1)?.trim() ?? '' });
  }
  return headings;
}

function sectionCells(title: string, body: string): Cell[] {
  const code = body.replace(/^\s*\n/, '').trimEnd();
  return [
    ...(title ? [createCell('prose', `## ${title}`)] : []),
    ...(code ? [createCell('code', code)] : []),
  ];
}

/** A MATLAB script as a notebook: each `%%` starts a cell, and its title becomes a heading. */
export function parseScript(text: string): Notebook {
  const script = withUnixNewlines(text);
  const headings = [{ from: 0, to: 0, title: '' }, ...headingsOf(script)];
  const cells = headings.flatMap(({ to, title }, i) =>
    sectionCells(title, script.slice(to, headings.at(i + 1)?.from)),
  );
  return createNotebook(cells);
}
