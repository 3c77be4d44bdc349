// The menus of matrices, result cards and plots. A new way to export one is a new entry here.
import type { DesignDisplay } from '../../core/language/outputs.ts';
import type { Command } from '../commands/command.ts';
import { download } from '../download.ts';
import type { CellId, Host } from '../host.ts';
import { matrixText, tabulate } from '../widgets/text/numerals.ts';
import { type MatrixDisplay, exactEntry } from './matrix.ts';

/** What a menu is about. `cell` and `name` find the variable, if the output is one. */
export interface Subject<Value> {
  host: Host;
  value: Value;
  cell?: CellId;
  name?: string;
}

function copy(host: Host, what: string, text: string): void {
  const failed = (): void => host.notify('The browser did not allow copying.');
  if (!('clipboard' in navigator)) failed();
  else navigator.clipboard.writeText(text).then(() => host.notify(`Copied ${what}.`), failed);
}

const entriesOf = (matrix: MatrixDisplay): string[][] =>
  tabulate(matrix.rows, matrix.columns, (i, j) => exactEntry(matrix, i * matrix.columns + j));

const codeOf = (matrix: MatrixDisplay): string =>
  matrix.re.length === 0
    ? `zeros(${matrix.rows}, ${matrix.columns})`
    : matrixText(entriesOf(matrix));

export function matrixMenu({
  host,
  value,
  name = 'the matrix',
}: Subject<MatrixDisplay>): Command[][] {
  const cells = (): string =>
    entriesOf(value)
      .map((row) => row.join('\t'))
      .join('\n');
  return [
    [
      { title: 'Copy as code', run: () => copy(host, name, codeOf(value)) },
      { title: 'Copy for a spreadsheet', run: () => copy(host, name, cells()) },
    ],
  ];
}

export function designMenu({ host, value }: Subject<DesignDisplay>): Command[][] {
  const copies = value.results.flatMap(({ name, headline, value: result }) =>
    headline && result.kind === 'matrix'
      ? { title: `Copy ${name} as code`, run: () => copy(host, name, codeOf(result)) }
      : [],
  );
  return [copies];
}

export function plotMenu({
  host,
  value: figure,
  name = 'plot',
}: Subject<HTMLElement>): Command[][] {
  const file =
    name
      .toLowerCase()
      .match(/[\p{L}\p{N}]+/gu)
      ?.join('-')
      .slice(0, 60) ?? 'plot';
  const save = async (format: 'svg' | 'png'): Promise<void> => {
    try {
      const { drawingOf, pngOf } = await import('../charts/export.ts');
      const drawing = drawingOf(figure);
      if (format === 'svg') download(`${file}.svg`, drawing.markup, 'image/svg+xml');
      else download(`${file}.png`, await pngOf(drawing), 'image/png');
    } catch {
      host.notify('The plot could not be saved.');
    }
  };
  return [
    [
      { title: 'Save as SVG', run: () => void save('svg') },
      { title: 'Save as PNG', run: () => void save('png') },
    ],
  ];
}
