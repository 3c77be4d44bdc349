// Makes the gallery's thumbnails from the notebooks' own pictures. Needs the built app.
// Usage: node scripts/thumbnails.js [NAME...]
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { chromium } from '@playwright/test';
import { CHROMIUM_FLAGS, findChromium } from './chromium.js';

const FOLDER = 'notebooks/thumbnails';
const SIZE = { width: 480, height: 300, margin: 10 };
const QUALITY = 0.72;
const HIDDEN = 'header, [data-part=frame], [data-part*=grid] { visibility: hidden }';

/** Runs in the page: fits a screenshot into the frame, on the page's own background. */
async function shrink({ png, size: { width, height, margin }, quality }) {
  const image = Object.assign(new Image(), { src: `data:image/png;base64,${png}` });
  await image.decode();
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  const context = canvas.getContext('2d');
  context.fillStyle = getComputedStyle(document.body).backgroundColor;
  context.fillRect(0, 0, width, height);
  context.imageSmoothingQuality = 'high';
  const scale = Math.min((width - 2 * margin) / image.width, (height - 2 * margin) / image.height);
  const [w, h] = [scale * image.width, scale * image.height];
  context.drawImage(image, (width - w) / 2, (height - h) / 2, w, h);
  return canvas.toDataURL('image/webp', quality).split(',')[1];
}

/** What is inside the axes, whose labels would be too small to read. */
async function frameOf(picture) {
  const { x, y } = await picture.boundingBox();
  const [left, top, right, bottom] = (await picture.getAttribute('data-frame'))
    .split(' ')
    .map(Number);
  return { x: x + left + 1, y: y + top + 1, width: right - left - 2, height: bottom - top - 2 };
}

async function settle(page) {
  await page.waitForTimeout(500);
  await page.locator('main').waitFor();
  await page.locator('[aria-busy=true]').first().waitFor({ state: 'detached', timeout: 300_000 });
}

async function photograph(browser, address, name) {
  const chosen =
    /^thumbnail:\s*(\d+)/m.exec(readFileSync(`notebooks/${name}.md`, 'utf8'))?.[1] ?? 1;
  // In a narrow window, lines are thick enough for a small picture.
  const viewport = { width: 440, height: 900 };
  const page = await browser.newPage({ viewport, deviceScaleFactor: 2, serviceWorkers: 'block' });
  await page.goto(`${address}#gallery=${name}`);
  await settle(page);
  const picture = page.locator('[data-frame]').nth(chosen - 1);
  for (const colorScheme of ['light', 'dark']) {
    await page.emulateMedia({ colorScheme });
    await picture.scrollIntoViewIfNeeded();
    await settle(page);
    const png = (await page.screenshot({ clip: await frameOf(picture), style: HIDDEN })).toString(
      'base64',
    );
    const webp = await page.evaluate(shrink, { png, size: SIZE, quality: QUALITY });
    writeFileSync(`${FOLDER}/${name}.${colorScheme}.webp`, Buffer.from(webp, 'base64'));
  }
  await page.close();
}

const all = readdirSync('notebooks').flatMap((file) => /^(.+)\.md$/.exec(file)?.[1] ?? []);
const names = process.argv.length > 2 ? process.argv.slice(2) : all;

mkdirSync(FOLDER, { recursive: true });
const browser = await chromium.launch({ executablePath: findChromium(), args: CHROMIUM_FLAGS });
const server = spawn(process.execPath, ['dist/cli/sigmapad.js', '--port', '0', '--no-open']);
try {
  const [address] = /http:\S+/.exec(await once(server.stdout, 'data'));
  for (const name of names) {
    await photograph(browser, address, name);
    console.log(name);
  }
} finally {
  server.kill();
  await browser.close();
}
