// Finds places on a chart and drags between them.
import type { Locator, Page } from '@playwright/test';
import { idle } from './support.ts';

export type Pixel = { x: number; y: number };

export const chartOf = (scope: Page | Locator, title = ''): Locator =>
  scope.locator(`[data-picture="${title}"]`).first();

export const handleOf = (scope: Page | Locator, name: string): Locator =>
  scope.getByRole('slider', { name, exact: true }).first();

export const cardOf = (page: Page, name: string): Locator =>
  page.getByRole('group', { name: `Result of ${name}` });

export async function resultOf(card: Locator, name: string): Promise<number> {
  return Number(await card.locator(`[data-result="${name}"]`).getAttribute('data-value'));
}

async function numbersIn(chart: Locator, attribute: string): Promise<number[]> {
  return (await chart.locator('[data-frame]').getAttribute(attribute)).split(' ').map(Number);
}

export async function domainsOf(chart: Locator): Promise<number[]> {
  return [
    ...(await numbersIn(chart, 'data-x-domain')),
    ...(await numbersIn(chart, 'data-y-domain')),
  ];
}

/** Where a point of a chart with linear axes is on the screen. The chart is scrolled into view. */
export async function pixelOf(
  chart: Locator,
  x: number,
  y: number,
  topDown = false,
): Promise<Pixel> {
  await showWhole(chart);
  const box = await chart.locator('[data-frame]').boundingBox();
  const [left, top, right, bottom] = await numbersIn(chart, 'data-frame');
  const [x0, x1, y0, y1] = await domainsOf(chart);
  const up = (y - y0) / (y1 - y0);
  return {
    x: box.x + left + ((x - x0) / (x1 - x0)) * (right - left),
    y: box.y + top + (topDown ? up : 1 - up) * (bottom - top),
  };
}

export async function showWhole(chart: Locator): Promise<void> {
  await chart.evaluate((element) =>
    element.scrollIntoView({ block: 'center', behavior: 'instant' }),
  );
}

export async function centreOf(element: Locator): Promise<Pixel> {
  const { x, y, width, height } = await element.boundingBox();
  return { x: x + width / 2, y: y + height / 2 };
}

/** Presses and moves, and leaves the button down. */
export async function pull(page: Page, from: Pixel, to: Pixel): Promise<void> {
  await page.mouse.move(from.x, from.y);
  await page.mouse.down();
  await page.mouse.move(to.x, to.y, { steps: 6 });
}

export async function letGo(page: Page): Promise<void> {
  await page.mouse.up();
  await idle(page);
}

export async function drag(page: Page, from: Pixel, to: Pixel): Promise<void> {
  await pull(page, from, to);
  await letGo(page);
}

/** The numbers of the first `name=[...]` or `name=number` in a text. */
export function argumentIn(text: string, name: string): number[] {
  const [, literal] = new RegExp(`\\b${name} ?= ?(?:diag\\()?(\\[[^\\]]*\\]|[-\\d.e]+)`).exec(text);
  return literal.match(/NaN|-?[\d.]+(e-?\d+)?/g).map(Number);
}
