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
import { CHECK_LIMITS, type Check, defineCheck } from '../../declaration/index.ts';
import type { CoordinateInput, Frame } from './fields.ts';
import { type Joint, type Joints, type Pose, carry } from './frames.ts';

const orthonormal = defineCheck(
  'orthonormal',
  CHECK_LIMITS.rounding,
  "The largest entry of rotation'·rotation − I.",
);
const rightHanded = defineCheck(
  'right-handed',
  CHECK_LIMITS.rounding,
  "The distance of the rotation's determinant from 1.",
);
const roundTrip = defineCheck(
  'round trip',
  CHECK_LIMITS.rounding,
  'The error of the points when they are brought back joint by joint, against the largest coordinate.',
);
const principalVariances = defineCheck(
  'principal variances',
  CHECK_LIMITS.spectrum,
  "The largest change in Sigma's eigenvalues, against its largest entry.",
);

export const COORDINATE_CHECKS = [orthonormal, rightHanded, roundTrip, principalVariances];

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
    orthonormal.judge(maxAbs(shifted(R.transposedTimes(R), -1))),
    rightHanded.judge(Math.abs(determinant(R) - 1)),
    roundTrip.judge(roundTripError(input, joints, pose)),
  ];
  if (!input.Sigma || !Sigma) return checks;
  const change = column(symmetricEigenvalues(Sigma)).minus(
    column(symmetricEigenvalues(input.Sigma)),
  );
  return [...checks, principalVariances.judge(maxAbs(change) / (maxAbs(input.Sigma) || 1))];
}
