// The matrices and tables in a piece of LaTeX.
import type { Found, Reading } from '../data.ts';
import { FormatError, quoted } from '../errors.ts';
import { toRow } from './layout.ts';
import { readRows } from './numbers.ts';
import { readGrid } from './table.ts';

const OPENING = /\\begin\{((?:[pbBvV]?(?:small)?matrix|array|tabular)\*?)\}/g;
const SPACING = /\\[,;:! ]|~|\$|\\(?:q?quad|displaystyle|[hv]?phantom\{[^{}]{0,40}\})/g;
const RULES = /\\(?:hline|hdashline|(?:top|mid|bottom)rule|cline\{[\d-]*\})/g;
const FONT = /\\(?:math(?:bf|rm|it|sf)|boldsymbol|bm|text(?:bf|rm|it)?|num)\s?\{([^{}]{0,80})\}/g;
/** What may stand beside a matrix without changing its value. */
const NEUTRAL =
  /\\(?:left|right|[bB]igg?[lr]?) ?[[\]().]|\\(?:begin|end)\{[a-z]+\*?\}|\\[[\]()]|\\label\{[^{}]{0,80}\}|\\\\|\\centering|&/g;

export const isLatex = (text: string): boolean =>
  text.search(OPENING) >= 0 || /^[^&\n]*&[^\n]*\\\\/m.test(text);

function plainEntry(cell: string): string {
  const fraction = /^([+-]?)\\[dt]?frac(?:\{([+-]?[\d.]+)\}|(\d))(?:\{([\d.]+)\}|(\d))$/;
  return cell
    .replace(/\s*(\\times|\\cdot|[+^{}-])\s*/g, '$1')
    .replaceAll('{,}', ',')
    .replace(/^([+-]?)(?=10\^)/, '$11\\times')
    .replace(/\\(?:times|cdot)10\^(?:\{([+-]?\d+)\}|(\d)(?!\d))/g, 'e$1$2')
    .replace(/(?<=\d)e\{([+-]?\d+)\}/, 'e$1')
    .replace(/\\infty ?/g, 'Inf')
    .replace(/^\{([^{}]*)\}$/, '$1')
    .replace(fraction, (whole, ...parts: (string | undefined)[]) => {
      const value = Number(parts[1] ?? parts[2]) / Number(parts[3] ?? parts[4]);
      return Number.isFinite(value) ? String(parts[0] === '-' ? -value : value) : whole;
    });
}

function cellsOf(body: string): string[][] {
  const lines = body.replace(RULES, '').split(/\\\\(?:\[[^\]]{0,20}\])?|\\cr\b/);
  const tidy = (cell: string): string =>
    cell.replace(SPACING, '').replace(FONT, '$1').replace(/\s+/g, ' ').trim();
  const rows = lines.map((line) => line.split('&').map((cell) => plainEntry(tidy(cell))));
  return rows.filter((row) => row.length > 1 || row[0] !== '');
}

function readBody(environment: string, body: string, reading: Reading): Found[] {
  const hasColumns = /^(array|tabular)/.test(environment);
  const start = hasColumns ? /^\s*(\[\w\])?\s*\{(?:[^{}]|\{[^{}]*\})*\}/ : /^\[[lcr|]+\]/;
  const rows = cellsOf(body.replace(start, ''));
  if (environment.startsWith('tabular')) {
    return readGrid({ rows: rows.map((cells, k) => toRow(cells, k + 1)) }, reading);
  }
  const decimal = body.includes('{,}') && !/\d\.\d/.test(body) ? 'comma' : 'point';
  return [{ value: reading.matrix(readRows(rows, decimal)) }];
}

/** A factor or a transpose beside a matrix would change it, so only a name may stand there. */
function nameIn(between: string, isLast: boolean): string | undefined {
  const text = between.replace(NEUTRAL, '').replace(SPACING, '').replace(FONT, '$1');
  const tight = text.replace(/\s/g, '');
  const named = /^[,.;]?(?:and)?(?:\\?([A-Za-z]\w*)(?:\{(\w+)\})?:?=)?$/.exec(tight);
  if (named && !(isLast && named[1])) return named[1] ? named[1] + (named.at(2) ?? '') : undefined;
  throw new FormatError(
    `The LaTeX has ${quoted(text.trim())} beside a matrix. Only a name and "=" may stand there.`,
  );
}

export function readLatex(written: string, reading: Reading): Found[] {
  const text = written.replace(/(?<!\\)%.*/g, '');
  const openings = [...text.matchAll(OPENING)];
  if (openings.length === 0) return readBody('matrix', text, reading);
  const isTable = openings.some(([, environment]) => environment.startsWith('tabular'));
  let from = 0;
  const found = openings.flatMap(({ 0: opening, 1: environment, index }) => {
    if (index < from) throw new FormatError('A LaTeX matrix inside another one is not read.');
    const name = isTable ? undefined : nameIn(text.slice(from, index), false);
    if (!isTable && from > 0 && !name && !/[,;]|quad|and|\n\s*\n/.test(text.slice(from, index))) {
      throw new FormatError(
        'The LaTeX has matrices side by side, and their product is not worked out.',
      );
    }
    const closing = `\\end{${environment}}`;
    const end = text.indexOf(closing, index);
    if (end < 0) throw new FormatError(`The LaTeX has no ${closing}.`);
    from = end + closing.length;
    const body = text.slice(index + opening.length, end);
    return readBody(environment, body, reading).map(({ value }) => ({ name, value }));
  });
  if (!isTable) nameIn(text.slice(from), true);
  return found;
}
