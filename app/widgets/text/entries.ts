// The text of a matrix as a table of entries, for the grid, and back.
import type { Expression } from '../../../core/language/syntax/index.ts';
import { parse } from '../../../core/language/syntax/index.ts';
import type { CellEdit } from '../../host.ts';
import { MOST_ENTRIES, filledOf, isScalar } from './constants.ts';
import { bulkOf, callOf, numeralOf } from './nodes.ts';
import { columnAt, matrixText, numeral, tabulate, transposed } from './numerals.ts';
import { type Script, type Site, inside, replace, textOf } from './script.ts';

export type Entries = readonly (readonly string[])[];

/** The expression that a text holds, if it holds just one. */
export function expressionIn(text: string): Expression | undefined {
  const { statements, problem } = parse(`x = ${text}`);
  const only = statements.length === 1 && !problem ? statements[0] : undefined;
  if (only?.kind !== 'assignment' || only.value.to !== `x = ${text}`.trimEnd().length)
    return undefined;
  return only.value;
}

/** A typed entry as it can stand in brackets, where `a -b` would be two. Undefined if it is no expression. */
export function asEntry(typed: string): string | undefined {
  const text = typed.trim().replaceAll('−', '-') || '0';
  if (/^-?\d+(\.\d+)?$/.test(text)) return text;
  if (text.includes('\n') || !expressionIn(text)) return undefined;
  const row = expressionIn(`[0 ${text} 0]`);
  return row?.kind === 'matrix' && row.rows[0].length === 3 ? text : `(${text})`;
}

function typedRows(site: Site): Site[][] | undefined {
  const { node } = site;
  if (node.kind !== 'matrix' || bulkOf(node) > MOST_ENTRIES) return undefined;
  const rows = node.rows.filter((row) => row.length > 0);
  if (rows.length === 0 || rows.some((row) => row.length !== rows[0].length)) return undefined;
  return rows.map((row) => row.map((entry) => inside(site, entry)));
}

function diagonalOf(site: Site): Site[] | undefined {
  const call = callOf(site.node);
  if (call?.name !== 'diag' || call.args.length !== 1) return undefined;
  const rows = typedRows(inside(site, call.args[0].value));
  return rows && (rows.length === 1 || rows[0].length === 1) ? rows.flat() : undefined;
}

/** The entries of a literal, of its transpose, of `diag([...])`, or of a shorthand such as `0.1*eye(3)`. */
export function entriesOf(script: Script, site: Site): string[][] | undefined {
  const { node } = site;
  const rows = typedRows(site);
  if (rows) return rows.map((row) => row.map(textOf));
  if (node.kind === 'unary' && node.operator.endsWith("'")) {
    const inner = entriesOf(script, inside(site, node.operand));
    const plain = node.operator === ".'" || !inner?.flat().some((entry) => /\d[ij]\b/.test(entry));
    return inner && plain ? transposed(inner) : undefined;
  }
  const diagonal = diagonalOf(site)?.map(textOf);
  if (diagonal)
    return tabulate(diagonal.length, diagonal.length, (i, j) => (i === j ? diagonal[i] : '0'));
  const scaled = node.kind === 'binary' && node.operator === '*' ? node : undefined;
  const filled = filledOf(script, scaled ? inside(site, scaled.right) : site);
  if (!filled) return numeralOf(node) === undefined ? undefined : [[textOf(site)]];
  if (scaled && !isScalar(script, inside(site, scaled.left))) return undefined;
  const one = scaled ? (asEntry(textOf(inside(site, scaled.left))) ?? '1') : '1';
  return tabulate(filled.rows, filled.columns, (i, j) =>
    filled.fill === 1 || (filled.identity && i === j) ? one : numeral(filled.fill),
  );
}

/** Changes just the entries that differ where it can, so that layout and comments stay. */
export function writeEntries(site: Site, entries: Entries): CellEdit[] {
  const [rows, columns] = [entries.length, entries[0].length];
  const changed = (typed: Site, entry: string): CellEdit[] =>
    textOf(typed) === entry ? [] : [replace(typed, entry)];
  const typed = typedRows(site);
  if (typed?.length === rows && typed[0].length === columns) {
    return typed.flatMap((row, i) => row.flatMap((entry, j) => changed(entry, entries[i][j])));
  }
  const diagonal = diagonalOf(site);
  const isDiagonal = entries.every((row, i) => row.every((entry, j) => i === j || entry === '0'));
  if (diagonal && isDiagonal && rows === columns) {
    if (diagonal.length === rows)
      return diagonal.flatMap((entry, k) => changed(entry, entries[k][k]));
    return [replace(site, `diag(${matrixText([entries.map((row, k) => row[k])])})`)];
  }
  if (rows * columns === 1 && numeralOf(site.node) !== undefined)
    return changed(site, entries[0][0]);
  const indent = columnAt(site.cell.text, site.node.from);
  return [replace(site, matrixText(entries, indent, textOf(site).includes('\n')))];
}
