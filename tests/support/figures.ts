// A figure as text, so that a change to a picture shows in review.
import { brief } from '../../core/methods/index.ts';

/** Against the largest value on its axis, a smaller one is rounding. */
const NOISE = 1e-4;

function rangeOf(values) {
  const finite = Array.from(values).filter(Number.isFinite);
  if (finite.length === 0) return 'none';
  const [low, high] = [Math.min(...finite), Math.max(...finite)];
  const least = NOISE * Math.max(-low, high);
  const shown = [low, high].map((end) => brief(Math.abs(end) < least ? 0 : end, 2));
  return shown.join(' to ');
}

function extentOf(mark, picture) {
  if (mark.kind === 'heatmap') return `${mark.rows}×${mark.columns}`;
  // A log axis shows residuals, whose last values are a matter of rounding.
  if (!mark.x || picture.y.log) return '';
  return `x ${rangeOf(mark.x)}, y ${rangeOf(mark.y ?? [...mark.low, ...mark.high])}`;
}

const axisLine = (name, { label, names, log }) =>
  `${name}: ${[label, log && 'log', names?.join(', ')].filter(Boolean).join('; ')}`;

/** Equal lines in a row are counted. */
function counted(lines) {
  return lines.flatMap((line, k) => {
    if (line === lines[k - 1]) return [];
    const next = lines.findIndex((other, at) => at > k && other !== line);
    const count = (next < 0 ? lines.length : next) - k;
    return count > 1 ? `${line} (${count} times)` : line;
  });
}

function outline(picture) {
  const marks = picture.marks.map((mark) =>
    [mark.kind, mark.label && `"${mark.label}"`, extentOf(mark, picture)].filter(Boolean).join(' '),
  );
  const handles = (picture.handles ?? []).map(({ kind, label }) => `${kind} handle "${label}"`);
  const lines = [axisLine('x', picture.x), axisLine('y', picture.y), ...marks, ...handles];
  return [picture.title ?? '(untitled)', ...counted(lines).map((line) => `  ${line.trimEnd()}`)];
}

export function figuresOf(reports) {
  const outputs = reports.flatMap(({ evaluation }) => evaluation?.outputs ?? []);
  const figures = outputs.filter(({ kind }) => kind === 'figure');
  return figures.map(({ pictures }) => `${pictures.flatMap(outline).join('\n')}\n`).join('\n');
}
