// Lays a matrix out for reading: which entries show, and with what digits.
import type { Display } from '../../core/language/outputs.ts';
import type { Picture } from '../../core/methods/index.ts';
import { formatNumber, withMinus } from '../charts/numbers.ts';
import { numeral } from '../widgets/text/numerals.ts';

export type MatrixDisplay = Extract<Display, { kind: 'matrix' }>;

/** Entries line up where `whole` ends and `rest` begins: at the decimal point. */
export interface Figures {
  whole: string;
  rest: string;
  /** Zero, or too small beside the largest entry to be more than rounding. */
  slight: boolean;
}

/** How many rows and columns show at first, and on request. */
export const FOLDED = { rows: 12, columns: 10 };
export const UNFOLDED = { rows: 120, columns: 30 };

/** The indices that show out of `count`, with -1 for those left out. */
export function shownIndices(count: number, most: number): number[] {
  const from = (start: number, length: number): number[] =>
    Array.from({ length }, (_, k) => start + k);
  if (count <= most) return from(0, count);
  const head = most > 12 ? most - 3 : Math.ceil(most / 2);
  return [...from(0, head), -1, ...from(count - 2, 2)];
}

export function largestEntry({ re, im }: MatrixDisplay): number {
  let largest = 0;
  for (let k = 0; k < re.length; k++) {
    const size = im ? Math.hypot(re[k], im[k]) : Math.abs(re[k]);
    if (size > largest && size < Infinity) largest = size;
  }
  return largest;
}

export function entryText({ re, im }: MatrixDisplay, k: number, digits: number): string {
  const real = formatNumber(re[k], digits);
  if (!im || im[k] === 0) return real;
  return `${real} ${im[k] < 0 ? '−' : '+'} ${formatNumber(Math.abs(im[k]), digits)}i`;
}

export function figuresOf(matrix: MatrixDisplay, k: number, largest: number): Figures {
  const size = Math.hypot(matrix.re[k], matrix.im?.[k] ?? 0);
  const slight = size <= 1e-13 * largest;
  let text = entryText(matrix, k, slight ? 1 : 4);
  // Only an exact entry drops its trailing zeros: 0.99999 must not pass for 1.
  const shown = Number(text.replace('−', '-'));
  if (!matrix.im && size < 1e4 && Math.abs(shown - matrix.re[k]) > 1e-14 * size)
    text = withMinus(shown.toPrecision(Math.abs(shown) < 1e4 ? 4 : 5));
  const point = text.search(/[.× ]|$/);
  return { whole: text.slice(0, point), rest: text.slice(point), slight };
}

/** An entry in the notebook language, with every digit. */
export function exactEntry({ re, im }: MatrixDisplay, k: number): string {
  if (!im || im[k] === 0) return numeral(re[k]);
  if (!Number.isFinite(im[k])) return `complex(${numeral(re[k])},${numeral(im[k])})`;
  return `${numeral(re[k])}${im[k] < 0 ? '-' : '+'}${numeral(Math.abs(im[k]))}i`;
}

export const isFolded = ({ rows, columns }: MatrixDisplay): boolean =>
  rows > FOLDED.rows || columns > FOLDED.columns;

/** A long list of short rows reads better as numbers. */
export const prefersHeatmap = (matrix: MatrixDisplay): boolean =>
  isFolded(matrix) && Math.min(matrix.rows, matrix.columns) > 6;

export function heatmapOf(matrix: MatrixDisplay): Picture {
  const { rows, columns, re, im, rowLabels, columnLabels } = matrix;
  const values = im ? re.map((real, k) => Math.hypot(real, im[k])) : re;
  return {
    x: { names: columnLabels },
    y: { names: rowLabels },
    marks: [{ kind: 'heatmap', rows, columns, values, label: im && 'modulus' }],
  };
}

/** A value in a few words, for when it is folded. */
export function summaryOf(value: Display): string {
  switch (value.kind) {
    case 'matrix':
      return `${value.rows}×${value.columns} ${value.im ? 'complex ' : ''}matrix`;
    case 'list': {
      const kinds = new Set(value.items.map(summaryOf));
      const [kind] = kinds;
      return `list of ${value.length}${kinds.size === 1 && value.items[0].kind === 'matrix' ? `, each a ${kind}` : ''}`;
    }
    case 'record':
      return (
        value.title ??
        `struct with ${value.fields.length} field${value.fields.length === 1 ? '' : 's'}`
      );
    case 'design':
      return `${value.method}: ${value.status}`;
    default:
      return value.text.split('\n')[0].slice(0, 60);
  }
}

/** Whether a value fits on the line of its name. */
export function isSmall(value: Display): boolean {
  if (value.kind === 'matrix')
    return value.rows * value.columns === 0 || (value.rows === 1 && value.columns <= 6);
  if (value.kind === 'list') return value.length === 0;
  return value.kind === 'formula' || (value.kind === 'text' && !value.text.includes('\n'));
}
