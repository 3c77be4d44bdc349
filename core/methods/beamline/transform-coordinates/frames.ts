// The tree of frames of IEC 61217, clause 2. A daughter is displaced along its mother's axes, and
// then turned about its own origin: x_mother = R x_daughter + o.
import { type Matrix, column, identity, zeros } from '../../../linalg/index.ts';
import type { Frame, Settings } from './fields.ts';

/** x ↦ R x + o */
export interface Pose {
  R: Matrix;
  o: Matrix;
}

export interface Joint extends Pose {
  mother: Frame;
}

export type Joints = Record<Exclude<Frame, 'f'>, Joint>;

/** Exact at quarter turns, since the angle is reduced in degrees. */
export function cosineAndSine(degrees: number): [number, number] {
  const within = degrees % 360;
  const quarters = Math.round(within / 90);
  const rest = ((within - 90 * quarters) * Math.PI) / 180;
  const cycle = [Math.cos(rest), -Math.sin(rest), -Math.cos(rest), Math.sin(rest)];
  return [cycle[(quarters + 4) % 4], cycle[(quarters + 7) % 4]];
}

/** By the right-hand rule. */
function turn(axis: 'X' | 'Y' | 'Z', degrees: number): Matrix {
  const [c, s] = cosineAndSine(degrees);
  const k = 'XYZ'.indexOf(axis);
  const [i, j] = [(k + 1) % 3, (k + 2) % 3];
  return zeros(3).set(k, k, 1).set(i, i, c).set(i, j, -s).set(j, i, s).set(j, j, c);
}

export function jointsOf(settings: Settings): Joints {
  const { gantry, collimator, wedge, receptor, support, eccentric, pitch, roll } = settings;
  const patient = turn('X', settings.patientPsi)
    .times(turn('Y', settings.patientPhi))
    .times(turn('Z', settings.patientTheta));
  return {
    g: { mother: 'f', o: zeros(3, 1), R: turn('Y', gantry) },
    b: { mother: 'g', o: column([0, 0, settings.sourceDistance]), R: turn('Z', collimator) },
    w: { mother: 'b', o: settings.wedgeOffset, R: turn('Z', wedge) },
    r: { mother: 'g', o: settings.receptorOffset, R: turn('Z', receptor) },
    s: { mother: 'f', o: column([...settings.supportOffset.data, 0]), R: turn('Z', support) },
    e: { mother: 's', o: column([0, -settings.eccentricDistance, 0]), R: turn('Z', eccentric) },
    t: { mother: 'e', o: settings.tableOffset, R: turn('X', pitch).times(turn('Y', roll)) },
    p: { mother: 't', o: settings.patientOffset, R: patient },
    dicom: { mother: 'p', o: settings.dicomOffset, R: turn('X', -90) },
  };
}

/** From a frame to the fixed one. */
export function poseOf(joints: Joints, frame: Frame): Pose {
  if (frame === 'f') return { R: identity(3), o: zeros(3, 1) };
  const { mother, R, o } = joints[frame];
  if (mother === 'f') return { R, o };
  const above = poseOf(joints, mother);
  return { R: above.R.times(R), o: above.R.times(o).plus(above.o) };
}

/** From one frame to another, given the pose of each. */
export function between(from: Pose, to: Pose): Pose {
  return { R: to.R.transposedTimes(from.R), o: to.R.transposedTimes(from.o.minus(to.o)) };
}

/** Points are rows. */
export function carry({ R, o }: Pose, points: Matrix): Matrix {
  return points.timesTransposed(R).map((value, _, j) => value + o.data[j]);
}
