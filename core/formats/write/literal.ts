// Data as an expression of the language, which evaluates to exactly that data.
import { type ArrayData, type Data, type Dims, sizeOf } from '../data.ts';
import { exact, exactComplex } from './numbers.ts';

/** Up to this many entries, an array is laid out for reading. A larger one is shown folded. */
const READABLE = 400;
const LONGEST_LINE = 60;
/** With fewer nonzeros than this share, a large matrix is written by its nonzeros. */
const SPARSE_SHARE = 0.2;

const indented = (text: string): string => text.replaceAll('\n', '\n  ');

/** On one line if it is short, and else a line for each part. */
function enclose(
  open: string,
  parts: readonly string[],
  close: string,
  inLine: string,
  atBreak: string,
): string {
  const length = parts.reduce((sum, part) => sum + part.length + inLine.length, 0);
  const fits = length <= LONGEST_LINE && !parts.some((part) => part.includes('\n'));
  if (fits || parts.length === 1) return open + parts.join(inLine) + close;
  const isCall = close === ')';
  return `${open}${isCall ? ' ...' : ''}${indented(`\n${parts.join(atBreak)}`)}${isCall ? '' : '\n'}${close}`;
}

const call = (name: string, parts: readonly string[]): string =>
  enclose(`${name}(`, parts, ')', ', ', ', ...\n');

function tabulate(dims: Dims, entry: (k: number) => string): string[][] {
  const [rows, columns] = [dims[0], sizeOf(dims.slice(1))];
  return Array.from({ length: rows }, (_, i) =>
    Array.from({ length: columns }, (_, j) => entry(i + j * rows)),
  );
}

/** The literals hold the pages side by side. */
const shaped = (text: string, dims: Dims): string =>
  dims.length === 2 ? text : call('reshape', [text, `[${dims.join(' ')}]`]);

function matrixLiteral(dims: Dims, entry: (k: number) => string): string {
  if (sizeOf(dims) === 1) return entry(0);
  const rows = tabulate(dims, entry);
  const lines = rows.map((row) => row.join(' '));
  const flat = `[${lines.join('; ')}]`;
  if (flat.length <= LONGEST_LINE || rows.length === 1 || rows[0].length === 1) return flat;
  if (sizeOf(dims) > READABLE) return `[\n${lines.join('\n')}\n]`;
  const widths = rows[0].map((_, j) => Math.max(...rows.map((row) => row[j].length)));
  return `[\n${rows.map((row) => `  ${row.map((text, j) => text.padStart(widths[j])).join(' ')}\n`).join('')}]`;
}

const isStored = (entry: number): boolean => entry !== 0;

/** The count of nonzeros, if that is the shorter way to write the entries. */
function sparseCount(entries: Float64Array): number | undefined {
  if (entries.length <= READABLE) return undefined;
  let count = 0;
  for (const entry of entries) count += Number(isStored(entry));
  return count < SPARSE_SHARE * entries.length ? count : undefined;
}

function realLiteral(dims: Dims, entries: Float64Array): string {
  const count = sparseCount(entries);
  if (entries.length === 0 || count === 0)
    return dims.join() === '0,0' ? '[]' : `zeros(${dims.join(', ')})`;
  if (count === undefined)
    return shaped(
      matrixLiteral(dims, (k) => exact(entries[k])),
      dims,
    );
  const places: number[] = [];
  entries.forEach((entry, k) => isStored(entry) && places.push(k));
  const list = (item: (k: number) => number): string =>
    `[${places.map((k) => exact(item(k))).join(' ')}]`;
  const [rows, columns] = [dims[0], sizeOf(dims.slice(1))];
  const triplets = [
    list((k) => (k % rows) + 1),
    list((k) => Math.floor(k / rows) + 1),
    list((k) => entries[k]),
  ];
  return shaped(call('sparse', [...triplets, `${rows}, ${columns}`]), dims);
}

/** Text is quoted only if it is plain. Any other is given by its codes, and so stays text. */
function textLiteral({ dims, re }: ArrayData): string {
  if (dims.join() === '0,0') return "''";
  const rows = tabulate(dims, (k) => String.fromCharCode(re[k])).map((row) => row.join(''));
  const isPlain =
    dims.length === 2 && re.length > 0 && !rows.some((row) => /[\p{C}\p{Zl}\p{Zp}]/u.test(row));
  if (!isPlain) return call('char', [realLiteral(dims, re)]);
  const quotes = rows.map((row) => `'${row.replaceAll("'", "''")}'`);
  return rows.length === 1 ? quotes[0] : enclose('[', quotes, ']', '; ', '\n');
}

function arrayLiteral(array: ArrayData): string {
  const { type, dims, re, im } = array;
  if (type === 'char') return textLiteral(array);
  if (type === 'logical') return call('logical', [realLiteral(dims, re)]);
  if (!im) return realLiteral(dims, re);
  if (
    re.length > 0 &&
    re.length <= READABLE &&
    im.every(Number.isFinite) &&
    re.every(Number.isFinite)
  ) {
    return shaped(
      matrixLiteral(dims, (k) => exactComplex(re[k], im[k])),
      dims,
    );
  }
  return call('complex', [realLiteral(dims, re), realLiteral(dims, im)]);
}

function cellLiteral(dims: Dims, items: readonly Data[]): string {
  if (items.length === 0) return `cell(${dims.join(', ')})`;
  const rows = tabulate(dims, (k) => literalOf(items[k]));
  const lines = rows.map((row) => row.join(row.join().length > LONGEST_LINE ? ', ...\n' : ', '));
  const text =
    lines.length === 1 && lines[0].includes('\n')
      ? `{${indented(`\n${lines[0]}`)}\n}`
      : enclose('{', lines, '}', '; ', '\n');
  return shaped(text, dims);
}

export function literalOf(data: Data): string {
  if (data.kind === 'array') return arrayLiteral(data);
  if (data.kind === 'cell') return cellLiteral(data.dims, data.items);
  const { dims, fields } = data;
  if (fields.size === 0)
    return sizeOf(dims) === 1 ? 'struct()' : `repmat(struct(), [${dims.join(' ')}])`;
  // `struct` spreads a cell array over its elements, so a field that is one is wrapped in another.
  const isBare = (items: readonly Data[]): boolean =>
    items.length === 1 && items[0].kind !== 'cell';
  const pairs = [...fields].map(
    ([name, items]) =>
      `'${name.replaceAll("'", "''")}', ${isBare(items) ? literalOf(items[0]) : cellLiteral(dims, items)}`,
  );
  return call('struct', pairs);
}

/** How many numbers `literalOf` would write. */
export function literalLength(data: Data): number {
  if (data.kind === 'array') {
    const length = (entries?: Float64Array): number => {
      const count = entries && data.type !== 'char' ? sparseCount(entries) : undefined;
      return count === undefined ? (entries?.length ?? 0) : 3 * count;
    };
    return 1 + length(data.re) + length(data.im);
  }
  const items = data.kind === 'cell' ? data.items : [...data.fields.values()].flat();
  return items.reduce((sum, item) => sum + literalLength(item), 1);
}
