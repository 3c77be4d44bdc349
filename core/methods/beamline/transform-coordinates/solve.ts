import { type Matrix, congruence, identity } from '../../../linalg/index.ts';
import type { Verdict } from '../../declaration/index.ts';
import { coordinateChecks } from './checks.ts';
import { ANGLES, type Angle, type CoordinateInput, settingsOf } from './fields.ts';
import { type Pose, between, carry, jointsOf, poseOf } from './frames.ts';
import { type EdgeName, type Outline, edgeValues, outlineOf } from './outline.ts';
import { readoutsOf, reducedAngle } from './readouts.ts';

export type FieldResult = Record<EdgeName, number | number[]> & { corners: Matrix[] };

export interface CoordinateResult {
  rotation: Matrix;
  translation: number[];
  matrix: Matrix;
  points?: Matrix;
  directions?: Matrix;
  Sigma?: Matrix;
  source: number[];
  isocenter: number[];
  beamDirection: number[];
  field?: FieldResult;
  angles: Record<Angle, number>;
  readouts: Record<string, string>;
}

function fieldIn(beam: Pose, outline: Outline): FieldResult {
  const edges = Object.entries(edgeValues(outline)).map(([name, values]) => [
    name,
    values.length > 1 ? values : values[0],
  ]);
  const corners = outline.corners.map((element) => carry(beam, element));
  return { ...(Object.fromEntries(edges) as Omit<FieldResult, 'corners'>), corners };
}

export function transform(input: CoordinateInput): CoordinateResult & Verdict {
  const settings = settingsOf(input);
  const outline = input.field && outlineOf(input.field, settings.sourceDistance);
  const joints = jointsOf(settings);
  const target = poseOf(joints, input.to);
  const [pose, beam, fixed] = ([input.from, 'b', 'f'] as const).map((frame) =>
    between(poseOf(joints, frame), target),
  );
  const Sigma = input.Sigma && congruence(pose.R, input.Sigma);
  const angles = ANGLES.map((name) => [name, reducedAngle(settings[name])]);
  return {
    rotation: pose.R,
    translation: pose.o.getColumn(0),
    matrix: identity(4).setBlock(0, 0, pose.R).setBlock(0, 3, pose.o),
    points: input.points && carry(pose, input.points),
    directions: input.directions?.timesTransposed(pose.R),
    Sigma,
    source: beam.o.getColumn(0),
    isocenter: fixed.o.getColumn(0),
    // Subtracting from 0 leaves no −0 to be shown.
    beamDirection: beam.R.getColumn(2).map((entry) => 0 - entry),
    field: outline && fieldIn(beam, outline),
    angles: Object.fromEntries(angles) as Record<Angle, number>,
    readouts: readoutsOf(settings, outline),
    checks: coordinateChecks(input, joints, pose, Sigma),
    message: 'For teaching and study only, never for clinical use.',
  };
}
