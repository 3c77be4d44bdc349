import { parseHTML } from 'linkedom';
import { expect, test } from 'vitest';
import { drawAxes, drawMarks } from '../../../app/charts/draw.ts';
import { layOut } from '../../../app/charts/layout.ts';
import type { Picture } from '../../../core/methods/index.ts';
import { PICTURES } from './pictures.ts';

function drawn(picture: Picture): SVGElement {
  const { document } = parseHTML('<html></html>');
  const layout = layOut(picture, 480);
  const svg = drawAxes(layout, document);
  svg.append(drawMarks(picture.marks, [], layout, document));
  return svg;
}

/** One element to a line, and to a tenth of a pixel, so that a change can be read in review. */
function markupOf(svg: SVGElement): string {
  return `${svg.outerHTML
    .replace(/plot-clip-\d+/g, 'clip')
    .replace(/\d+\.\d{3,}/g, (number) => String(Number(Number(number).toFixed(1))))
    .replaceAll('><', '>\n<')}\n`;
}

test.each(Object.keys(PICTURES))('the figure %s is as stored', async (name) => {
  await expect(markupOf(drawn(PICTURES[name]))).toMatchFileSnapshot(`figures/${name}.svg`);
});

/** The same data with every number replaced. */
function spoiled(data, by: number) {
  if (typeof data === 'number') return by;
  if (Array.isArray(data)) return data.map((item) => spoiled(item, by));
  if (typeof data !== 'object') return data;
  const geometry =
    /^(x|y|low|high|at|center|covariance|normal|bound|values|from|to|paths|ellipses|links)$/;
  return Object.fromEntries(
    Object.entries(data).map(([key, value]) => [
      key,
      geometry.test(key) ? spoiled(value, by) : value,
    ]),
  );
}

test.each([NaN, Infinity, -Infinity, 0, -1e308, 1e-320])(
  'marks made of %d leave no broken geometry',
  (value) => {
    for (const picture of Object.values(PICTURES)) {
      for (const marks of [
        spoiled(picture.marks, value),
        [...picture.marks, ...spoiled(picture.marks, value)],
      ]) {
        expect(drawn({ ...picture, marks }).outerHTML).not.toMatch(/NaN|Infinity|undefined/);
      }
    }
  },
);

test('marks are named for tests and for highlighting, and text stays text', () => {
  const wall = drawn(PICTURES.plane).querySelector('[data-field=bounds][data-entry="0"]');
  expect(wall.getAttribute('data-mark')).toBe('wall');
  expect(wall.querySelectorAll('path')).toHaveLength(2);
  const text = drawn(PICTURES.network).querySelector('[data-mark=text] text');
  expect([text.textContent, text.children.length]).toEqual(['<b>leader</b>', 0]);
});

test('a log axis shows every label that it was given', () => {
  const axis = drawn({ x: { log: true, domain: [5.6, 75] }, y: {}, marks: [] }).querySelector(
    '[data-part="x-axis tick label"]',
  );
  expect([...axis.children].map((label) => label.textContent)).toEqual(['10', '20', '50']);
});

test('large data make few elements', () => {
  const values = Float64Array.from({ length: 250_000 }, (_, k) => Math.sin(k * k));
  const x = values.map((_, k) => k);
  const marks = [
    { kind: 'heatmap', rows: 500, columns: 500, values },
    { kind: 'points', x, y: values },
    { kind: 'line', x, y: values },
    { kind: 'bars', x: x.slice(0, 20_000), y: values.slice(0, 20_000) },
    { kind: 'stems', x: x.slice(0, 20_000), y: values.slice(0, 20_000) },
    { kind: 'band', x, low: values, high: values.map((value) => value + 1) },
  ] as const;
  for (const mark of marks) {
    const svg = drawn({ x: {}, y: {}, marks: [mark] });
    expect(svg.querySelectorAll('*').length).toBeLessThan(1000);
    expect(svg.outerHTML.length).toBeLessThan(1_000_000);
  }
});
