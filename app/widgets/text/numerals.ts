// Numbers and matrices as short literals of the notebook language.

export function numeral(value: number): string {
  if (!Number.isFinite(value)) return String(value).replace('Infinity', 'Inf');
  const size = Math.abs(value);
  const text = size !== 0 && (size < 1e-4 || size >= 1e7) ? value.toExponential() : String(value);
  return text.replace('e+', 'e');
}

/** Drops the error that binary arithmetic leaves in a decimal number. */
export const tidy = (value: number): number => Number(value.toPrecision(14));

/** To the largest power of ten that is no coarser than `resolution`. */
export function rounded(value: number, resolution: number): number {
  if (!(resolution > 0 && Number.isFinite(resolution))) return tidy(value);
  const unit = Number(`1e${Math.floor(Math.log10(resolution))}`);
  return tidy(Math.round(value / unit) * unit) + 0;
}

export function significant(value: number, digits: number): number {
  return Number(value.toPrecision(digits));
}

const LONGEST_LINE = 60;

/** On one line if it is short, and else a line for each row, `indent` columns in. */
export function matrixText(rows: readonly (readonly string[])[], indent = 0, tall = false): string {
  const flat = `[${rows.map((row) => row.join(' ')).join('; ')}]`;
  if (rows.length === 1 || (flat.length <= LONGEST_LINE && !tall) || rows[0].length === 1)
    return flat;
  const widths = rows[0].map((_, j) => Math.max(...rows.map((row) => row[j].length)));
  const lines = rows.map((row) => row.map((entry, j) => entry.padStart(widths[j])).join(' '));
  return `[${lines.join(`\n${' '.repeat(indent + 1)}`)}]`;
}

/** How far an offset is from the start of its line. */
export function columnAt(text: string, offset: number): number {
  return offset - (text.lastIndexOf('\n', offset - 1) + 1);
}

export function tabulate<Entry>(
  rows: number,
  columns: number,
  entry: (i: number, j: number) => Entry,
): Entry[][] {
  return Array.from({ length: rows }, (_, i) =>
    Array.from({ length: columns }, (_, j) => entry(i, j)),
  );
}

export function transposed<Entry>(rows: readonly (readonly Entry[])[]): Entry[][] {
  return tabulate(rows.at(0)?.length ?? 0, rows.length, (i, j) => rows[j][i]);
}
