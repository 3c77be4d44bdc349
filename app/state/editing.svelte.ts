// The open notebook, and the one undo history of all its cells.
import {
  type Notebook,
  createNotebook,
  record,
  redo,
  startHistory,
  undo,
} from '../../core/notebook/index.ts';

export type Cause =
  | 'opened'
  | 'typed'
  | 'edited'
  /** A gesture has ended. The text is as its last edit left it. */
  | 'released'
  /** Another tab made the edit, and has saved it. */
  | 'followed';

class Editing {
  private history = $state.raw(startHistory(createNotebook()));
  private gesture = $state<string>();
  private gestures = 0;
  private listeners: readonly ((cause: Cause) => void)[] = [];

  readonly notebook = $derived(this.history.present);
  readonly codeCells = $derived(this.notebook.cells.filter((cell) => cell.kind === 'code'));
  readonly canUndo = $derived(this.history.past.length > 0);
  readonly canRedo = $derived(this.history.future.length > 0);
  readonly dragging = $derived(this.gesture !== undefined);

  /** Listeners hear of a change before the call that made it returns. */
  subscribe(listener: (cause: Cause) => void): () => void {
    this.listeners = [...this.listeners, listener];
    return () => (this.listeners = this.listeners.filter((other) => other !== listener));
  }

  open(notebook: Notebook): void {
    this.gesture = undefined;
    this.advance(startHistory(notebook), 'opened');
  }

  apply(edited: Notebook): void {
    this.advance(record(this.history, edited, this.gesture), 'edited');
  }

  /** Successive edits of one `burst` are undone together. */
  type(edited: Notebook, burst: string): void {
    this.advance(record(this.history, edited, burst), 'typed');
  }

  follow(edited: Notebook): void {
    this.advance(record(this.history, edited, 'followed'), 'followed');
  }

  undo(): void {
    this.advance(undo(this.history), 'edited');
  }

  redo(): void {
    this.advance(redo(this.history), 'edited');
  }

  beginGesture(): void {
    this.gesture = `gesture ${++this.gestures}`;
  }

  endGesture(): void {
    if (this.gesture === undefined) return;
    this.gesture = undefined;
    for (const listener of this.listeners) listener('released');
  }

  private advance(history: typeof this.history, cause: Cause): void {
    if (history === this.history) return;
    this.history = history;
    for (const listener of this.listeners) listener(cause);
  }
}

export const editing = new Editing();
