// What changed between two texts, or two notebooks.
import {
  type Cell,
  type Notebook,
  type TextChange,
  sameContent,
} from '../../core/notebook/index.ts';

interface Ends {
  head: number;
  tail: number;
}

/** How many items agree at the start of both lists, and how many others at their end. */
function commonEnds<Item>(
  a: ArrayLike<Item>,
  b: ArrayLike<Item>,
  same: (x: Item, y: Item) => boolean = Object.is,
): Ends {
  const shorter = Math.min(a.length, b.length);
  let head = 0;
  let tail = 0;
  while (head < shorter && same(a[head], b[head])) head++;
  while (head + tail < shorter && same(a[a.length - 1 - tail], b[b.length - 1 - tail])) tail++;
  return { head, tail };
}

/** The shortest single change that turns one text into the other. */
export function textChange(before: string, after: string): TextChange {
  const { head, tail } = commonEnds(before, after);
  return { from: head, to: before.length - tail, insert: after.slice(head, after.length - tail) };
}

/** The first cell that differs, or the one that closed the gap if cells were only removed. */
export function changedCell(before: Notebook, after: Notebook): Cell | undefined {
  return after.cells.at(
    Math.min(commonEnds(before.cells, after.cells).head, after.cells.length - 1),
  );
}

/** `next`, with the identities of the cells of `shown`, so that they keep their editors and results. */
export function withIdentities(next: Notebook, shown: Notebook): Notebook {
  const { head, tail } = commonEnds(shown.cells, next.cells, sameContent);
  const growth = next.cells.length - shown.cells.length;
  const cells = next.cells.map((cell, index) => {
    if (index < head) return shown.cells[index];
    if (index >= next.cells.length - tail) return shown.cells[index - growth];
    return index < shown.cells.length - tail ? { ...cell, id: shown.cells[index].id } : cell;
  });
  return { ...next, cells };
}
