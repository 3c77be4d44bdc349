// A local search over the two multipliers of the uncertainty, which a dynamic program must be given.
import type { Budget } from '../shared/search/work.ts';

/** The multipliers, as powers of 2 times their values under state feedback. */
export type Octaves = readonly [number, number];

/** The cost at these multipliers; Infinity if they give no controller. */
type Cost = (point: Octaves) => number;

export const CENTRE: Octaves = [0, 0];
const SCANNED = [-2, 0, 2, 4, 6];
const MOVES: readonly Octaves[] = [
  [1, 1],
  [-1, -1],
  [1, 0],
  [-1, 0],
  [0, 1],
  [0, -1],
];
const FINEST_STEP = 1 / 8;
/** A move must save this share of the cost. */
const LEAST_SAVING = 1e-3;

/** The nearest multipliers that work. Both searches leave one program in the budget. */
export function scan(costAt: Cost, budget: Budget): Octaves | undefined {
  return SCANNED.flatMap((i) => SCANNED.map((j): Octaves => [i, j]))
    .sort((a, b) => Math.hypot(...a) - Math.hypot(...b))
    .find((point) => budget.left > 1 && costAt(point) < Infinity);
}

export function patternSearch(
  costAt: Cost,
  from: Octaves,
  budget: Budget,
  negligible: number,
): Octaves {
  let point = from;
  for (let step = 1; step >= FINEST_STEP && budget.left > 1;) {
    const [first, second] = point;
    const enough = (1 - LEAST_SAVING) * costAt(point) - negligible;
    const better = MOVES.map(([i, j]): Octaves => [first + step * i, second + step * j]).find(
      (move) => budget.left > 1 && costAt(move) < enough,
    );
    if (better) point = better;
    else step /= 2;
  }
  return point;
}
