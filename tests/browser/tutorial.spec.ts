// The tutorial, followed as it is written.
import { readFileSync } from 'node:fs';
import { argumentIn, cardOf, centreOf, chartOf, drag, handleOf, pixelOf } from './plots.ts';
import { codeCell, expect, idle, problemsOf, test, textOf, visit } from './support.ts';

const tutorial = readFileSync('docs/tutorial.md', 'utf8');
const sources = [...tutorial.matchAll(/```sigmapad\n(.*?)\n```/gs)].map(([, source]) => source);

test('the tutorial can be typed into a new notebook and followed', async ({ page }) => {
  await visit(page, '#gallery=cart-pendulum');
  await page.getByRole('button', { name: 'Menu' }).click();
  await page.getByRole('menuitem', { name: 'New notebook' }).click();
  for (const source of sources) {
    await expect(page.locator('.code .cm-content:focus .cm-placeholder')).toBeVisible();
    await page.keyboard.insertText(source);
    await page.keyboard.press('Shift+Enter');
    await idle(page);
  }
  await expect(problemsOf(page)).toHaveCount(0);
  const [cell, card] = [codeCell(page, 'diskVariance'), cardOf(page, 'design')];
  await expect(card).toHaveAttribute('data-status', 'solved');
  await card.getByText('Checks').first().click();
  await expect(card.getByRole('columnheader', { name: 'Limit' })).toBeVisible();

  const poles = chartOf(page, 'Poles');
  await drag(page, await pixelOf(poles, -2, -1.5), await pixelOf(poles, -2, -1.2));
  expect(argumentIn(await textOf(cell), 'radius')).toEqual([expect.closeTo(1.2, 1)]);
  await page.keyboard.press('ControlOrMeta+z');
  expect(await textOf(cell)).toBe(sources[2]);
  await idle(page);

  const bars = chartOf(page, 'Standard deviations');
  const to = await pixelOf(bars, 1, Math.sqrt(0.01));
  await drag(page, await centreOf(handleOf(bars, 'Limit on state 1')), to);
  await expect(card).toHaveAttribute('data-status', 'infeasible');
  await card.getByRole('button', { name: 'Apply' }).click();
  await expect(card).toHaveAttribute('data-status', 'solved');
});
