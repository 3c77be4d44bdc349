import type { Span } from '../../core/language/outputs.ts';
import type { CellId } from '../../core/notebook/index.ts';
import { pointer } from './pointer.svelte.ts';

/** Where in a cell's text to go. `kept` is where its cursor last was. */
export type TextPlace = Span | 'start' | 'end' | 'kept';

/** Which cell commands act on. A cell, or its editor, takes the focus when it is asked to. */
class Cursor {
  cell = $state<CellId>();
  /** The cell whose text is open, though it is prose or its code is hidden. */
  opened = $state<CellId>();
  /** Cleared by the cell that meets it. Without a place, the cell as a whole is meant. */
  request = $state.raw<{ cell: CellId; place?: TextPlace }>();

  select(cell: CellId): void {
    this.cell = cell;
    this.opened = undefined;
    this.request = { cell };
  }

  edit(cell: CellId, place: TextPlace = 'kept'): void {
    this.cell = cell;
    this.opened = cell;
    this.request = { cell, place };
  }

  /** The user has gone to a cell by pointer or Tab. */
  arrive(cell: CellId): void {
    this.cell = cell;
    pointer.whenUp(() => {
      if (this.opened !== this.cell) this.opened = undefined;
    });
  }
}

export const cursor = new Cursor();
