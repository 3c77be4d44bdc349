import { largest, smallest } from '../../linalg/index.ts';
import type { Mark, Picture } from '../declaration/index.ts';
import { type Signal, labelOf } from '../plant/index.ts';
import type { Plane } from './gaussian.ts';
import { canShareAxis } from './scales.ts';

/** The plane of two signals. It is drawn to scale where they are alike, so that shapes are true. */
export function planePicture(
  signals: readonly Signal[],
  plane: Plane,
  drawing: Omit<Picture, 'x' | 'y'>,
): Picture {
  const shown = plane.map((i) => signals[i]);
  const [x, y] = shown.map((signal) => ({ label: labelOf(signal) }));
  const spans = (['x', 'y'] as const).map((axis) => {
    const places = drawing.marks.flatMap((mark) => placesOf(mark, axis)).filter(Number.isFinite);
    return largest(places) - smallest(places);
  });
  return { x, y, equal: canShareAxis(shown, spans), ...drawing };
}

function placesOf(mark: Mark, axis: 'x' | 'y'): number[] {
  if ('y' in mark) return Array.from(mark[axis]);
  if (mark.kind !== 'ellipses') return [];
  return mark.ellipses.flatMap(({ center, covariance, sigmas }) => {
    const [middle, variance] =
      axis === 'x' ? [center[0], covariance[0]] : [center[1], covariance[2]];
    const reach = sigmas * Math.sqrt(variance);
    return [middle - reach, middle + reach];
  });
}
