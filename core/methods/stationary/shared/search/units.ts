import { congruence, diagonalOf, spectralRadius } from '../../../../linalg/index.ts';
import { type Units, chooseUnits } from '../../../units/index.ts';
import { rateOf } from '../disk.ts';
import type { Goals } from './goals.ts';

/**
 * The units from which the first guess starts. A state's variance is its limit, or else what the
 * noise gives it in n steps of the plant, shrunk to size 1.
 */
export function unitsOf({ A, B, noise, disk, limits }: Goals): Units {
  const rate = rateOf(disk);
  const shrunk = A.times(1 / Math.max(rate, spectralRadius(A)));
  let reached = noise.times(1 / rate);
  let total = reached;
  for (let k = 1; k < A.rows; k++) {
    reached = congruence(shrunk, reached);
    total = total.plus(reached);
  }
  const variances = diagonalOf(total).map((rough, i) => Math.min(rough, limits.data[i]));
  return chooseUnits({ A: [A], B: [B], variances, rate });
}
