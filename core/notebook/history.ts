import type { Notebook } from './notebook.ts';

/** A notebook with what it was and, after an undo, what it will be again. Immutable. */
export interface History {
  readonly present: Notebook;
  readonly past: readonly Notebook[];
  readonly future: readonly Notebook[];
  readonly gesture?: string;
}

const UNDO_STEPS = 1000;

export function startHistory(notebook: Notebook): History {
  return { present: notebook, past: [], future: [] };
}

/** Successive edits of one `gesture`, such as a drag or a typed word, are undone together. */
export function record(history: History, edited: Notebook, gesture?: string): History {
  if (edited === history.present) return history;
  const continues = gesture !== undefined && gesture === history.gesture;
  const past = continues ? history.past : [...history.past, history.present].slice(-UNDO_STEPS);
  return { present: edited, past, future: [], gesture };
}

export function undo(history: History): History {
  const { present, past, future } = history;
  const previous = past.at(-1);
  if (!previous) return history;
  return { present: previous, past: past.slice(0, -1), future: [...future, present] };
}

export function redo(history: History): History {
  const { present, past, future } = history;
  const next = future.at(-1);
  if (!next) return history;
  return { present: next, past: [...past, present], future: future.slice(0, -1) };
}
