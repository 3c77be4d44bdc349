// The menus of matrices, result cards and plots. A new way to export one is a new entry here.
import type { DesignDisplay } from '../../core/language/outputs.ts';
import type { ExportRequest } from '../../core/notebook/exports.ts';
import type { Command } from '../commands/command.ts';
import { download } from '../download.ts';
import type { CellId, Host } from '../host.ts';
import { matrixText, tabulate } from '../widgets/text/numerals.ts';
import { makeFile, saveFile } from './exports.ts';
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

const LANGUAGES = [
  ['matlab', 'MATLAB'],
  ['python', 'Python'],
  ['c', 'C'],
] as const;

function controllerCommands(
  host: Host,
  name: string,
  subject: ExportRequest['subject'],
  what: string,
): Command[] {
  return LANGUAGES.map(([format, language]) => ({
    title: `Save ${what} as ${language}`,
    run: () => void saveFile(host, { name, format, subject }),
  }));
}

export function matrixMenu({ host, value, name }: Subject<MatrixDisplay>): Command[][] {
  const what = name ?? 'the matrix';
  const request = { name: name ?? 'matrix', subject: value };
  const cells = (): string =>
    entriesOf(value)
      .map((row) => row.join('\t'))
      .join('\n');
  const copyLatex = async (): Promise<void> => {
    const latex = (await makeFile(host, { ...request, format: 'tex' }))?.content;
    if (typeof latex === 'string') copy(host, what, latex);
  };
  // `lqr` and `place` return a bare matrix, which by custom is called K.
  const isGain = name?.startsWith('K') && !value.im && !value.logical;
  return [
    [
      { title: 'Copy as code', run: () => copy(host, what, codeOf(value)) },
      { title: 'Copy for a spreadsheet', run: () => copy(host, what, cells()) },
      { title: 'Copy as LaTeX', run: () => void copyLatex() },
    ],
    [
      { title: 'Save as CSV', run: () => void saveFile(host, { ...request, format: 'csv' }) },
      {
        title: 'Save as a MAT-file',
        run: () => void saveFile(host, { ...request, format: 'mat' }),
      },
    ],
    ...(isGain ? [controllerCommands(host, request.name, value, `u = −${what} y`)] : []),
  ];
}

export function controllerMenu({ host, value, name: variable }: Subject<DesignDisplay>): Command[] {
  const { exportable, method, point } = value;
  if (!exportable) return [];
  const name = variable === undefined || variable === 'ans' ? method : variable;
  const owner = point && (point.isLast ? "the last point's" : `point ${point.number}'s`);
  return controllerCommands(host, name, exportable, `${owner ?? 'the'} controller`);
}

export function designMenu(subject: Subject<DesignDisplay>): Command[][] {
  const { host, value } = subject;
  const copies = value.results.flatMap(({ name, headline, value: result }) =>
    headline && result.kind === 'matrix'
      ? { title: `Copy ${name} as code`, run: () => copy(host, name, codeOf(result)) }
      : [],
  );
  return [copies, controllerMenu(subject)];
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
