import { cardOf, centreOf, chartOf, drag, handleOf, pixelOf, resultOf } from './plots.ts';
import { expect, notebookText, openGallery, test } from './support.ts';

test('a point of the funnel is dragged as a deviation, and written as a variance', async ({
  page,
}) => {
  await openGallery(page, 'variance-funnel');
  const [chart, card] = [chartOf(page, 'position'), cardOf(page, 'cart')];
  const cost = await resultOf(card, 'cost');
  const to = await pixelOf(chart, 2, 0.6);
  await drag(page, await centreOf(handleOf(chart, 'Limit on position at 2 s')), to);
  const [, written] = /0\.63 ([\d.]+) 0\.44/.exec(await notebookText(page));
  expect(Number(written)).toBeCloseTo(0.36, 1);
  await expect(card).toHaveAttribute('data-status', 'solved');
  expect(await resultOf(card, 'cost')).toBeGreaterThan(cost);
});

test('a gate is dragged into the struct that holds its bound', async ({ page }) => {
  await openGallery(page, 'robust-steering');
  const [chart, card] = [chartOf(page), cardOf(page, 'design')];
  const cost = await resultOf(card, 'worstCost');
  const to = await pixelOf(chart, 8, 1);
  await drag(page, await centreOf(handleOf(chart, 'Bound of specs{2} on position')), to);
  const [, written] = /landing = .*"bound", ([\d.]+)\)/.exec(await notebookText(page));
  expect(Number(written)).toBeCloseTo(1, 1);
  expect(await resultOf(card, 'worstCost')).toBeLessThan(cost);
});
