// What the grid does to its table of entries. In symmetric mode each change has its mirror image.
import type { Entries } from '../text/entries.ts';
import { tabulate, transposed } from '../text/numerals.ts';

export type Position = readonly [row: number, column: number];
export type Line = 'row' | 'column';

export const isSquare = (entries: Entries): boolean => entries.length === entries[0].length;

export function isSymmetric(entries: Entries): boolean {
  return (
    isSquare(entries) && entries.every((row, i) => row.every((entry, j) => entry === entries[j][i]))
  );
}

/** Copies the upper triangle into the lower. */
export function mirrored(entries: Entries): Entries {
  return tabulate(
    entries.length,
    entries.length,
    (i, j) => entries[Math.min(i, j)][Math.max(i, j)],
  );
}

/** Lays a block over the table from a corner. The table grows, with zeros, to take it. */
export function withBlock(
  entries: Entries,
  [top, left]: Position,
  block: Entries,
  symmetric: boolean,
): Entries {
  const rows = Math.max(entries.length, top + block.length);
  const columns = Math.max(entries[0].length, left + block[0].length);
  const given = (i: number, j: number): string | undefined =>
    i >= top && j >= left ? block.at(i - top)?.at(j - left) : undefined;
  const old = (i: number, j: number): string => entries.at(i)?.at(j) ?? '0';
  if (!symmetric) return tabulate(rows, columns, (i, j) => given(i, j) ?? old(i, j));
  const size = Math.max(rows, columns);
  return tabulate(size, size, (i, j) => given(i, j) ?? given(j, i) ?? old(i, j));
}

function alongLines(
  entries: Entries,
  line: Line,
  symmetric: boolean,
  change: (rows: Entries) => Entries,
): Entries {
  const byRows = line === 'row' || symmetric ? change(entries) : entries;
  return line === 'column' || symmetric ? transposed(change(transposed(byRows))) : byRows;
}

export function withLine(entries: Entries, line: Line, index: number, symmetric: boolean): Entries {
  return alongLines(entries, line, symmetric, (rows) =>
    rows.toSpliced(
      index,
      0,
      rows[0].map(() => '0'),
    ),
  );
}

/** The last row or column stays. */
export function withoutLine(
  entries: Entries,
  line: Line,
  index: number,
  symmetric: boolean,
): Entries {
  return alongLines(entries, line, symmetric, (rows) =>
    rows.length > 1 ? rows.toSpliced(index, 1) : rows,
  );
}
