// Reads a pasted block: cells from a spreadsheet, lines of numbers, or a matrix literal.
import { tsvParseRows } from 'd3-dsv';
import { type Entries, asEntry, expressionIn } from '../text/entries.ts';
import { Locked } from '../text/script.ts';

const WITH_COMMA = /^[-+−]?[\d.]*\d,[\d,.]+([eE][-+]?\d+)?$/;
const THOUSANDS = /^[-+−]?[1-9]\d{0,2}(,\d{3})+(\.\d+)?$/;

/** A comma in a cell is a decimal mark or parts thousands. The block as a whole must say which. */
function withoutCommas(rows: string[][]): string[][] {
  const commas = rows.flat().filter((cell) => WITH_COMMA.test(cell));
  if (commas.length === 0) return rows;
  const decimal = commas.some((cell) => !THOUSANDS.test(cell));
  const grouping =
    rows.flat().some((cell) => /\.\d+$/.test(cell)) || commas.some((cell) => /,.*,/.test(cell));
  if (decimal === grouping) {
    throw new Locked(
      `The comma in ${commas[0]} could mark decimals or thousands. Nothing was pasted.`,
    );
  }
  const plain = (cell: string): string =>
    decimal ? cell.replaceAll('.', '').replace(',', '.') : cell.replaceAll(',', '');
  return rows.map((row) => row.map((cell) => (WITH_COMMA.test(cell) ? plain(cell) : cell)));
}

function literalRows(text: string): string[][] {
  const literal = text.startsWith('[') ? text.replace(/;$/, '') : `[${text}]`;
  const node = expressionIn(literal);
  if (node?.kind !== 'matrix')
    throw new Locked('That is not a block of numbers. Nothing was pasted.');
  const shift = node.from;
  const rows = node.rows.filter((row) => row.length > 0);
  return rows.map((row) => row.map(({ from, to }) => literal.slice(from - shift, to - shift)));
}

/** Throws `Locked`, naming the place, rather than guess. An empty cell is zero. */
export function readBlock(pasted: string, fromSpreadsheet = false): Entries {
  const text = pasted
    .replaceAll('−', '-')
    .replace(/\r\n?/g, '\n')
    .replace(/^\n+|\n+$/g, '');
  const isTable = (fromSpreadsheet || text.includes('\t')) && !text.trim().startsWith('[');
  const rows = isTable
    ? withoutCommas(tsvParseRows(text).map((row) => row.map((cell) => cell.trim())))
    : literalRows(text.trim());
  if (rows.length === 0) throw new Locked('There is nothing to paste.');
  return rows.map((row, i) => {
    if (row.length !== rows[0].length) {
      throw new Locked(
        `Row ${i + 1} has ${row.length} entries, but row 1 has ${rows[0].length}. Nothing was pasted.`,
      );
    }
    return row.map((cell, j) => {
      const entry = asEntry(cell);
      if (entry !== undefined) return entry;
      throw new Locked(
        `Row ${i + 1}, column ${j + 1} is not a number: ${cell.slice(0, 30)}. Nothing was pasted.`,
      );
    });
  });
}
