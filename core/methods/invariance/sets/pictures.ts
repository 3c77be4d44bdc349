import { type Matrix, fromRows } from '../../../linalg/index.ts';
import type { Follower, Handle, Mark, Picture, Point } from '../../declaration/index.ts';
import { type Plane, planePicture } from '../../pictures/index.ts';
import { type Signal, labelOf } from '../../plant/index.ts';
import type { Mode } from '../system/mode.ts';
import type { System } from '../system/system.ts';
import { hullOf } from './outline.ts';
import type { InvariantSet } from './set.ts';
import { verticesOf } from './support.ts';

/** Beyond this many states, walls that are not a box are drawn as their bounding box. */
const MOST_ENUMERATED = 6;

function kindOf(set: InvariantSet): string {
  if ('shape' in set) return 'Ellipsoid';
  return 'frame' in set ? 'Polynomial set' : 'Maximal polytope';
}

function styleOf(sets: readonly InvariantSet[], q: number): Pick<Mark, 'label' | 'tone'> {
  if (sets.length > 1) return { label: `Set of mode ${q + 1}`, tone: q };
  return { label: kindOf(sets[q]), tone: 'design' };
}

function polygon(points: Matrix): { kind: 'polygon'; x: number[]; y: number[] } {
  return { kind: 'polygon', x: points.getColumn(0), y: points.getColumn(1) };
}

function safeOutline(mode: Mode, plane: Plane): Matrix {
  const { middle, half } = mode;
  if (mode.isCut && half.rows <= MOST_ENUMERATED) {
    const vertices = verticesOf(mode.safe, mode);
    if (vertices.rows > 0) return hullOf(vertices, mode, plane);
  }
  const signs = [
    [-1, -1],
    [1, -1],
    [1, 1],
    [-1, 1],
  ];
  return fromRows(signs).map((sign, _, k) => middle.data[plane[k]] + sign * half.data[plane[k]]);
}

/** The safe sets and the invariant sets, projected on two states. */
export function setsInPlane(
  { n, states, modes }: System,
  sets: readonly InvariantSet[],
  plane: Plane,
  isSmooth: boolean,
): Picture {
  const walls = modes.map((mode): Mark => ({
    ...polygon(safeOutline(mode, plane)),
    label: 'Safe set',
    tone: 'constraint',
    filled: false,
    dashed: true,
  }));
  const regions = sets.flatMap(({ outline }, q): Mark[] =>
    outline ? [{ ...polygon(outline), filled: sets.length === 1, ...styleOf(sets, q) }] : [],
  );
  const centers = isSmooth ? modes.flatMap((mode, q) => centerHandle(mode, sets.at(q), plane)) : [];
  const bounds = modes.flatMap((mode) =>
    plane.flatMap((state, axis) =>
      wallHandles(mode, states, state, axis, mode.middle.data[plane[1 - axis]]),
    ),
  );
  return planePicture(states, plane, {
    title: 'Invariant sets',
    equal: false,
    caption:
      n > 2
        ? 'A projection: a point inside is safe for some values of the other states.'
        : undefined,
    marks: [...walls, ...regions],
    handles: distinct([...centers, ...bounds]),
  });
}

/** For a single state: an interval per mode. */
export function intervalPicture({ states, modes }: System, sets: readonly InvariantSet[]): Picture {
  const walls = modes.map(({ middle, half }, q): Mark => {
    const x = [-1, 1].map((sign) => middle.data[0] + sign * half.data[0]);
    return {
      kind: 'line',
      x,
      y: [q + 1, q + 1],
      label: 'Safe set',
      tone: 'constraint',
      dashed: true,
    };
  });
  const intervals = sets.map(({ xMin, xMax }, q): Mark => {
    const [x, y] = [
      [xMin[0], xMax[0]],
      [q + 1, q + 1],
    ];
    return { kind: 'line', x, y, width: 8, label: 'Invariant set', tone: 'design' };
  });
  return {
    title: 'Invariant sets',
    x: { label: labelOf(states[0]) },
    y: { label: 'Mode', whole: true, domain: [0.5, modes.length + 0.5] },
    marks: [...walls, ...intervals],
    handles: distinct(modes.flatMap((mode, q) => wallHandles(mode, states, 0, 0, q + 1))),
  };
}

type PointHandle = Extract<Handle, { kind: 'point' }>;

/** Modes that inherit one value share its handle. */
export function distinct(handles: readonly PointHandle[]): PointHandle[] {
  const places = handles.map(({ moves: [{ field, entry }] }) => `${field} ${entry?.[0]}`);
  return handles.filter((_, k) => places.indexOf(places[k]) === k);
}

const gainAlong = (axis: number): Point => (axis === 0 ? [1, 0] : [0, 1]);

/** For the two bounds of a state, drawn along `axis`, at `across` on the other axis. */
export function wallHandles(
  mode: Mode,
  states: readonly Signal[],
  state: number,
  axis: number,
  across: number,
): PointHandle[] {
  const gap = mode.half.data[state] / 20;
  return (['xMin', 'xMax'] as const).flatMap((name) => {
    const value = mode[name].data[state];
    if (!Number.isFinite(value)) return [];
    const { field } = mode.source(name);
    const [label, limit] =
      name === 'xMin'
        ? ['Lower', { max: mode.middle.data[state] + mode.half.data[state] - gap }]
        : ['Upper', { min: mode.middle.data[state] - mode.half.data[state] + gap }];
    return {
      kind: 'point',
      label: `${label} wall on ${states[state].name}${field === name ? '' : mode.suffix}`,
      at: axis === 0 ? [value, across] : [across, value],
      moves: [{ field, entry: [state], value, gain: gainAlong(axis), ...limit }],
    };
  });
}

function centerHandle(mode: Mode, set: InvariantSet | undefined, plane: Plane): PointHandle[] {
  const { value: given, field } = mode.source('center');
  const center = set && 'center' in set ? set.center : given?.data;
  if (!center || plane.some((state) => Number.isNaN(center[state]))) return [];
  const moves = plane.map((state, axis): Follower => {
    const [min, max] = [-0.99, 0.99].map(
      (t) => mode.middle.data[state] + t * mode.half.data[state],
    );
    const place = { field, entry: [state], length: center.length };
    return { ...place, value: center[state], gain: gainAlong(axis), min, max };
  });
  const label = `Center${field === 'center' ? '' : mode.suffix}`;
  return [{ kind: 'point', label, at: [center[plane[0]], center[plane[1]]], moves }];
}
