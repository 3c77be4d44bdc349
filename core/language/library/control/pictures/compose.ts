// What the plots of models share: a panel for each signal path, and a tone for each model.
import * as lti from '../../../../control/lti/index.ts';
import { largest, range } from '../../../../linalg/index.ts';
import type { Mark, Picture, Shape } from '../../../../methods/index.ts';
import type { Call } from '../../../builtin.ts';
import { currentAxes, drawPictures } from '../../plot/figures.ts';
import type { Look } from '../../plot/style.ts';
import { significant } from '../display.ts';
import type { Shown } from '../readers.ts';

/** Beyond this, panels are too small to read. */
const MOST_PATHS = 36;

/** A number as a tooltip or a title gives it. */
export function rounded(value: number): string {
  return significant(value, 3).replace(/^-/, '−').replace('Inf', '∞');
}

export function guide(axis: 'x' | 'y', at: number): Mark {
  return { kind: 'rule', axis, at, tone: 'faint', dashed: true };
}

/** A curve as the line specification wants it: a line, markers, or both. */
export function curve(
  line: Extract<Shape, { kind: 'line' }>,
  { look }: Shown,
  tone: number,
): Mark[] {
  const { x, y } = line;
  return [
    ...(look.line === false ? [] : [{ ...line, tone }]),
    ...(look.marker ? [{ kind: 'points', x, y, symbol: look.marker, tone } as const] : []),
  ];
}

export interface Path {
  output: number;
  input: number;
  /** Empty where there is only one, without names. */
  outputName: string;
  inputName: string;
}

/** A row of paths for each output of the largest model. */
export function pathsOf(call: Call, shown: readonly Shown[], { inputs = true } = {}): Path[][] {
  const [p, m] = [0, 1].map((k) => largest(shown.map(({ model }) => lti.sizeOf(model)[k])));
  const columns = inputs ? m : 1;
  if (p * columns > MOST_PATHS || p * columns === 0) {
    throw call.error(
      `${call.name} draws from 1 to ${MOST_PATHS} paths, but there are ${p * columns}. ` +
        'Choose some, as in sys(1:2, 1).',
    );
  }
  const name = (side: 'inputs' | 'outputs', k: number, count: number): string =>
    shown.map(({ model }) => model.names[side]?.at(k)).find(Boolean) ??
    (count > 1 ? `${side === 'inputs' ? 'input' : 'Output'} ${k + 1}` : '');
  return lti.grid(p, columns, (output, input) => ({
    output,
    input,
    outputName: name('outputs', output, p),
    inputName: inputs ? name('inputs', input, m) : '',
  }));
}

export function hasPath(model: lti.Model, { output, input }: Path): boolean {
  const [p, m] = lti.sizeOf(model);
  return output < p && input < m;
}

/** The heading of a column of panels, which its top one carries. */
export function headingOf(kind: string, { output, inputName }: Path): string | undefined {
  if (output > 0) return undefined;
  return inputName ? `${kind} from ${inputName}` : kind;
}

/** Draws pictures whose marks have the position of their model for a tone. */
export function draw(
  call: Call,
  shown: readonly Shown[],
  pictures: readonly Picture[],
  columns = 1,
): void {
  drawPictures(call, pictures, { columns });
  const drawn = new Set(pictures.flatMap(({ marks }) => marks.map(({ tone }) => tone)));
  const tones = [...drawn].filter((tone) => typeof tone === 'number');
  const series = currentAxes(call).series.filter(({ unlisted }) => !unlisted);
  for (const k of range(tones.length)) {
    const { model, key, look } = shown[tones[k]];
    const label = model.names.title ?? (shown.length > 1 ? call.sourceOf(key) : undefined);
    const own: Look = { label, ...look, dashed: look.dashed === true ? true : undefined };
    Object.assign(series[series.length - tones.length + k].look, own);
  }
}
