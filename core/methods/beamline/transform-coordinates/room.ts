// The treatment room from one corner, in parallel projection. Sizes are in source distances.
import { type Matrix, fromRows, largest, maxAbs, range, row } from '../../../linalg/index.ts';
import type { Mark, Picture, Point, Style } from '../../declaration/index.ts';
import { type CoordinateInput, FRAMES, type Frame, settingsOf } from './fields.ts';
import { type Joints, type Pose, carry, cosineAndSine, jointsOf, poseOf } from './frames.ts';
import { outlineOf } from './outline.ts';

/** The eye stands at the foot of the couch, this many degrees to the right and above. */
const [AZIMUTH, ELEVATION] = [28, 22].map(cosineAndSine);
/** The directions in f that point right and up on the screen. */
const SCREEN = fromRows([
  [AZIMUTH[0], AZIMUTH[1], 0],
  [-AZIMUTH[1] * ELEVATION[1], AZIMUTH[0] * ELEVATION[1], ELEVATION[0]],
]);
const AXIS_LENGTH = 0.25;
const TABLE = { halfWidth: 0.22, head: 0.35, foot: -1.2 };

function onScreen(points: Matrix): { x: number[]; y: number[] } {
  const flat = points.timesTransposed(SCREEN);
  return { x: flat.getColumn(0), y: flat.getColumn(1) };
}

function axesOf(frame: Frame, pose: Pose, length: number, style: Style): Mark[] {
  const ends = (reach: number): { x: number[]; y: number[] } =>
    onScreen(
      carry(pose, fromRows(range(3).map((i) => range(3).map((j) => (i === j ? reach : 0))))),
    );
  const [origin, tips, names] = [0, length, 1.25 * length].map(ends);
  const from: Point = [origin.x[0], origin.y[0]];
  const links = range(3).map((i) => ({ from, to: [tips.x[i], tips.y[i]] as const }));
  const text = ['X', 'Y', 'Z'].map((axis) => axis + (frame === 'dicom' ? 'd' : frame));
  return [
    { kind: 'links', links, arrows: true, ...style },
    { kind: 'text', ...names, text, ...style },
  ];
}

/** The standard gives the table no size, so it is drawn about the patient's origin. */
function tableTop(joints: Joints, unit: number): Mark {
  const [x, y] = joints.p.o.data;
  const { halfWidth, head, foot } = TABLE;
  const corners = [
    [-halfWidth, foot],
    [halfWidth, foot],
    [halfWidth, head],
    [-halfWidth, head],
  ].map(([across, along]) => [x + across * unit, y + along * unit, 0]);
  const outline = onScreen(carry(poseOf(joints, 't'), fromRows(corners)));
  return { kind: 'polygon', ...outline, filled: true, tone: 'reference', label: 'Table top' };
}

export function roomPicture(input: CoordinateInput, frames: readonly Frame[]): Picture {
  const settings = settingsOf(input);
  const joints = jointsOf(settings);
  const unit = settings.sourceDistance;
  const beam = poseOf(joints, 'b');
  const orbit = range(73)
    .map((k) => cosineAndSine(5 * k))
    .map(([c, s]) => [unit * s, 0, unit * c]);
  const ray = onScreen(fromRows([beam.o.data, [0, 0, 0]]));
  const style = { tone: 'constraint', label: 'Beam' } as const;

  const marks: Mark[] = [
    {
      kind: 'line',
      ...onScreen(fromRows(orbit)),
      tone: 'faint',
      dashed: true,
      label: 'Orbit',
    },
    tableTop(joints, unit),
    { kind: 'line', ...ray, width: 2.5, ...style },
    { kind: 'points', ...ray, radius: [6, 3], tips: ['Source', 'Isocentre'], ...style },
  ];
  for (const element of input.field ? outlineOf(input.field, unit).corners : []) {
    marks.push({
      kind: 'polygon',
      ...onScreen(carry(beam, element)),
      filled: true,
      width: 0.75,
      ...style,
    });
  }
  if (input.points) {
    const points = onScreen(carry(poseOf(joints, input.from), input.points));
    marks.push({ kind: 'points', ...points, symbol: 'ring', tone: 'target', label: 'Points' });
  }
  // Frames often share an origin, so each has axes of its own length.
  const axes = FRAMES.filter((frame) => frames.includes(frame)).flatMap((frame, k) => {
    const length = unit * AXIS_LENGTH * (frame === 'f' ? 2.8 : 1 + 0.2 * k);
    return axesOf(frame, poseOf(joints, frame), length, {
      tone: frame === 'f' ? 'reference' : k - 1,
    });
  });
  // The view holds still while the machine turns, unless something leaves it.
  const drawn = [...marks, ...axes].flatMap((mark) => ('y' in mark ? [mark.x, mark.y] : []));
  const reach = largest([1.35 * unit, ...drawn.map((values) => 1.02 * maxAbs(row(values)))]);
  const axis = { hidden: true, domain: [-reach, reach] } as const;
  return {
    title: 'The room, from the foot of the couch',
    x: axis,
    y: axis,
    equal: true,
    marks: [...marks, ...axes],
  };
}
