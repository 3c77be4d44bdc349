import { argumentIn, chartOf, drag, pixelOf } from './plots.ts';
import { expect, notebookText, openGallery, problemsOf, test } from './support.ts';

test('dragging an anchor rewrites it, and the robots follow', async ({ page }) => {
  await openGallery(page, 'robot-placement');
  const chart = chartOf(page, 'Robots, links and anchors');
  const links = () => chart.locator('[data-mark=links]').first().innerHTML();
  const before = await links();
  await drag(page, await pixelOf(chart, -1, 1), await pixelOf(chart, -0.5, 0.5));
  const [x, y] = argumentIn(await notebookText(page), 'b');
  expect([x, y]).toEqual([expect.closeTo(-0.5, 1), expect.closeTo(0.5, 1)]);
  expect(await links()).not.toBe(before);
  await expect(problemsOf(page)).toHaveCount(0);
});

test('dragging a measured variance rewrites it, and the completion follows', async ({ page }) => {
  await openGallery(page, 'hidden-couplings');
  const chart = chartOf(page, 'Standard deviations');
  const error = page.getByText(/Error after completion:\s+\d/);
  const before = await error.textContent();
  await drag(page, await pixelOf(chart, 1, 0.54), await pixelOf(chart, 1, 0.7));
  expect(argumentIn(await notebookText(page), 'observed')[0]).toBeCloseTo(0.5, 1);
  await expect(error).not.toHaveText(before);
  await expect(problemsOf(page)).toHaveCount(0);
});
