import { readFileSync, readdirSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import {
  boxOf,
  cells,
  codeCell,
  expect,
  expectAccessible,
  idle,
  openGallery,
  outputsOf,
  test,
  visit,
} from './support.ts';

const names = readdirSync('notebooks').flatMap((file) => /^(.+)\.md$/.exec(file)?.[1] ?? []);

for (const name of names) {
  test(`${name} runs and draws without an error`, async ({ page }) => {
    await openGallery(page, name);
    await expect(page.locator('[data-problem=error], .bad-math')).toHaveText([]);
    await expect(
      page.locator('[data-run]:not([data-run=done], [data-run=held], [data-run=waiting])'),
    ).toHaveText([]);
    await expect(page.getByText('could not be shown')).toHaveCount(0);
    await expect(page.locator('[data-outputs] figure svg').first()).toBeAttached();
  });
}

test('the gallery lists every notebook, with a summary', async ({ page }) => {
  await visit(page, '#new');
  await page.getByRole('button', { name: 'Notebooks' }).click();
  const links = page.getByRole('list', { name: 'Gallery' }).getByRole('link');
  await expect(links).toHaveCount(names.length);
  await expect(links.locator('.hint:empty')).toHaveCount(0);
  await page.getByRole('searchbox').fill('corridor');
  await expect(links.first()).toHaveAttribute('href', '#/gallery=corridor');
});

for (const colorScheme of ['light', 'dark'] as const) {
  test(`a first visit shows a live example, accessible in ${colorScheme}`, async ({ page }) => {
    await page.emulateMedia({ colorScheme });
    await visit(page, '');
    await idle(page);
    await expect(page.getByRole('slider').first()).toBeInViewport();
    await expect(page.locator('[data-outputs] figure').first()).toBeInViewport({ ratio: 0.5 });
    await expectAccessible(page);
  });
}

test('the first paint needs under 300 kB of gzipped script', async ({ page }) => {
  const scripts = [
    ...readFileSync('dist/app/index.html', 'utf8').matchAll(/assets\/[\w.-]+\.js/g),
  ].map(([path]) => path);
  scripts.push(
    ...readdirSync('dist/app/assets')
      .filter((file) => /^corridor-.*\.js$/.test(file))
      .map((file) => `assets/${file}`),
  );
  const bytes = scripts.reduce(
    (sum, path) => sum + gzipSync(readFileSync(`dist/app/${path}`)).length,
    0,
  );
  expect(bytes).toBeLessThan(300_000);

  // No other script ever arrives.
  await page.route('**/*.js', (route) =>
    scripts.some((path) => route.request().url().endsWith(path)) ? route.continue() : undefined,
  );
  await page.goto('./', { waitUntil: 'commit' });
  await expect(page.getByRole('heading', { level: 1 })).toContainText(/corridor/i);
  await expect(page.getByRole('textbox', { name: 'Code' }).first()).toBeVisible();
});

test.describe('on a phone', () => {
  test.use({ viewport: { width: 375, height: 700 }, isMobile: true, hasTouch: true });

  test('the page fits, and is worked by touch', async ({ page }) => {
    await openGallery(page, 'corridor');
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);
    await expectAccessible(page);

    await page.getByRole('button', { name: 'Menu', exact: true }).tap();
    await page.getByRole('menuitem', { name: 'New notebook' }).tap();
    await expect(cells(page)).toHaveCount(1);
    await codeCell(page, 0).getByRole('textbox').tap();
    await page.keyboard.insertText('x = 6*7');
    await expect(outputsOf(codeCell(page, 0))).toContainText('42');
    await page.getByRole('button', { name: 'Cell actions' }).tap();
    await expect(page.getByRole('menu')).toBeInViewport({ ratio: 1 });
    await page.getByRole('menuitem', { name: 'Duplicate' }).tap();
    await expect(cells(page)).toHaveCount(2);
    expect((await boxOf(cells(page).last())).width).toBe(375);
  });
});
