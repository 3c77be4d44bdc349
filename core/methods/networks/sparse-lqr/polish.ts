import {
  type Ending,
  FORBIDDEN,
  Groups,
  type Smooth,
  backtrack,
  groupPenalty,
} from '../../optimisation/index.ts';
import type { H2Sample } from '../h2/index.ts';
import { dampedNewton, suitsDampedNewton } from './damped-newton.ts';
import { newtonDirection, supportOf } from './newton-step.ts';

/** The cheap steps before the exact ones, and those for a gain that is too large for them. */
const STEPS = { first: 20, alone: 100 };

/** Minimises J alone, over the blocks that are nonzero at the start. `limit` is on the exact steps. */
export function polish(
  J: Smooth<H2Sample>,
  start: H2Sample,
  groups: Groups,
  tick: () => void,
  limit?: number,
): Ending<H2Sample> {
  const free = supportOf(start.x, groups);
  const isSmall = suitsDampedNewton(free);
  let at = start;
  for (let step = 0; step < (isSmall ? STEPS.first : STEPS.alone); step++) {
    const D = newtonDirection(at, at.gradient, free);
    const decrement = -at.gradient.inner(D);
    if (decrement <= 1e-13 * at.value) return { at, converged: true };
    const next = backtrack(J, at, D);
    if (next === null) break;
    at = next;
    tick();
    // The decrement falls at least a thousandfold per step, so the next would be rounding.
    if (decrement <= 1e-11 * at.value) return { at, converged: true };
  }
  if (!isSmall) return { at, converged: false };
  const labels = Int32Array.from(free.data, (isFree, k) => (isFree ? k : FORBIDDEN));
  const g = groupPenalty(new Groups(labels, free.size), new Float64Array(free.size));
  return dampedNewton({ J, g, watch: tick }, at, limit);
}
