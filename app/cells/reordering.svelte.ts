import type { Cell } from '../../core/notebook/index.ts';
import { moveTo, placeOf } from '../commands/cell-actions.ts';

/** A cell being dragged by its grip to another place. */
class Reordering {
  /** The index of the cell above which it would land. */
  gap = $state<number>();
  private dragged?: Cell;

  start(event: DragEvent, cell: Cell): void {
    this.dragged = cell;
    // Firefox starts no drag without data, and an editor would insert plain text.
    event.dataTransfer?.setData('application/x-sigmapad-cell', cell.id);
  }

  hover(event: DragEvent & { currentTarget: Element }, index: number): void {
    if (!this.dragged) return;
    event.preventDefault();
    const { top, height } = event.currentTarget.getBoundingClientRect();
    this.gap = event.clientY < top + height / 2 ? index : index + 1;
  }

  drop(event: DragEvent): void {
    const { dragged, gap } = this;
    if (!dragged || gap === undefined) return;
    event.preventDefault();
    this.end();
    moveTo(dragged, gap > placeOf(dragged.id) ? gap - 1 : gap);
  }

  end(): void {
    this.dragged = undefined;
    this.gap = undefined;
  }
}

export const reordering = new Reordering();
