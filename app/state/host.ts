import { changeText, createCell, insertCells } from '../../core/notebook/index.ts';
import { placeOf } from '../commands/cell-actions.ts';
import type { Host, MethodFamily } from '../host.ts';
import { cursor } from './cursor.svelte.ts';
import { editing } from './editing.svelte.ts';
import { catalogue, evaluation } from './evaluation.svelte.ts';
import { explain } from './explaining.ts';
import { notices } from './notices.svelte.ts';
import { view } from './view.svelte.ts';

function families(): MethodFamily[] {
  const methods = catalogue.current?.methods ?? [];
  return [...new Set(methods.map((method) => method.family))].map((title) => ({
    title,
    methods: methods.filter((method) => method.family === title),
  }));
}

/** The page, as its widgets see it. */
export const host: Host = {
  get codeCells() {
    return editing.codeCells;
  },
  get families() {
    return families();
  },
  get presenting() {
    return view.presenting;
  },
  get dark() {
    return view.dark;
  },
  variablesAbove: (cell) => evaluation.variablesAbove(cell),
  millisecondsOf: (cell) => evaluation.states.get(cell)?.milliseconds,
  explain,

  edit(edits) {
    let { notebook } = editing;
    for (const cell of new Set(edits.map((edit) => edit.cell))) {
      notebook = changeText(
        notebook,
        cell,
        edits.filter((edit) => edit.cell === cell),
      );
    }
    editing.apply(notebook);
  },
  beginGesture: () => editing.beginGesture(),
  endGesture: () => editing.endGesture(),
  addCell(text, before) {
    const cell = createCell('code', text);
    editing.apply(insertCells(editing.notebook, placeOf(before), [cell]));
    return cell.id;
  },

  reveal(cell, span) {
    view.presenting = false;
    cursor.edit(cell, span);
  },
  notify: (message) => void notices.tell(message),
};
