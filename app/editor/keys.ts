// The keys of an editor. Those that it leaves alone, such as Shift+Enter, are the page's commands.
import {
  defaultKeymap,
  indentLess,
  indentMore,
  insertNewlineAndIndent,
} from '@codemirror/commands';
import { selectNextOccurrence } from '@codemirror/search';
import { EditorState, type Extension } from '@codemirror/state';
import { type Command, EditorView, drawSelection, keymap } from '@codemirror/view';
import { type CellId, findCell } from '../../core/notebook/index.ts';
import { type Direction, crossInto, split, travel } from '../commands/cell-actions.ts';
import { cursor } from '../state/cursor.svelte.ts';
import { editing } from '../state/editing.svelte.ts';

const inherited = defaultKeymap.filter(
  ({ key }) => !['Enter', 'Mod-Enter', 'Escape'].includes(key ?? ''),
);

/** With nothing selected Tab moves the focus, so the keyboard is never trapped. */
const onSelection =
  (command: Command): Command =>
  (view) =>
    !view.state.selection.main.empty && command(view);

function leaveAtEdge(id: CellId, direction: Direction): Command {
  return (view) => {
    const { main } = view.state.selection;
    const lineEdge = view.moveToLineBoundary(main, direction > 0).head;
    const textEdge = direction > 0 ? view.state.doc.length : 0;
    return main.empty && lineEdge === textEdge && crossInto(id, direction);
  };
}

export function cellKeys(id: CellId): Extension {
  const leave: Command = () => {
    cursor.select(id);
    return true;
  };
  const splitHere: Command = ({ state }) => {
    const cell = findCell(editing.notebook, id);
    if (cell) split(cell, state.selection.main.head);
    return true;
  };
  return [
    drawSelection(),
    EditorState.allowMultipleSelections.of(true),
    EditorView.clickAddsSelectionRange.of((event) => event.altKey),
    keymap.of([
      { key: 'Enter', run: insertNewlineAndIndent },
      { key: 'Escape', run: leave },
      { key: 'ArrowUp', run: leaveAtEdge(id, -1) },
      { key: 'ArrowDown', run: leaveAtEdge(id, 1) },
      { key: 'Tab', run: onSelection(indentMore), shift: onSelection(indentLess) },
      { key: 'Mod-Shift--', run: splitHere },
      { key: 'Mod-d', run: selectNextOccurrence, preventDefault: true },
      ...inherited,
    ]),
    // Undo from the browser's menu, or by shaking a phone.
    EditorView.domEventHandlers({
      beforeinput({ inputType }) {
        if (!inputType.startsWith('history')) return false;
        travel(inputType === 'historyUndo' ? 'undo' : 'redo');
        return true;
      },
    }),
  ];
}
