import { cardOf, centreOf, chartOf, drag, handleOf, pixelOf, resultOf } from './plots.ts';
import { expect, notebookText, openCells, openGallery, test } from './support.ts';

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

test('a wall on one state is dragged against time, into infeasibility and back', async ({
  page,
}) => {
  await openCells(
    page,
    `cart = ss([0 1; 0 0], [0; 1], eye(2), 0, StateName={"place", "speed"}, StateUnit={"m", "m/s"});
d = steerCovariance(cart, T=3, N=6, W=0.001, mu0=[-2 0], Sigma0=0.001, muN=[0 0], ...
    stateNormals=[0 1], stateBounds=1.2, stateRisk=0.05)
plot(d, show="states")`,
  );
  const card = cardOf(page, 'd');
  const wall = handleOf(page, 'Upper wall on speed');
  const start = await centreOf(wall);
  await drag(page, start, { x: start.x, y: start.y + 50 });
  await expect(card).toHaveAttribute('data-status', 'infeasible');
  await expect(card).toContainText(/speed at most [\d.]+ m\/s/);

  await wall.scrollIntoViewIfNeeded();
  const low = await centreOf(wall);
  await drag(page, low, { x: low.x, y: low.y - 150 });
  await expect(card).toHaveAttribute('data-status', 'solved');
});
