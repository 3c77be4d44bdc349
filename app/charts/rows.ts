// Arranges the pictures of a figure in rows.
import type { Picture } from '../../core/methods/index.ts';
import { clamp } from './geometry.ts';
import { type Fit, heatmapOf, layOut } from './layout.ts';

/** In pixels: below this, pictures that would stand side by side are stacked. */
const NARROWEST = 250;

export interface Arrangement {
  columns: number;
  /** For each picture: whether it takes a whole row, and what it must match. */
  places: (Fit & { wide: boolean })[];
}

function rowsOf(pictures: readonly Picture[], columns: number, isGrid: boolean): Picture[][] {
  const rows: Picture[][] = [];
  for (const picture of pictures) {
    const row = rows.at(-1);
    if (row && row.length < columns && (isGrid || (picture.half && row[0].half))) row.push(picture);
    else rows.push([picture]);
  }
  return rows;
}

/** Plots above one another, as in a Bode diagram, share their left edge and are low. */
function stacked(pictures: readonly Picture[], width: number): Arrangement['places'] {
  const isPlain = (picture: Picture): boolean => !picture.equal && !heatmapOf(picture);
  const height = pictures.length > 2 ? 130 : 190;
  const margins = pictures
    .filter(isPlain)
    .map((picture) => layOut(picture, width, { height }).frame.left);
  const fit = { height, margin: Math.max(...margins) };
  return pictures.map((picture) => ({ wide: true, ...(isPlain(picture) && fit) }));
}

/** `subplots` is the number of columns of a `subplot` grid. Without it, halves pair up. */
export function arrange(
  pictures: readonly Picture[],
  subplots: number | undefined,
  width: number,
  last?: Arrangement,
): Arrangement {
  const columns = Math.max(1, Math.min(subplots ?? 2, Math.floor(width / NARROWEST)));
  if (subplots === 1 && pictures.length > 1) return { columns, places: stacked(pictures, width) };
  const places: Arrangement['places'] = [];
  for (const row of rowsOf(pictures, columns, subplots !== undefined)) {
    const frames =
      row.length > 1
        ? row.filter(({ equal }) => equal).map((picture) => layOut(picture, width / columns).frame)
        : [];
    let height =
      frames.length > 0
        ? clamp(Math.max(...frames.map(({ top, bottom }) => bottom - top)), 190, 340)
        : undefined;
    // A small change of shape is not worth moving the page for.
    const before = last?.places.at(places.length)?.height;
    if (height && before && Math.abs(height / before - 1) < 0.2) height = before;
    places.push(...row.map(() => ({ wide: subplots === undefined && row.length === 1, height })));
  }
  return { columns, places };
}
