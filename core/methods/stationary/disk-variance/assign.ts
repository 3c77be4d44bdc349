import { type Matrix, identity, maxAbs, shifted } from '../../../linalg/index.ts';
import { infeasible } from '../../declaration/index.ts';
import { rateOf } from '../shared/disk.ts';
import { familyMember } from '../shared/family.ts';
import { withIndependentInputs } from '../shared/redundancy.ts';
import { SLACK, requireContraction, requireWithinLimits } from '../shared/rules.ts';
import type { DiskGoals } from './problem.ts';

/**
 * Wang and Guo's equation (A − cI − BK) Q (A − cI − BK)' = r²Q − w·noise, with w = 1 in discrete
 * time and |c| in continuous time. Any solution, even of ⪯, has its poles in the disk and a
 * covariance below Q.
 */
export function assignBound(
  goals: DiskGoals,
  Q: Matrix,
  givenU: Matrix = identity(goals.B.columns),
): { K: Matrix; exact: boolean } {
  requireContraction(givenU);
  const { plant, kept, spread } = withIndependentInputs(goals);
  const { A, B, noise, R, disk } = plant;
  const U = givenU.select(kept, kept);
  const P = Q.times(disk.radius ** 2).minus(noise.times(rateOf(disk)));
  const { K, shortfall, surplus } = familyMember({ A: shifted(A, -disk.center), B, P, Q, R }, U);

  requireWithinLimits(Q, goals);
  const tolerance = SLACK * disk.radius ** 2;
  if (shortfall < -tolerance) {
    const advice = 'Widen the disk, or leave SigmaBound out to search for one.';
    throw infeasible(`SigmaBound is not assignable for this disk. ${advice}`, 'SigmaBound');
  }
  const isOrthogonal = maxAbs(shifted(U.times(U.T), -1)) <= SLACK;
  return { K: spread.times(K), exact: surplus <= tolerance && isOrthogonal };
}
