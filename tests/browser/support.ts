// What every browser test uses. Import `test` from here: it fails a test whose page logs an error.
import { readFileSync } from 'node:fs';
import { AxeBuilder } from '@axe-core/playwright';
import { type Locator, type Page, test as base, expect } from '@playwright/test';
import { parseNotebook } from '../../core/notebook/markdown.ts';
import { encodeLink } from '../../core/notebook/link.ts';

export { expect };

export const test = base.extend<{ consoleErrors: string[] }>({
  // Only the test of offline use wants the whole app fetched.
  serviceWorkers: 'block',
  consoleErrors: [
    async ({ context }, use) => {
      const errors: string[] = [];
      context.on('weberror', (error) => errors.push(String(error.error().stack)));
      context.on('console', (message) => {
        if (message.type() === 'error') errors.push(message.text());
      });
      await use(errors);
      expect(errors).toEqual([]);
    },
    { auto: true },
  ],
});

/** Waits until no cell is queued or running, and nothing is still loading or being drawn. */
export async function idle(page: Page): Promise<void> {
  await page.evaluate(async () => {
    for (let quietFrames = 0; quietFrames < 3;) {
      const isBusy = !document.querySelector('main') || document.querySelector('[aria-busy=true]');
      quietFrames = isBusy ? 0 : quietFrames + 1;
      await new Promise((resolve) =>
        setTimeout(() => requestAnimationFrame(resolve), isBusy ? 30 : 0),
      );
    }
  });
}

/** Loads the page afresh at a fragment such as `#new`, and does not wait for its cells. */
export async function visit(page: Page, fragment: string): Promise<void> {
  if (page.url() !== 'about:blank') await page.goto('about:blank');
  await page.goto(`./${fragment}`);
  await page.locator('main').waitFor();
}

/** Opens notebooks/NAME.md. */
export async function openGallery(page: Page, name: string): Promise<void> {
  await visit(page, `#gallery=${name}`);
  await idle(page);
}

/** A notebook of these code cells, as Markdown. */
export function codeCells(...sources: string[]): string {
  return sources.map((source) => `\`\`\`sigmapad\n${source}\n\`\`\`\n`).join('\n');
}

export function linkTo(markdown: string): string {
  return encodeLink(parseNotebook(markdown));
}

export async function openText(page: Page, markdown: string): Promise<void> {
  await visit(page, linkTo(markdown));
  await idle(page);
}

export async function openCells(page: Page, ...sources: string[]): Promise<void> {
  await openText(page, codeCells(...sources));
}

export function cells(page: Page): Locator {
  return page.locator('[data-cell]');
}

/** A code cell, by its zero-based place among the code cells or by some of its code. */
export function codeCell(page: Page, which: number | string | RegExp): Locator {
  const all = page.locator('[data-cell].code');
  if (typeof which === 'number') return all.nth(which);
  return all
    .filter({
      has: page.getByRole('textbox', { name: 'Code', exact: true }).filter({ hasText: which }),
    })
    .first();
}

export const outputsOf = (cell: Locator): Locator => cell.locator('[data-outputs]');

export const problemsOf = (scope: Locator | Page): Locator => scope.locator('[data-problem]');

/** The cell's editor, with the focus. Hidden code is shown first. */
export async function editorOf(cell: Locator): Promise<Locator> {
  await cell.press('Enter');
  const editor = cell.locator('.cm-content');
  await expect(editor).toBeFocused();
  return editor;
}

/** The text that the cell shows, read without moving the focus. For cells of a screenful or less. */
export async function textOf(cell: Locator): Promise<string> {
  return cell.getByRole('textbox', { name: /^(Code|Markdown)$/ }).evaluate((box) => {
    if (box.querySelector('.cm-placeholder')) return '';
    const lines = [...box.querySelectorAll('.cm-line')].map((line) => line.textContent);
    return lines.length > 0 ? lines.join('\n') : box.textContent.slice(0, -1);
  });
}

/** Types over the whole cell, and does not wait for it to run. */
export async function typeOver(cell: Locator, text: string): Promise<void> {
  await (await editorOf(cell)).press('ControlOrMeta+a');
  await cell.page().keyboard.insertText(text);
}

export async function setText(cell: Locator, text: string): Promise<void> {
  await typeOver(cell, text);
  await cell.page().keyboard.press('ControlOrMeta+Enter');
  await idle(cell.page());
}

export async function replaceText(
  cell: Locator,
  old: string | RegExp,
  fresh: string,
): Promise<void> {
  await editorOf(cell);
  const text = await textOf(cell);
  expect(text).toMatch(old);
  await setText(cell, text.replace(old, fresh));
}

/** Runs the palette's best match. */
export async function runCommand(page: Page, title: string): Promise<void> {
  await page.keyboard.press('ControlOrMeta+k');
  await page.getByRole('combobox', { name: 'Find a command' }).fill(title);
  await expect(page.getByRole('option', { selected: true, name: title })).toBeVisible();
  await page.keyboard.press('Enter');
}

/** The file that an action hands to the user. */
export async function downloadOf(page: Page, act: () => Promise<unknown>) {
  const [download] = await Promise.all([page.waitForEvent('download'), act()]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}

/** The file that an item of a button's menu saves. */
export async function savedFrom(button: Locator, item: string) {
  const page = button.page();
  await button.click();
  return downloadOf(page, () => page.getByRole('menuitem', { name: item }).click());
}

/** The whole notebook, as it would be saved. */
export async function notebookText(page: Page): Promise<string> {
  const { bytes } = await downloadOf(page, () => runCommand(page, 'Download the notebook'));
  return bytes.toString();
}

export async function expectAccessible(page: Page): Promise<void> {
  const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
  const found = violations.flatMap(({ id, nodes }) =>
    nodes.slice(0, 3).map((node) => `${id}: ${node.html.slice(0, 160)} ${node.failureSummary}`),
  );
  expect(found).toEqual([]);
}

export async function boxOf(locator: Locator) {
  const box = await locator.boundingBox();
  if (!box) throw new Error('The element is not shown.');
  return box;
}
