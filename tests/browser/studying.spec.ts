// Why a design is infeasible, Monte Carlo runs and sweeps, in the page.
import type { Locator } from '@playwright/test';
import { cardOf } from './plots.ts';
import {
  codeCell,
  expect,
  expectAccessible,
  idle,
  openCells,
  replaceText,
  test,
  textOf,
} from './support.ts';

const DISK = 'diskVariance(A=[0 1; -2 -0.1], B=[0; 1], W=0.1*eye(2), center=-2';

/** On a busy machine the solve is slow, and the search waits to be asked. */
async function remediesIn(scope: Locator) {
  const why = scope.getByRole('group', { name: 'Why infeasible' });
  await expect(why).toBeVisible();
  const ask = why.getByRole('button', { name: 'Find what to loosen' });
  if (await ask.isVisible()) await ask.click();
  await idle(scope.page());
  return why.locator('[data-remedy=true]');
}

test('a remedy on the card marks its limit, applies, and is undone in one step', async ({
  page,
}) => {
  const limits = 'limits = [0.01 0.01];';
  await openCells(page, limits, `d = ${DISK}, radius=1, maxVariance=limits)\nplot(d)`);
  const card = cardOf(page, 'd');
  const remedies = await remediesIn(card);
  await expect(remedies).toHaveText([/state 1 must be at least [\d.]+, and .* state 2 must be/]);
  await expect(page.getByRole('group', { name: 'Why infeasible' })).toHaveCount(1);
  await expect(page.locator('[data-field=maxVariance][data-highlighted]')).toHaveCount(2);
  await expect(page.locator('[data-field=radius][data-highlighted]')).toHaveCount(0);
  await expectAccessible(page);

  const advised = (await remedies.innerText()).match(/(?<=at least )[\d.]*\d/g);
  await remedies.getByRole('button', { name: 'Apply' }).click();
  await expect(card).toHaveAttribute('data-status', 'solved');
  expect(await textOf(codeCell(page, 0))).toBe(`limits = [${advised.join(' ')}];`);
  await expect(page.locator('[data-highlighted]')).toHaveCount(0);

  await page.keyboard.press('ControlOrMeta+z');
  await expect(card).toHaveAttribute('data-status', 'infeasible');
  expect(await textOf(codeCell(page, 0))).toBe(limits);
});

test('a figure without a card explains, and follows the newest input', async ({ page }) => {
  await openCells(page, `d = ${DISK}, radius=1, maxVariance=[0.01 NaN]);\nplot(d)`, 'd.status');
  const cell = codeCell(page, 0);
  await expect(await remediesIn(cell)).toHaveText([/limit on state 1/]);
  await replaceText(cell, '[0.01 NaN]', '[NaN 0.01]');
  const remedies = await remediesIn(cell);
  await expect(remedies).toHaveText([/limit on state 2/]);
  await remedies.getByRole('button', { name: 'Apply' }).click();
  await expect(codeCell(page, 1)).toContainText('solved');
  await expect(page.getByRole('group', { name: 'Why infeasible' })).toHaveCount(0);
});
