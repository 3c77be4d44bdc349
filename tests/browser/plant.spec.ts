// A plant with names and mixed units: on pictures, cards, forms and in the list of designs.
import type { Locator, Page } from '@playwright/test';
import { argumentIn, cardOf, centreOf, chartOf, drag, resultOf, showWhole } from './plots.ts';
import {
  boxOf,
  codeCell,
  expect,
  expectAccessible,
  idle,
  openCells,
  problemsOf,
  replaceText,
  savedFrom,
  test,
  textOf,
} from './support.ts';

const MATRICES = `A = [0 1e-3 0 0; -1e3 -0.2 1e7 0; 0 0 0 1e-7; 1 0 -2e7 -0.1];
B = [0 0; 1e3 0; 0 0; 0 1]; W = diag([0 1e4 0 0.01]);`;
const PLANT = `${MATRICES}
rig = ss(A, B, eye(4), 0, 'StateName', {'<b>gap</b>', 'gap rate', '$x_1$ *tilt*', 'tilt rate'}, ...
    'StateUnit', {'m', 'mm/s', 'rad', 'deg/s'}, 'InputName', {'push', 'twist'}, 'InputUnit', {'N', 'N m'});`;
const STATES = ['<b>gap</b> (m)', 'gap rate (mm/s)', '$x_1$ *tilt* (rad)', 'tilt rate (deg/s)'];
const WEIGHTS = 'W=W, Q=diag([1 1e-6 1e14 1])';
const SPARSE = `d = sparseLqr(rig, ${WEIGHTS}, gamma=[1e-4 0.01 0.1], reweight=2)`;

const boxesOf = async (all: Locator) => Promise.all((await all.all()).map(boxOf));

const saved = async (menu: Locator, item: string) => String((await savedFrom(menu, item)).bytes);

async function openPicker(page: Page, method: string): Promise<Locator> {
  const adder = page.getByRole('group', { name: 'Add a cell at the end' });
  await adder.getByRole('button', { name: 'Add a design' }).click();
  await page.getByRole('combobox', { name: 'Search the methods' }).pressSequentially(method);
  await expect(page.getByRole('option', { selected: true, name: method })).toBeVisible();
  return page.getByRole('dialog');
}

test('panels stand in an aligned grid under one legend, and are pinned and saved as one', async ({
  page,
}) => {
  await openCells(
    page,
    PLANT,
    `${SPARSE};\nsim = simulate(d, runs=100)\nplot(sim, show="variance")`,
  );
  const chart = chartOf(page, 'Sampled standard deviations');
  const frames = chart.locator('[data-part=frame]');
  await expect(chart.locator('[data-panel] .heading')).toHaveText(STATES);
  await expect(chart.getByRole('list', { name: 'Legend' })).toHaveCount(1);
  await expect(page.getByRole('rowheader')).toHaveText(STATES);
  for (const width of [1280, 390]) {
    await page.setViewportSize({ width, height: 900 });
    await idle(page);
    const [a, b, c, d] = await boxesOf(frames);
    expect([b.y, c.x, d.x, d.y, d.width]).toEqual(
      [a.y, a.x, b.x, c.y, a.width].map((at) => expect.closeTo(at, 0)),
    );
    expect(b.x + b.width).toBeLessThan(width);
  }

  await showWhole(chart);
  const promise = await centreOf(chart.locator('[data-mark][data-label=Promised]').nth(2));
  await page.mouse.move(promise.x, promise.y);
  await expect(page.getByRole('tooltip')).toContainText(STATES[2]);
  await chart.getByRole('button', { name: 'Pin to compare' }).click();
  await replaceText(codeCell(page, 1), 'runs=100', 'runs=50');
  await expect(chart.locator('[data-panel]:has([data-ghost])')).toHaveCount(4);
  const svg = await saved(chart.getByRole('button', { name: 'Save the plot' }), 'Save as SVG');
  expect(svg.match(/data-part="frame"/g)).toHaveLength(4);
  expect(svg).toContain('&lt;b&gt;gap&lt;/b&gt; (m)');
  await expectAccessible(page);
});

test('a shaded gain tells its values, and its names neither overlap nor are cut', async ({
  page,
}) => {
  await openCells(
    page,
    PLANT,
    `${SPARSE};\nplot(d, point=1)`,
    'fprintf("%.4g", d.path(1).K(1, 1))',
  );
  const chart = page.locator('[data-picture]:has([data-mark=heatmap])').first();
  const names = chart.locator('[data-part="x-axis tick label"] text');
  for (const width of [390, 1280]) {
    await page.setViewportSize({ width, height: 900 });
    await idle(page);
    const [whole, boxes] = [await boxOf(chart.locator('[data-frame]')), await boxesOf(names)];
    expect(boxes).toHaveLength(4);
    for (const { x, y, height } of boxes) {
      expect(x).toBeGreaterThanOrEqual(whole.x);
      expect(y + height).toBeLessThanOrEqual(whole.y + whole.height + 1);
    }
  }
  const level = await boxesOf(names);
  level.slice(1).forEach(({ x }, k) => expect(x).toBeGreaterThan(level[k].x + level[k].width));

  await showWhole(chart);
  const frame = await boxOf(chart.locator('[data-part=frame]'));
  await page.mouse.move(frame.x + 10, frame.y + 10);
  const lines = page.getByRole('tooltip').locator('div');
  await expect(lines).toContainText(['push (N)', STATES[0], /\d/, 'Share of its row']);
  const value = Number((await lines.nth(2).innerText()).replace('−', '-'));
  const printed = await codeCell(page, 2).locator('[data-output]').innerText();
  expect(value / Number(printed)).toBeCloseTo(1, 2);
});

test('the point that is clicked has the card and the export, and the path says whose its are', async ({
  page,
}) => {
  await openCells(page, PLANT, `${SPARSE}\nplot(d)`, 'fprintf("%.17g", d.path(1).K(1, 1))');
  const whole = cardOf(page, 'd');
  await expect(whole.locator('[data-timing]')).toHaveText('Continuous time.');
  await expect(whole.getByRole('columnheader')).toHaveText(STATES);
  await expect(whole.getByRole('rowheader')).toHaveText(['push (N)', 'twist (N m)']);
  await expect(whole.locator('[data-point]')).toContainText("the last of the path's 3 points");
  const menu = whole.getByRole('button', { name: 'More for d' });
  const last = await saved(menu, "Save the last point's controller as C");
  expect(last).toContain("the last of the path's 3 points");

  await page.locator('circle.stop').first().click();
  await idle(page);
  expect(await textOf(codeCell(page, 1))).toContain('plot(d, point=1)');
  const card = cardOf(page, 'pick(d, 1)');
  await expect(card.locator('[data-point]')).toHaveText(
    /point 1 of the path's 3 \(loss .*%, count \d/,
  );
  expect(await resultOf(card, 'loss')).toBeLessThan(await resultOf(whole, 'loss'));
  const save = card.getByRole('button', { name: 'Save the controller' });
  const code = await saved(save, 'Save the controller as C');
  const gain = String(Number(await codeCell(page, 2).locator('[data-output]').innerText()));
  expect([code.includes(gain), last.includes(gain)]).toEqual([true, false]);
  expect(code).toContain('u[1]: twist (N m)');

  await card.getByRole('button', { name: 'Pin to compare' }).click();
  await replaceText(codeCell(page, 1), 'point=1', 'point=2');
  await expect(cardOf(page, 'pick(d, 2)').locator('[data-pinned]').first()).toContainText(
    '% on pinned',
  );
  await expectAccessible(page);
});

test('a form keeps its model and the spelling of its fields, and says its time', async ({
  page,
}) => {
  const call = 'safeMpc(c2d(cart, 0.5), H=[1 0; -1 0; 0 1; 0 -1], h=[4 1 3 2], uMin=-1, uMax=1';
  await openCells(
    page,
    "cart = ss([0 1; 0 0], [0; 1], eye(2), 0, 'StateName', {'place', 'speed'});",
    `d = ${call}, x0=[0 0], N=2, steps=3, stateUnits={'m', 'm/s'})`,
  );
  const cell = codeCell(page, 1);
  await cell.getByRole('button', { name: 'Form of safeMpc' }).click();
  const form = cell.getByRole('group', { name: 'Form of safeMpc' });
  await expect(form.locator('[data-timing]')).toHaveText('Discrete time, sampled every 0.5 s.');
  await expect(
    form.locator('option').filter({ hasText: /^(A|B|dt|H|plant|\w+Names):/ }),
  ).toHaveCount(0);
  await expect(form.getByLabel('stateUnits', { exact: true })).toHaveCount(0);
  await form.getByRole('button', { name: 'Names and units' }).click();
  await expect(form.getByLabel('stateUnits', { exact: true })).toHaveValue("{'m', 'm/s'}");

  for (const [label, text] of [
    ['stateBounds 1', '5'],
    ['plant', 'c2d(cart, 0.25)'],
  ]) {
    await form.getByLabel(label, { exact: true }).fill(text);
    await page.keyboard.press('Enter');
    await idle(page);
  }
  expect(await textOf(cell)).toContain(call.replace('0.5', '0.25').replace('[4', '[5'));
  await expect(form.locator('[data-timing]')).toHaveText('Discrete time, sampled every 0.25 s.');
  await cardOf(page, 'd')
    .getByRole('button', { name: /^Checks/ })
    .click();
  await expect(cardOf(page, 'd').getByRole('row', { name: /states safe/ })).toContainText(
    /at wall \d, [\d.]+ s/,
  );
  await expectAccessible(page);
});

test('the list of designs takes the model above, over T seconds', async ({ page }) => {
  await openCells(page, PLANT);
  await openPicker(page, 'steerCovariance');
  await page.keyboard.press('Enter');
  await idle(page);
  expect(await textOf(codeCell(page, 1))).toMatch(/^design = steerCovariance\(rig, [^]*\bT=10\b/);
  await expect(cardOf(page, 'design').locator('[data-timing]')).toContainText(
    'Continuous time over 10 s',
  );
});

test('the list of designs asks for the time of bare matrices', async ({ page }) => {
  await openCells(page, 'A = [0 1; -1 -0.2]; B = [0; 1]; dt = 0.01;');
  const dialog = await openPicker(page, 'steerCovariance');
  await page.keyboard.press('Enter');
  await expect(dialog.getByRole('radio', { name: /^Continuous/ })).toBeFocused();
  await expect(dialog.locator('pre')).toHaveCount(0);
  await expectAccessible(page);
  await dialog.getByRole('radio', { name: /^Discrete/ }).check();
  await expect(dialog.locator('pre')).toContainText('dt=dt');
  await page.keyboard.press('ArrowUp');
  await page.keyboard.press('Enter');
  await idle(page);
  const text = await textOf(codeCell(page, 1));
  expect([/A=A, B=B/, /\bT=10\b/, /\bdt=/].map((words) => words.test(text))).toEqual([
    true,
    true,
    false,
  ]);
  await expect(problemsOf(page)).toHaveCount(0);
});

test('a limit that is dragged on a panel is added after the model, at its own scale', async ({
  page,
}) => {
  await openCells(page, PLANT, 'd = diskVariance(rig, W=W, center=-2, radius=1.8);\nplot(d)');
  const handle = page.locator(`[data-panel*="*tilt*"]`).getByRole('slider').first();
  await showWhole(handle);
  const from = await centreOf(handle);
  await drag(page, from, { x: from.x, y: from.y + 8 });
  const text = await textOf(codeCell(page, 1));
  expect(text).toContain('diskVariance(rig, W=W,');
  expect(text).toMatch(/maxVariance=\[NaN NaN \d(\.\d{1,3})?e-1\d NaN\]/);
  expect(argumentIn(text, 'radius')).toEqual([1.8]);
});

test('two designs share each panel, with their bars side by side', async ({ page }) => {
  const disk = 'd = diskVariance(rig, W=W, center=-2, radius=1.8, maxVariance=[100 NaN NaN NaN]);';
  await openCells(page, PLANT, `${disk}\nq = assess(rig, K=2*d.K, W=W);\nplot(d, q)`);
  const panels = await chartOf(page, 'Standard deviations').locator('[data-panel]').all();
  expect(panels).toHaveLength(4);
  for (const panel of panels) {
    const [d, q] = await boxesOf(panel.locator('[data-mark=bars] rect'));
    expect(q.x).toBeGreaterThanOrEqual(d.x + d.width);
  }
  await expect(panels[0].locator('[data-label=Limit]')).toHaveCount(1);
});
