import { range } from '../../../linalg/index.ts';
import {
  Field,
  type Handle,
  type Picture,
  type Point,
  type ValuesOf,
  brief,
  choice,
  invalid,
  list,
} from '../../declaration/index.ts';
import { ellipseIn } from '../../pictures/index.ts';
import { arranged, spotOptions } from '../shared/pictures.ts';
import { type CoordinateInput, FRAMES, type Frame } from './fields.ts';
import { fieldPicture } from './field-picture.ts';
import { cosineAndSine } from './frames.ts';
import { angleText, reducedAngle } from './readouts.ts';
import { roomPicture } from './room.ts';
import type { CoordinateResult } from './solve.ts';

const frameList = list(choice(FRAMES, 'The frames whose axes the room shows, such as {"f", "t"}.'));

export const coordinatePlotOptions = {
  show: choice(['all', 'room', 'dials', 'spot', 'field'], 'Which pictures to draw.').default('all'),
  frames: new Field<Frame | readonly Frame[], Frame[]>(frameList.info, (given, name, sizes) =>
    frameList.read(typeof given === 'string' ? [given] : given, name, sizes),
  ).optional('f, from and to'),
  sigmas: spotOptions.sigmas,
};

export function coordinatePictures(
  input: CoordinateInput,
  result: CoordinateResult | undefined,
  { show, frames, sigmas }: ValuesOf<typeof coordinatePlotOptions>,
): Picture[] {
  if (show === 'spot' && !input.Sigma)
    throw invalid('show', 'There is no spot to show: give Sigma.');
  if (show === 'field' && !input.field)
    throw invalid('show', 'There is no field to show: give field.');
  const wants = (name: typeof show): boolean => show === name || show === 'all';
  const pictures: Picture[] = [];
  if (wants('dials')) pictures.push(dial(input, 'gantry'), dial(input, 'support'));
  if (wants('room'))
    pictures.push({ ...roomPicture(input, frames ?? ['f', input.from, input.to]), half: true });
  if (wants('spot') && result) pictures.push(...spotPictures(input, result, sigmas));
  if (wants('field') && input.field) pictures.push(fieldPicture(input, input.field));
  return arranged(pictures);
}

/** The gantry's needle points at the source, and the couch's at the foot of the table. */
function dial({ settings }: CoordinateInput, name: 'gantry' | 'support'): Picture {
  const pointAt = (degrees: number, radius = 1): Point => {
    const [c, s] = cosineAndSine(degrees);
    return [radius * s, (name === 'gantry' ? radius : -radius) * c];
  };
  const spread = (points: Point[]): { x: number[]; y: number[] } => ({
    x: points.map(([x]) => x),
    y: points.map(([, y]) => y),
  });
  const angle = settings[name];
  const scale = range(12).map((k) => 30 * k);
  const label = name === 'gantry' ? 'Gantry' : 'Couch';
  const handle: Handle = {
    kind: 'marker',
    label,
    place: { field: `settings.${name}` },
    stops: range(360).map((value) => ({ at: pointAt(value), value })),
    chosen: Math.round(reducedAngle(angle)) % 360,
  };
  const axis = { hidden: true, domain: [-1.4, 1.4] } as const;
  return {
    title: `${label} ${angleText(angle)}°, ${name === 'gantry' ? 'from the foot of the couch' : 'from above'}`,
    x: axis,
    y: axis,
    equal: true,
    half: true,
    marks: [
      { kind: 'disk', center: [0, 0], radius: 1, tone: 'reference' },
      { kind: 'text', ...spread(scale.map((at) => pointAt(at, 1.22))), text: scale.map(String) },
      { kind: 'line', ...spread([[0, 0], pointAt(angle)]), width: 3, tone: 'design' },
    ],
    handles: [handle],
  };
}

const PLANES = [
  [0, 1],
  [0, 2],
  [1, 2],
] as const;
const BODY_AXES: Partial<Record<Frame, string[]>> = {
  p: ['left', 'head', 'front'],
  dicom: ['left', 'back', 'head'],
};

/** Sigma as seen along each axis of `to`, about the first point, and all to one scale. */
function spotPictures(input: CoordinateInput, result: CoordinateResult, sigmas: number): Picture[] {
  const { Sigma, points, beamDirection } = result;
  if (!Sigma) return [];
  const center = points?.getRow(0) ?? [0, 0, 0];
  // The trace bounds every variance, and does not change as the machine turns.
  const reach = 1.05 * sigmas * Math.sqrt(Sigma.trace()) || 1;
  const axisOf = (i: number): Picture['x'] => {
    const meaning = BODY_AXES[input.to]?.[i];
    const label = `${'XYZ'[i]}${meaning ? `, ${meaning}` : ''} (${input.units})`;
    return { label, domain: [center[i] - reach, center[i] + reach] };
  };
  return PLANES.map(([i, j]): Picture => {
    const from: Point = [
      center[i] - reach * beamDirection[i],
      center[j] - reach * beamDirection[j],
    ];
    const ellipses = [ellipseIn([i, j], center, Sigma, sigmas)];
    return {
      title: `The ${'XYZ'[i]}${'XYZ'[j]} plane of ${input.to}`,
      x: axisOf(i),
      y: axisOf(j),
      equal: true,
      half: true,
      marks: [
        {
          kind: 'ellipses',
          ellipses,
          filled: true,
          tone: 'design',
          label: `Spot, ${brief(sigmas, 3)}σ`,
        },
        {
          kind: 'links',
          links: [{ from, to: [center[i], center[j]] }],
          arrows: true,
          tone: 'constraint',
          label: 'Beam',
        },
      ],
    };
  });
}
