import { cardOf, centreOf, chartOf, handleOf, letGo, pixelOf, pull } from './plots.ts';
import {
  codeCell,
  downloadOf,
  expect,
  expectAccessible,
  idle,
  openCells,
  replaceText,
  test,
  textOf,
} from './support.ts';

test('controls write short literals, and a drag is one undo step', async ({ page }) => {
  const controls = [
    'a = slider(0.2)',
    'b = slider(1, min=1e-4, max=1e4, log=true)',
    "c = select('x', {'x', 'y'})",
    'd = toggle(false)',
  ];
  await openCells(page, controls.join('\n'), "fprintf('%g %g %s %d', a, b, c, d)");
  const [cell, printed] = [codeCell(page, 0), page.locator('[data-output=text]')];
  const middle = await centreOf(handleOf(page, 'a'));
  await pull(page, { ...middle, x: middle.x - 90 }, middle);
  await expect(printed).toHaveText('0.5 1 x 0');
  await letGo(page);
  await page.keyboard.press('ControlOrMeta+z');
  await expect(printed).toHaveText('0.2 1 x 0');

  await handleOf(page, 'b').press('PageDown');
  await page.getByLabel('Value of a').fill('0.125');
  await page.keyboard.press('Enter');
  await page.getByRole('combobox', { name: 'c', exact: true }).selectOption({ label: 'y' });
  await page.getByRole('switch', { name: 'd' }).check();
  await expect(printed).toHaveText('0.125 0.16 y 1');
  expect(await textOf(cell)).toBe(
    controls
      .join('\n')
      .replace('0.2', '0.125')
      .replace('(1,', '(0.16,')
      .replace("('x'", "('y'")
      .replace('false', 'true'),
  );
  await expectAccessible(page);
});

test('a slider follows its text, not a cell that lags behind', async ({ page }) => {
  await openCells(page, 'a = slider(1, min=1, max=9, step=1)\nwhile a == 2 || a == 3, end');
  const slider = handleOf(page, 'a');
  await slider.press('ArrowRight');
  await slider.press('ArrowRight');
  await expect(page.getByLabel('Value of a')).toHaveValue('3');
  await slider.press('ArrowRight');
  await idle(page);
  await expect(slider).toHaveValue('4');
  expect(await textOf(codeCell(page, 0))).toContain('slider(4,');
});

test('a large matrix is a heat map with values on hover, and records unfold', async ({ page }) => {
  await openCells(page, "M = (1:20)' * 100 + (1:30)", 's = struct(inner={{1, eye(9)}})');
  const { x, y } = await pixelOf(chartOf(page), 17, 4, true);
  await page.mouse.move(x, y);
  await expect(page.getByRole('tooltip')).toHaveText(/row: 4\s*column: 17\s*417/);
  await page.getByRole('button', { name: 'Numbers' }).click();
  await expect(page.getByRole('cell').last()).toHaveText('2030');

  await page.getByRole('button', { name: 'list of 2' }).click();
  await page.getByRole('button', { name: '9×9 matrix' }).click();
  await expect(codeCell(page, 1).getByRole('cell')).toHaveCount(81);
});

test('a pinned result stays as a ghost, with its cost', async ({ page }) => {
  await openCells(
    page,
    'd = diskVariance(A=[0 1; -2 -0.1], B=[0; 1], center=-3, radius=2)',
    'plot(d)',
  );
  const [chart, card] = [chartOf(page, 'Poles'), cardOf(page, 'd')];
  const pole = (group: string) => chart.locator(`${group} circle`).first().getAttribute('cx');
  await card.getByRole('button', { name: 'Pin to compare' }).click();
  // The pin outlasts an error, which takes the card and the plot away.
  await replaceText(codeCell(page, 0), 'radius=2', 'radius=-1');
  await replaceText(codeCell(page, 0), 'radius=-1', 'radius=1');
  await expect(chart.locator('[data-ghost=disk]')).toHaveCount(1);
  expect(Number(await pole('[data-ghost=points]'))).toBeGreaterThan(
    Number(await pole('[data-label="Closed loop"]')),
  );
  await expect(card.locator('[data-pinned]').first()).toHaveText(/^\+\d+% on pinned \d/);
  await chart.getByRole('button', { name: 'Pin to compare' }).click();
  await expect(page.locator('[data-ghost], [data-pinned]')).toHaveCount(0);
});

test.describe('in the dark', () => {
  test.use({ colorScheme: 'dark' });

  test('a plot is saved as a light, self-contained SVG or PNG with its legend', async ({
    page,
  }) => {
    await openCells(
      page,
      "plot(1:3, [1 4 9], '.', 'MarkerSize', 30); title('Squares'); legend('<up> & away'); xlabel('k')",
    );
    const save = (format: string) =>
      downloadOf(page, async () => {
        await page.getByRole('button', { name: 'Save the plot' }).click();
        await page.getByRole('menuitem', { name: `Save as ${format}` }).click();
      });
    const [svg, png] = [await save('SVG'), await save('PNG')];
    const markup = svg.bytes.toString();
    expect([svg.name, png.name]).toEqual(['squares.svg', 'squares.png']);
    expect(markup).toContain('>&lt;up&gt; &amp; away</text>');
    expect(markup).not.toMatch(/var\(|currentColor|href|<style|<script/);

    const blue = await page.evaluate(
      async (bytes) => {
        const image = await createImageBitmap(new Blob([Uint8Array.from(bytes)]));
        const context = new OffscreenCanvas(image.width, image.height).getContext('2d');
        context.drawImage(image, 0, 0);
        const pixels = new Uint32Array(
          context.getImageData(0, 0, image.width, image.height).data.buffer,
        );
        return { corner: pixels[0], count: pixels.filter((pixel) => pixel === 0xffb27200).length };
      },
      [...png.bytes],
    );
    expect(blue.corner).toBe(0xffffffff);
    expect(blue.count).toBeGreaterThan(600);
    await expect(page.locator('html')).toHaveAttribute('data-theme', 'dark');
  });
});
