import { decodeText } from '../formats/decode.ts';
import { parseNotebook, writeMarkdown } from './markdown.ts';
import { type Notebook, sameContent } from './notebook.ts';
import { parseScript } from './script.ts';

export function isScriptName(fileName: string): boolean {
  return /\.m$/i.test(fileName);
}

/** Opens a notebook file, or a script if its name ends in `.m`. Throws a `FormatError`. */
export function openNotebook(bytes: Uint8Array, fileName = ''): Notebook {
  const { text } = decodeText(bytes);
  if (isScriptName(fileName)) return parseScript(text);
  const notebook = parseNotebook(text);
  return { ...notebook, opened: { cells: notebook.cells, text, bytes } };
}

function untouched({ cells, opened }: Notebook): Notebook['opened'] {
  if (opened?.cells.length !== cells.length) return undefined;
  return cells.every((cell, i) => sameContent(cell, opened.cells[i])) ? opened : undefined;
}

/** The inverse of `parseNotebook`. */
export function notebookText(notebook: Notebook): string {
  return untouched(notebook)?.text ?? writeMarkdown(notebook);
}

/** The very bytes that were opened if no cell has changed, and otherwise UTF-8. */
export function saveNotebook(notebook: Notebook): Uint8Array<ArrayBuffer> {
  const bytes = untouched(notebook)?.bytes;
  return bytes ? new Uint8Array(bytes) : new TextEncoder().encode(notebookText(notebook));
}
