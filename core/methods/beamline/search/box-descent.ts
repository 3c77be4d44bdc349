import { type Matrix, maxAbs } from '../../../linalg/index.ts';
import {
  type Ending,
  SUFFICIENT_FALL,
  type Sample,
  type Smooth,
  type Stopping,
  halving,
} from '../../optimisation/index.ts';
import type { Curvature } from './curvature.ts';

export interface Box {
  low: Float64Array;
  high: Float64Array;
}

/** No entry moves farther in one step, so that a search stays in the valley where it began. */
const LONGEST_STEP = 0.25;

/** The point of the box that is nearest to x + length · direction. */
function moved({ low, high }: Box, x: Matrix, direction: Matrix, length: number): Matrix {
  const next = x.plus(direction, length);
  const { data } = next;
  for (let i = 0; i < data.length; i++) data[i] = Math.min(Math.max(data[i], low[i]), high[i]);
  return next;
}

/** The entries that the gradient does not press against a bound within `edge` of them. */
function freeEntries({ low, high }: Box, { x, gradient }: Sample, edge: number): number[] {
  const free: number[] = [];
  for (let i = 0; i < low.length; i++) {
    const [value, slope] = [x.data[i], gradient.data[i]];
    const isHeld = slope > 0 ? value <= low[i] + edge : slope < 0 && value >= high[i] - edge;
    if (!isHeld) free.push(i);
  }
  return free;
}

/**
 * Minimises f over a box by projected quasi-Newton steps (Bertsekas, 1982). The residual is the
 * largest entry of the projected gradient. A search that rounding ends counts as converged.
 */
export function descendInBox<S extends Sample>(
  f: Smooth<S>,
  start: S,
  box: Box,
  curvature: Curvature,
  { tolerance, limit = 300, watch }: Stopping,
): Ending<S> {
  let at = start;
  for (let count = 0; count < limit; count++) {
    const { x, value, gradient } = at;
    const residual = maxAbs(moved(box, x, gradient, -1).minus(x));
    watch?.(residual);
    if (!(residual > tolerance)) return { at, converged: true };

    const direction = curvature.direction(gradient, freeEntries(box, at, Math.min(residual, 1e-6)));
    const first = Math.min(1, LONGEST_STEP / maxAbs(direction));
    const next = halving((share) => {
      const point = moved(box, x, direction, share * first);
      const slope = gradient.inner(point.minus(x));
      const trial = slope < 0 ? f(point) : null;
      return trial && trial.value <= value + SUFFICIENT_FALL * slope ? trial : null;
    }, 30);
    if (next === null) {
      curvature.forget();
      return { at, converged: true };
    }
    curvature.learn(next.x.minus(x), next.gradient.minus(gradient));
    at = next;
    if (value - at.value <= 1e-15 * (1 + Math.abs(value))) return { at, converged: true };
  }
  return { at, converged: false };
}
