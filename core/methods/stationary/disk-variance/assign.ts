import { type Matrix, identity, maxAbs, shifted, spectralNorm } from '../../../linalg/index.ts';
import { brief, infeasible, invalid } from '../../declaration/index.ts';
import { rateOf } from '../shared/disk.ts';
import { familyMember } from '../shared/family.ts';
import type { DiskProblem } from './problem.ts';

const SLACK = 1e-6;

/**
 * Wang and Guo's equation (A − cI − BK) Q (A − cI − BK)' = r²Q − w·noise, with w = 1 in discrete
 * time and |c| in continuous time. Any solution, even of ⪯, has its poles in the disk and a
 * covariance below Q.
 */
export function assignBound(
  { A, B, noise, R, disk, limits }: DiskProblem,
  Q: Matrix,
  U: Matrix = identity(B.columns),
): { K: Matrix; exact: boolean } {
  const size = spectralNorm(U);
  if (size > 1 + SLACK)
    throw invalid('U', `U must have a norm of at most 1, but it is ${brief(size)}.`);
  const P = Q.times(disk.radius ** 2).minus(noise.times(rateOf(disk)));
  const { K, shortfall, surplus } = familyMember({ A: shifted(A, -disk.center), B, P, Q, R }, U);

  const over = limits.data.findIndex((limit, i) => Q.get(i, i) > limit * (1 + SLACK));
  if (over >= 0) {
    const found = `SigmaBound allows state ${over + 1} a variance of ${brief(Q.get(over, over))}`;
    throw infeasible(
      `${found}, which is above its maxVariance of ${brief(limits.data[over])}.`,
      'SigmaBound',
    );
  }
  const tolerance = SLACK * disk.radius ** 2;
  if (shortfall < -tolerance) {
    const advice = 'Widen the disk, or leave SigmaBound out to search for one.';
    throw infeasible(`SigmaBound is not assignable for this disk. ${advice}`, 'SigmaBound');
  }
  const isOrthogonal = maxAbs(shifted(U.times(U.T), -1)) <= SLACK;
  return { K, exact: surplus <= tolerance && isOrthogonal };
}
