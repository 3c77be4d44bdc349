import { largest, range, smallest } from '../../../linalg/index.ts';
import {
  type Handle,
  type Mark,
  type Picture,
  type ValuesOf,
  choice,
} from '../../declaration/index.ts';
import { signalsOf } from '../../plant/index.ts';
import { goalOf } from '../shared/fields.ts';
import {
  arranged,
  historyPictures,
  placeIn,
  spotOptions,
  spotPicture,
  upright,
} from '../shared/pictures.ts';
import type { BeamlineInput } from './fields.ts';
import { toProblem } from './line.ts';
import type { BeamlineResult } from './solve.ts';
import type { Envelope } from './track.ts';

/** The half width of the mark of a current's bound, in quadrupoles. */
const BOUND_REACH = 0.5;

const SPOT_AXES = signalsOf('output', { outputNames: ['x', 'y'], outputUnits: ['mm', 'mm'] });

export const beamlinePlotOptions = {
  show: choice(
    ['all', 'envelope', 'spot', 'currents', 'history'],
    'Which picture to draw. "all" leaves out the history.',
  ).default('all'),
  ...spotOptions,
};

export function beamlinePictures(
  input: BeamlineInput,
  result: BeamlineResult | undefined,
  { show, samples, sigmas }: ValuesOf<typeof beamlinePlotOptions>,
): Picture[] {
  const problem = toProblem(input);
  if (!result) return arranged([currentsPicture(input, undefined)]);
  if (show === 'history') return historyPictures(result, goalOf(input));

  const wants = (name: typeof show): boolean => show === name || show === 'all';
  const pictures: Picture[] = [];
  if (wants('envelope')) pictures.push(envelopePicture(input, result.envelope));
  if (wants('spot')) {
    const view = { samples, sigmas, outputs: SPOT_AXES, sampled: 'Protons' };
    pictures.push(spotPicture(problem, goalOf(input), result, view));
  }
  if (wants('currents')) pictures.push(currentsPicture(input, result.currents));
  return arranged(pictures);
}

/** A box for each quadrupole, on the side of the plane that a positive current focuses. */
function magnetMarks({ lengths, gradientPerAmp }: BeamlineInput, height: number): Mark[] {
  const boxes: Mark[] = [];
  const names = { x: [] as number[], y: [] as number[], text: [] as string[] };
  let exit = 0;
  lengths.data.forEach((length, e) => {
    const entrance = exit;
    exit += length;
    const top = Math.sign(gradientPerAmp.data[e]) * height;
    if (top === 0) return;
    const outline = { x: [entrance, exit, exit, entrance], y: [0, 0, top, top] };
    boxes.push({
      kind: 'polygon',
      ...outline,
      filled: true,
      tone: 'reference',
      width: 0.75,
      label: 'Quadrupoles',
    });
    names.x.push((entrance + exit) / 2);
    names.y.push(0.9 * top);
    names.text.push(`Q${boxes.length}`);
  });
  return [...boxes, { kind: 'text', ...names }];
}

function envelopePicture(input: BeamlineInput, { s: x, sigmaX, sigmaY }: Envelope): Picture {
  const axis = x.map(() => 0);
  const below = sigmaY.map((sigma) => -sigma);
  const height = 1.2 * (largest([...sigmaX, ...sigmaY]) || 1);
  const [upper, lower] = [
    { tone: 0, label: 'σx' },
    { tone: 1, label: '−σy' },
  ];
  return {
    title: 'The envelope of the beam',
    x: { label: 'Distance along the line (m)' },
    y: { label: 'Width (mm)' },
    marks: [
      ...magnetMarks(input, height),
      { kind: 'band', x, low: axis, high: sigmaX, ...upper },
      { kind: 'band', x, low: below, high: axis, ...lower },
      { kind: 'line', x, y: sigmaX, ...upper },
      { kind: 'line', x, y: below, ...lower },
    ],
  };
}

function currentsPicture(input: BeamlineInput, currents: number[] | undefined): Picture {
  const places = range(input.currentMin.values.rows).map((i) => i + 1);
  const marks = (['currentMin', 'currentMax'] as const).map((field): Mark => {
    const x = places.flatMap((place) => [place - BOUND_REACH, place + BOUND_REACH]);
    const y = input[field].values.getColumn(0).flatMap((bound) => [bound, bound]);
    return { kind: 'line', x, y, tone: 'constraint', dashed: true, label: 'Bounds', field };
  });
  if (currents) {
    marks.unshift({
      kind: 'bars',
      x: places,
      y: currents,
      thickness: 0.5,
      tone: 'design',
      label: 'Current',
    });
  }
  return {
    title: 'Currents',
    x: { names: places.map((place) => `Q${place}`) },
    y: { label: 'Current (A)' },
    half: true,
    marks,
    handles: (['currentMin', 'currentMax', 'currents0'] as const).flatMap((field) =>
      handlesOn(input, field),
    ),
  };
}

/** One for each number that the user gave. The start is only shown when it is the answer. */
function handlesOn(
  input: BeamlineInput,
  field: 'currentMin' | 'currentMax' | 'currents0',
): Handle[] {
  const given = input[field];
  if (!given || (field === 'currents0' && input.objective !== 'none')) return [];
  // A bound may not cross the start, nor the other bound where there is no start.
  const floor = ((field === 'currentMax' ? input.currents0 : undefined) ?? input.currentMin).values;
  const ceiling = ((field === 'currentMin' ? input.currents0 : undefined) ?? input.currentMax)
    .values;
  const isShared = given.form === 'number';
  return range(isShared ? 1 : given.values.rows).map((i) => {
    const min = isShared ? largest(floor.data) : floor.data[i];
    const max = isShared ? smallest(ceiling.data) : ceiling.data[i];
    const limits = { currentMin: { max }, currentMax: { min }, currents0: { min, max } }[field];
    // A bound's handle stands aside, since a current often rests on it.
    const at = [i + (field === 'currents0' ? 1 : 1.4), given.values.data[i]] as const;
    const label = isShared ? field : `${field} of Q${i + 1}`;
    return upright(label, placeIn(field, given, 0, i), at, limits);
  });
}
