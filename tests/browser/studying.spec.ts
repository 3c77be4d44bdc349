// Why a design is infeasible, Monte Carlo runs and sweeps, in the page.
import type { Locator } from '@playwright/test';
import { evaluateCell } from '../../core/language/index.ts';
import { cardOf, centreOf, chartOf, domainsOf, pixelOf } from './plots.ts';
import {
  codeCell,
  expect,
  expectAccessible,
  idle,
  openCells,
  replaceText,
  setText,
  test,
  typeOver,
  textOf,
} from './support.ts';

const DISK = 'diskVariance(A=[0 1; -2 -0.1], B=[0; 1], W=0.1*eye(2), center=-2';

/** On a busy machine the solve is slow, and the search waits to be asked. */
async function remediesIn(scope: Locator) {
  const why = scope.getByRole('group', { name: 'Why infeasible' });
  await why.scrollIntoViewIfNeeded();
  const ask = why.getByRole('button', { name: 'Find what to loosen' });
  await ask.evaluateAll((buttons: HTMLElement[]) => buttons.at(0)?.click());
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

test('the scrubber moves the cloud, and plays it to its end, with no edit', async ({ page }) => {
  const source = `cart = steerCovariance(A=[1 0.2; 0 1], B=[0.02; 0.2], W=0.001*eye(2), N=8, ...
    mu0=[-3 0], Sigma0=0.01*eye(2), muN=[0 0]);
plot(simulate(cart, runs=100), show="cloud")`;
  await openCells(page, source);
  const [chart, scrubber] = [chartOf(page), page.getByRole('slider', { name: 'Step' })];
  const expectCloudAt = async (x: number) => {
    await idle(page);
    const [cloud, near, far] = await Promise.all([
      centreOf(chart.locator('[data-mark=points]')),
      pixelOf(chart, x - 0.2, 0),
      pixelOf(chart, x + 0.2, 0),
    ]);
    expect([near.x < cloud.x, cloud.x < far.x]).toEqual([true, true]);
  };
  const domains = await domainsOf(chart);
  await expectCloudAt(0);
  await scrubber.press('Home');
  await expectCloudAt(-3);
  expect(await domainsOf(chart)).toEqual(domains);
  await expectAccessible(page);

  await page.getByRole('button', { name: 'Play' }).click();
  await expect(scrubber).toHaveValue('8');
  await expectCloudAt(0);
  expect(await textOf(codeCell(page, 0))).toBe(source);
});

test('a long sweep streams and stops, and a shared one gives the serial numbers', async ({
  page,
}) => {
  const slow = 'function y = slow(x)\nfor k = 1:20000, y = x + rand; end\nend';
  await openCells(page, slow, 'n = 0');
  const cell = codeCell(page, 1);
  await typeOver(cell, 's = sweep(@slow, 1:10000);');
  const solved = async () => parseInt(await cell.locator('figcaption').innerText());
  await expect(cell.locator('figcaption')).toHaveText(/\d+ solved, \d+ pending/);
  const before = await solved();
  await expect.poll(solved).toBeGreaterThan(before + 5);
  await cell.getByRole('button', { name: 'Stop' }).click();
  await expect(cell.locator('[data-run]')).toHaveAttribute('data-run', 'stopped');

  const source = 'rng(3); s = sweep(@slow, 1:60); fprintf("%.12f", s.results*(1:60)\' + rand)';
  await typeOver(cell, 's = sweep(@slow, 1:9999);');
  await expect(cell.locator('[data-run]')).toHaveAttribute('data-run', 'running');
  await setText(cell, source);
  const [serial] = evaluateCell({ source, functions: [slow] }).outputs;
  await expect(cell.locator('[data-output]')).toHaveText([serial.text]);
});
