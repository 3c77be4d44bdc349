import {
  type Matrix,
  column,
  determinant,
  identity,
  largest,
  maxAbs,
  shifted,
  symmetricEigenvalues,
} from '../../../linalg/index.ts';
import { type Check, atMost } from '../../declaration/index.ts';
import type { CoordinateInput, Frame } from './fields.ts';
import { type Joint, type Joints, type Pose, carry } from './frames.ts';

/** The joints from a frame up to the fixed one. */
function ancestry(joints: Joints, frame: Frame): Joint[] {
  return frame === 'f' ? [] : [joints[frame], ...ancestry(joints, joints[frame].mother)];
}

/** Brings points back one joint at a time, with none of the products that took them there. */
function roundTripError(input: CoordinateInput, joints: Joints, pose: Pose): number {
  const points = input.points ?? identity(3);
  const [up, down] = [ancestry(joints, input.to), ancestry(joints, input.from).reverse()];
  let moved = up.reduce((rows, joint) => carry(joint, rows), carry(pose, points));
  for (const { R, o } of down) moved = moved.map((value, _, j) => value - o.data[j]).times(R);
  const size = 1 + largest([points, ...[...up, ...down].map(({ o }) => o)].map(maxAbs));
  return maxAbs(moved.minus(points)) / size;
}

export function coordinateChecks(
  input: CoordinateInput,
  joints: Joints,
  pose: Pose,
  Sigma: Matrix | undefined,
): Check[] {
  const { R } = pose;
  const checks = [
    atMost('orthonormal', maxAbs(shifted(R.transposedTimes(R), -1)), 1e-12),
    atMost('right-handed', Math.abs(determinant(R) - 1), 1e-12),
    atMost('round trip', roundTripError(input, joints, pose), 1e-12),
  ];
  if (!input.Sigma || !Sigma) return checks;
  const change = column(symmetricEigenvalues(Sigma)).minus(
    column(symmetricEigenvalues(input.Sigma)),
  );
  return [
    ...checks,
    atMost('principal variances', maxAbs(change) / (maxAbs(input.Sigma) || 1), 1e-8),
  ];
}
