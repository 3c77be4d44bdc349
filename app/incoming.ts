// All that comes in from outside arrives here: a picked file, a dropped file and pasted text.
import { type Cell, createCell, parseNotebook } from '../core/notebook/index.ts';
import { addCells, placeBelowCursor } from './commands/cell-actions.ts';
import { messageOf, notices } from './state/notices.svelte.ts';
import { type PickedFile, openFile, pickFile } from './storage/files.ts';

const NOTEBOOK_NAME = /\.(md|markdown|m)$/i;

export async function receiveFile(picked: PickedFile): Promise<void> {
  const { name } = picked.file;
  try {
    if (NOTEBOOK_NAME.test(name)) await openFile(picked);
    else notices.warn(`${name} is neither a notebook (.md) nor a script (.m).`);
  } catch (error) {
    notices.warn(`${name} could not be opened. ${messageOf(error)}`);
  }
}

export async function chooseFile(): Promise<void> {
  const picked = await pickFile();
  if (picked) await receiveFile(picked);
}

/** Copied cells are a notebook's text. Anything else is taken for code. */
function cellsOf(text: string): readonly Cell[] {
  const isNotebook = /^(`{3,}sigmapad|sigmapad:)/m.test(text);
  return isNotebook ? parseNotebook(text).cells : [createCell('code', text.trim())];
}

/** Text pasted on the page, outside any editor, becomes cells below the current one. */
export function receiveText(text: string): void {
  try {
    if (text.trim() !== '') addCells(placeBelowCursor(), cellsOf(text));
  } catch (error) {
    notices.warn(messageOf(error));
  }
}
