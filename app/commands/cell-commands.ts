import { type Cell, HOLD, createCell, findCell } from '../../core/notebook/index.ts';
import { cursor } from '../state/cursor.svelte.ts';
import { editing } from '../state/editing.svelte.ts';
import { evaluation } from '../state/evaluation.svelte.ts';
import { view } from '../state/view.svelte.ts';
import {
  type Direction,
  HIDE,
  addCells,
  convert,
  deleteCell,
  mergeWithNext,
  moveTo,
  neighbourOf,
  placeOf,
  runAndAdvance,
  startCell,
  toggleFlag,
} from './cell-actions.ts';
import type { Command } from './command.ts';

export function currentCell(): Cell | undefined {
  return cursor.cell === undefined ? undefined : findCell(editing.notebook, cursor.cell);
}

type Test = (cell: Cell) => boolean;

/** A command on the current cell. */
function onCell(title: string, keys: string[], act: (cell: Cell) => void, suits?: Test): Command {
  return {
    title,
    keys: keys.length > 0 ? keys : undefined,
    available() {
      const cell = currentCell();
      return cell !== undefined && (suits?.(cell) ?? true);
    },
    run() {
      const cell = currentCell();
      if (cell) act(cell);
    },
  };
}

/** A stray key must not change a notebook that is being presented. */
function change(title: string, keys: string[], act: (cell: Cell) => void, suits?: Test): Command {
  return onCell(title, keys, act, (cell) => !view.presenting && (suits?.(cell) ?? true));
}

function flagCommand(title: string, key: string, flag: string, on: boolean): Command {
  const suits: Test = (cell) => cell.kind === 'code' && cell.flags.includes(flag) !== on;
  return change(title, [key], (cell) => toggleFlag(cell, flag), suits);
}

function moveCommand(title: string, key: string, direction: Direction): Command {
  const suits: Test = (cell) => neighbourOf(cell.id, direction) !== undefined;
  return change(title, [key], (cell) => moveTo(cell, placeOf(cell.id) + direction), suits);
}

function convertCommand(title: string, key: string, kind: Cell['kind']): Command {
  return change(
    title,
    [key],
    (cell) => convert(cell, kind),
    (cell) => cell.kind !== kind,
  );
}

function selectNeighbour({ id }: Cell, direction: Direction): void {
  cursor.select(neighbourOf(id, direction)?.id ?? id);
}

function runInPlace({ id, kind }: Cell): void {
  if (kind === 'code') evaluation.refresh(id);
  else cursor.select(id);
}

function runAndInsert({ id }: Cell): void {
  evaluation.refresh(id);
  startCell(placeOf(id) + 1, 'code');
}

function duplicate({ id, kind, text, flags }: Cell): void {
  addCells(placeOf(id) + 1, [createCell(kind, text, flags)]);
}

export const cellCommands = {
  runAndAdvance: onCell('Run the cell and go on', ['Shift+Enter'], runAndAdvance),
  run: onCell('Run the cell', ['Mod+Enter'], runInPlace),
  runAndInsert: change('Run the cell and add one below', ['Alt+Enter'], runAndInsert),
  edit: change('Edit the cell', ['Enter'], (cell) => cursor.edit(cell.id)),
  previous: onCell('Select the cell above', ['ArrowUp', 'K'], (cell) => selectNeighbour(cell, -1)),
  next: onCell('Select the cell below', ['ArrowDown', 'J'], (cell) => selectNeighbour(cell, 1)),
  addAbove: change('Add code above', ['A'], (cell) => startCell(placeOf(cell.id), 'code')),
  addBelow: change('Add code below', ['B'], (cell) => startCell(placeOf(cell.id) + 1, 'code')),
  addText: change('Add text below', ['T'], (cell) => startCell(placeOf(cell.id) + 1, 'prose')),
  moveUp: moveCommand('Move up', 'Alt+ArrowUp', -1),
  moveDown: moveCommand('Move down', 'Alt+ArrowDown', 1),
  toProse: convertCommand('Turn into text', 'M', 'prose'),
  toCode: convertCommand('Turn into code', 'Y', 'code'),
  hold: flagCommand('Hold until Run', 'H', HOLD, true),
  release: flagCommand('Run on every change', 'H', HOLD, false),
  hide: flagCommand('Hide the code', 'O', HIDE, true),
  unhide: flagCommand('Always show the code', 'O', HIDE, false),
  duplicate: change('Duplicate the cell', [], duplicate),
  merge: change(
    'Merge with the cell below',
    ['Shift+M'],
    mergeWithNext,
    (cell) => neighbourOf(cell.id, 1)?.kind === cell.kind,
  ),
  delete: change('Delete the cell', ['D D'], deleteCell),
} satisfies Record<string, Command>;
