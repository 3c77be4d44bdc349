// Finds the blocks of numbers in a grid of cells, among titles, headers and footnotes.
import { isNumeral } from './numbers.ts';

/** A number is one that a workbook stored as such. Text is trimmed. */
export type Cell = string | number;

export interface Row {
  /** As the user's editor or spreadsheet counts it. */
  number: number;
  cells: Cell[];
  /** A letter for each cell up to the last that is filled: n(umber), t(ext), or a space. */
  shape: string;
}

export interface Block {
  above: Row[];
  body: Row[];
  below: Row[];
}

/** What stands where a number is missing. It belongs to the data, and is never taken for a label. */
export const MISSING = /^(#[A-Z/0]+[!?]|#N\/A|n\/?a|null|none|missing|\?+|\.\.\.|[…⋮⋱⋯])$/i;

const TOTAL = /^(grand )?(totals?|sum|summe|gesamt|somme|mean|average):?$/i;

function kindOf(cell: Cell): string {
  if (cell === '') return ' ';
  return typeof cell === 'number' || isNumeral(cell) ? 'n' : 't';
}

export function toRow(cells: Cell[], number: number): Row {
  return { number, cells, shape: cells.map(kindOf).join('').trimEnd() };
}

export const countOf = ({ shape }: Row, kind: 'n' | 't'): number => shape.split(kind).length - 1;

export const filled = ({ cells }: Row): string[] => cells.map(String).filter((cell) => cell !== '');

const adjoins = (upper: Row, lower: Row): boolean => upper.number + 1 === lower.number;

/** Numbers, or what may be numbers in a spelling that is not understood. */
function holdsData(row: Row): boolean {
  if (row.shape.includes('n')) return true;
  const isSuspect = (text: string): boolean => MISSING.test(text) || /^\P{L}*$/u.test(text);
  const cells = filled(row);
  return cells.every(isSuspect) && cells.some((text) => /\d/.test(text) || MISSING.test(text));
}

/** The row whose shape is commonest, and among those has the most numbers. */
export function typicalRow(rows: readonly Row[]): Row {
  const counts = new Map<string, { row: Row; count: number; numbers: number }>();
  for (const row of rows) {
    const tally = counts.get(row.shape) ?? { row, count: 0, numbers: countOf(row, 'n') };
    tally.count++;
    counts.set(row.shape, tally);
  }
  return [...counts.values()].sort((a, b) => b.count - a.count || b.numbers - a.numbers)[0].row;
}

/** A line such as `Plant, revision, 2`, which no damage to a row of the data would give. */
function isCaption(row: Row, typical: Row): boolean {
  return (
    row.shape.trimStart().startsWith('t') &&
    countOf(row, 't') >= countOf(row, 'n') &&
    countOf(row, 't') > countOf(typical, 't') + Number(countOf(typical, 'n') === 1) &&
    row.shape.length !== typical.shape.length &&
    holdsWords(row)
  );
}

function holdsWords(row: Row): boolean {
  const [first] = filled(row);
  return /^\p{L}/u.test(first) && !MISSING.test(first);
}

/**
 * Empty rows alone do not end a block: a new one starts at an empty row and a row of text. Any other
 * text among the numbers stays in the body, where it is refused.
 */
export function findBlocks(grid: readonly Row[]): Block[] {
  const rows = grid.filter((row) => row.shape !== '');
  const withData = rows.filter(holdsData);
  if (withData.length === 0) return [];
  const typical = typicalRow(withData);
  const blocks: Block[] = [];
  let text: Row[] = [];
  for (const row of rows) {
    const block = blocks.at(-1);
    if (!holdsData(row) || (!block && isCaption(row, typical))) {
      text.push(row);
      continue;
    }
    const last = block?.body.at(-1);
    if (!block || !last || (text.length > 0 && !adjoins(last, text[0]))) {
      blocks.push({ above: text, body: [row], below: [] });
    } else for (const next of [...text, row]) block.body.push(next);
    text = [];
  }
  endBlock(blocks[blocks.length - 1], text);
  for (const { body, below } of blocks) {
    const hasTotal = body.length > 1 && TOTAL.test(filled(body[body.length - 1])[0]);
    if (hasTotal) below.unshift(...body.splice(-1));
  }
  return blocks;
}

/** Text right below the numbers is a footnote only if it could not be one more row of them. */
function endBlock(block: Block, text: Row[]): void {
  const [next, last] = [text.at(0), block.body[block.body.length - 1]];
  const isRemark = (row: Row): boolean => countOf(row, 't') === 1 && countOf(last, 'n') > 1;
  if (next && adjoins(last, next) && !(isRemark(next) && holdsWords(next))) block.body.push(next);
  else block.below = text;
}

/** Of the few rows right above the numbers, which may also hold groups or units, the fullest. */
export function headerOf({ above, body }: Block): Row | undefined {
  let header: Row | undefined;
  let lower: Row | undefined;
  for (const row of above.slice(-3).reverse()) {
    if (lower && !adjoins(row, lower)) break;
    if (!header || filled(row).length >= filled(header).length) header = row;
    lower = row;
  }
  return header && filled(header).length >= countOf(body[0], 'n') - 1 ? header : undefined;
}
