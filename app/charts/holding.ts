// Keeps the axes of a picture from jumping while it changes.
import type { Picture } from '../../core/methods/index.ts';
import { givenDomain, grown, holds, lengthOf } from './domains.ts';
import { type Extent, extentsOf } from './extent.ts';
import { type Fit, type Layout, heatmapOf, layOut, withDomains } from './layout.ts';

/**
 * While a handle is dragged the axes stand `still`; under a slider they only `grow`; otherwise
 * they `settle`, which keeps them as long as they suit the new picture nearly as well as new ones.
 */
export type Hold = 'still' | 'grow' | 'settle';

const AXES = ['x', 'y'] as const;

/** What each axis must show: the range that it is given, or else its marks. */
function needsOf(picture: Picture): Record<'x' | 'y', Extent> {
  const extents = extentsOf(picture);
  for (const name of AXES) {
    const given = givenDomain(picture[name]);
    if (given) [extents[name].low, extents[name].high] = given;
  }
  return extents;
}

export function nextLayout(
  previous: Layout | undefined,
  picture: Picture,
  width: number,
  hold: Hold,
  fit: Fit = {},
): Layout {
  if (previous?.width === width && hold === 'still') return previous;
  const fresh = layOut(picture, width, fit);
  if (previous?.width !== width || heatmapOf(picture)) return fresh;
  const alike = AXES.every(
    (name) => previous[name].label === fresh[name].label && previous[name].log === fresh[name].log,
  );
  if (previous.x.depth !== fresh.x.depth) return fresh;
  if (!alike || (fit.height !== undefined && previous.frame.bottom !== fresh.frame.bottom))
    return fresh;
  const needs = needsOf(picture);

  if (hold === 'grow') {
    const [x, y] = AXES.map((name) => grown(previous[name].domain, needs[name]));
    const same = x === previous.x.domain && y === previous.y.domain;
    return same ? previous : withDomains(picture, previous, x, y);
  }
  // Only a picture with handles needs to stay put, so that they remain under the pointer.
  const suits = AXES.every((name) => {
    const { domain, log } = previous[name];
    const share = lengthOf(fresh[name].domain, log) / lengthOf(domain, log);
    return holds(domain, needs[name]) && share > 0.7 && share < 1.1;
  });
  const isAligned = fit.margin === undefined || previous.frame.left === fresh.frame.left;
  if (!suits || !isAligned || !picture.handles?.length) return fresh;
  const isRenamed = AXES.some(
    (name) =>
      picture[name].names &&
      JSON.stringify(previous[name].ticks) !== JSON.stringify(fresh[name].ticks),
  );
  return isRenamed ? fresh : previous;
}
