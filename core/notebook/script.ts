import {
  type Cell,
  type Notebook,
  createCell,
  createNotebook,
  withUnixNewlines,
} from './notebook.ts';

const SECTION = /^\s*%%(?:\s+(.*))?$/s;

function sectionCells(title: string, lines: readonly string[]): Cell[] {
  const code = lines
    .join('\n')
    .replace(/^\s*\n/, '')
    .trimEnd();
  return [
    ...(title ? [createCell('prose', `## ${title}`)] : []),
    ...(code ? [createCell('code', code)] : []),
  ];
}

/** A MATLAB script as a notebook: each `%%` starts a cell, and its title becomes a heading. */
export function parseScript(script: string): Notebook {
  const sections = [{ title: '', lines: [] as string[] }];
  for (const line of withUnixNewlines(script).split('\n')) {
    const section = SECTION.exec(line);
    if (section) sections.push({ title: section.at(1)?.trim() ?? '', lines: [] });
    else sections[sections.length - 1].lines.push(line);
  }
  return createNotebook(sections.flatMap(({ title, lines }) => sectionCells(title, lines)));
}
