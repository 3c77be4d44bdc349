// The three headline notebooks, edited as text. Marks are read back in the units of their axes.
import type { Locator, Page } from '@playwright/test';
import {
  codeCell,
  expect,
  expectAccessible,
  idle,
  openGallery,
  replaceText,
  test,
} from './support.ts';

/** The boxes around the shapes of the marks that match. */
async function boxesOf(marks: Locator) {
  return marks.locator('path, circle, ellipse').evaluateAll((shapes: SVGGraphicsElement[]) =>
    shapes.map((shape) => {
      const canvas = shape.closest('[data-frame]') as HTMLElement;
      const [frame, xs, ys] = ['frame', 'xDomain', 'yDomain'].map((key) =>
        String(canvas.dataset[key]).split(' ').map(Number),
      );
      const [box, origin] = [shape.getBoundingClientRect(), canvas.getBoundingClientRect()];
      const x = (at: number) =>
        xs[0] + ((at - origin.left - frame[0]) / (frame[2] - frame[0])) * (xs[1] - xs[0]);
      const y = (at: number) =>
        ys[1] - ((at - origin.top - frame[1]) / (frame[3] - frame[1])) * (ys[1] - ys[0]);
      const [left, right, top, bottom] = [x(box.left), x(box.right), y(box.top), y(box.bottom)];
      return { left, right, top, bottom, x: (left + right) / 2, y: (top + bottom) / 2 };
    }),
  );
}

const cardOf = (page: Page, name: string) => page.getByRole('group', { name: `Result of ${name}` });

const resultOf = async (card: Locator, name: string) =>
  Number(await card.locator(`[data-result=${name}]`).getAttribute('data-value'));

const cellShowing = (page: Page, slider: string) =>
  page.locator('[data-cell]').filter({ has: page.getByRole('slider', { name: slider }) });

test('the corridor follows its walls and its start', async ({ page }) => {
  await openGallery(page, 'corridor');
  const [cell, card] = [cellShowing(page, 'Gusts'), cardOf(page, 'landing')];
  const mean = cell.locator('[data-mark][data-label=Mean]');
  // The costs are the optima of an independent solver, with the walls and without.
  expect((await resultOf(card, 'cost')) / 102704.009).toBeCloseTo(1, 5);
  expect((await boxesOf(mean))[0]).toMatchObject({
    left: expect.closeTo(-10, 1),
    top: expect.closeTo(1, 1),
  });

  await replaceText(cell, 'stateBounds=[0.2 0.2]', 'stateBounds=[3 3]');
  expect((await resultOf(card, 'cost')) / 102654.212).toBeCloseTo(1, 5);
  await replaceText(cell, 'mu0=[-10 1 0 0]', 'mu0=[-7 2 0 0]');
  expect((await boxesOf(mean))[0]).toMatchObject({
    left: expect.closeTo(-7, 1),
    top: expect.closeTo(2, 1),
  });

  // The last gust alone is wider than this gate.
  await replaceText(cell, 'stateBounds=[3 3]', 'stateBounds=[0.01 0.01]');
  await expect(card).toHaveAttribute('data-status', 'infeasible');
  await expect(card.locator('[data-result=cost]')).toHaveCount(0);
  await expect(mean).toHaveCount(0);
});

test('the poles follow their disk', async ({ page }) => {
  await openGallery(page, 'pole-disk');
  const [cell, card] = [cellShowing(page, 'Noise intensity'), cardOf(page, 'design')];
  const expectPolesWithin = async (center: number, radius: number) => {
    const [disk] = await boxesOf(cell.locator('[data-mark=disk][data-field]'));
    expect(disk).toMatchObject({ x: expect.closeTo(center, 1), top: expect.closeTo(radius, 1) });
    const poles = await boxesOf(cell.locator('[data-mark=points][data-label^=Closed i]'));
    expect(poles).toHaveLength(4);
    for (const { x, y } of poles) expect(Math.hypot(x - center, y)).toBeLessThan(radius + 0.02);
  };
  await expectPolesWithin(-2, 1.8);
  const cost = await resultOf(card, 'cost');
  await expectAccessible(page);

  // Twice the noise, under limits twice as high, takes the same gain at twice the cost.
  await replaceText(cell, 'maxVariance=[0.6 NaN 0.35 NaN]', 'maxVariance=[1.2 NaN 0.7 NaN]');
  await page.getByRole('slider', { name: 'Noise intensity' }).press('End');
  await idle(page);
  expect((await resultOf(card, 'cost')) / cost).toBeCloseTo(2, 3);

  await replaceText(cell, /radius=1\.8, maxVariance=\[.*?\]/, 'radius=1.1');
  await expectPolesWithin(-2, 1.1);
  await expect(card).toHaveAttribute('data-status', 'solved');
});

test('the gain and its loss follow the links that are allowed', async ({ page }) => {
  await openGallery(page, 'sparse-links');
  const card = cardOf(page, 'own');
  const gains = async () => {
    const paths = codeCell(page, 'plot(own)').locator('[data-mark=heatmap] path');
    return (
      (await paths.evaluateAll((all) => all.map((path) => path.getAttribute('d')).join(''))).split(
        'M',
      ).length - 1
    );
  };
  await expect(page.getByText('2.0% of the gains lose 7.76%')).toBeVisible();
  expect([await resultOf(card, 'density'), await gains()]).toEqual([0.2, 10]);
  const loss = await resultOf(card, 'loss');

  await replaceText(codeCell(page, 'own ='), '[1 0 0 0 0 1 0 0 0 0', '[1 1 0 0 0 1 1 0 0 0');
  expect([await resultOf(card, 'density'), await gains()]).toEqual([0.24, 12]);
  expect(await resultOf(card, 'loss')).toBeLessThan(0.99 * loss);

  // With every link, the design is the LQR itself.
  await replaceText(codeCell(page, 'own ='), 'pattern=pattern', 'pattern=ones(5, 10)');
  expect([await resultOf(card, 'loss'), await gains()]).toEqual([expect.closeTo(0, 6), 50]);
  await expectAccessible(page);
});
