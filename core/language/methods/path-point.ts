// Which point of a path a design's results are those of.
import { brief, isList } from '../../methods/index.ts';
import type { PathPoint } from '../outputs.ts';
import type { Design } from '../values/index.ts';
import { outcomeOf } from './design.ts';

/** A loss below this is the error of the two costs. */
const NO_LOSS = 1e-9;

export function pathLength(design: Design): number {
  const { path } = outcomeOf(design);
  return isList(path) ? path.length : 0;
}

function pathPoint(own: Design, number: number, length: number): PathPoint {
  const { loss, count } = outcomeOf(own);
  const figures = [
    ...(typeof loss === 'number'
      ? [`loss ${brief(Math.abs(loss) < NO_LOSS ? 0 : 100 * loss, 3)}%`]
      : []),
    ...(typeof count === 'number' ? [`count ${count}`] : []),
  ];
  const isLast = number === length;
  const place = isLast
    ? `the last of the path's ${length} points`
    : `point ${number} of the path's ${length}`;
  const words = figures.length > 0 ? `${place} (${figures.join(', ')})` : place;
  return { number, isLast, words };
}

/** The point that stands at the top level of a path of several. */
export function topPointOf(design: Design): PathPoint | undefined {
  const [{ point }, length] = [outcomeOf(design), pathLength(design)];
  return typeof point === 'number' && length > 1 ? pathPoint(design, point, length) : undefined;
}
