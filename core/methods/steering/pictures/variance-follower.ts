import { type Matrix, identity, solvePositiveDefinite } from '../../../linalg/index.ts';
import type { Follower, Place } from '../../declaration/index.ts';

/**
 * Entry (i, i) of a covariance, whose square root grows by `gain` for each unit that the pointer
 * rises. It stops short of where the matrix would be singular.
 */
export function varianceFollower(place: Place, S: Matrix, i: number, gain = 1): Follower {
  const value = S.get(i, i);
  const room = 1 / solvePositiveDefinite(S, identity(S.rows)).get(i, i);
  return { ...place, value, gain: [0, gain], squared: true, min: value - 0.999 * room };
}
