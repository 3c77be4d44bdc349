import { type Matrix, column, range, tabulate, zeros } from '../../../linalg/index.ts';
import { brief, infeasible, invalid } from '../../declaration/index.ts';
import { type Signal, withUnit } from '../../plant/index.ts';
import type { SystemInput } from './fields.ts';
import {
  type Box,
  type Walls,
  boundingBox,
  boxWalls,
  inUnits,
  joinWalls,
  rowNorms,
} from './walls.ts';

type ModeField = keyof NonNullable<SystemInput['modes']>[number];

/** A value that a mode has or inherits, and the input in which it was written. */
export interface Source {
  value: Matrix | undefined;
  field: string;
}

export interface Mode extends Box {
  /** For messages: ` of mode 2`, or nothing if there is one mode. */
  suffix: string;
  source: (name: ModeField) => Source;
  xMin: Matrix;
  xMax: Matrix;
  /** The finite walls, in the user's units. */
  safe: Walls;
  /** For each of them, such as `the upper wall on sway`. */
  wallNames: string[];
  /** The same walls in the units of their bounding box. */
  walls: Walls;
  /** Whether stateNormals adds any wall to the box. */
  isCut: boolean;
  uMin: Matrix;
  uMax: Matrix;
  /** The zero-based inputs with bounds, and those without. */
  boxed: number[];
  free: number[];
}

export function readMode(
  input: SystemInput,
  index: number,
  states: readonly Signal[],
  inputs: readonly Signal[],
): Mode {
  const [n, m] = [states.length, inputs.length];
  const source = (name: ModeField): Source => sourceOf(input, index, name);
  const suffix = (input.modes?.length ?? 1) > 1 ? ` of mode ${index + 1}` : '';
  const [xMin, xMax] = readRange(source('xMin'), source('xMax'), states, 'state');
  const [uMin, uMax] = readRange(source('uMin'), source('uMax'), inputs, 'input');
  for (const j of range(m)) {
    if (Number.isFinite(uMin.data[j]) === Number.isFinite(uMax.data[j])) continue;
    const { field } = source(Number.isFinite(uMin.data[j]) ? 'uMin' : 'uMax');
    const found = `${inputs[j].name}${suffix} has only ${field}`;
    throw invalid(field, `An input needs both uMin and uMax, or neither, but ${found}.`);
  }
  requireLength(source('center'), n, 'state');

  const cuts = readCuts(source('stateNormals'), source('stateBounds'), n);
  requirePassable(cuts, suffix);
  const all = joinWalls([boxWalls(xMin, xMax), cuts]);
  const names = [
    ...['upper', 'lower'].flatMap((side) =>
      states.map(({ name }) => `the ${side} wall on ${name}`),
    ),
    ...range(cuts.H.rows).map((i) => `wall ${i + 1}`),
  ];
  const kept = rowsThatBind(all);
  const safe = { H: all.H.select(kept, null), h: all.h.select(kept, null) };
  const wallNames = kept.map((i) => names[i] + suffix);
  const isCut = kept.some((i) => i >= 2 * n);
  const isBox = !isCut && safe.h.size === 2 * n;
  const box = isBox
    ? { middle: xMin.plus(xMax).times(0.5), half: xMax.minus(xMin).times(0.5) }
    : requireBounded(safe, suffix, source(isCut ? 'stateBounds' : 'xMax').field);
  const boxed = range(m).filter((j) => Number.isFinite(uMin.data[j]));
  const free = range(m).filter((j) => !boxed.includes(j));
  const walls = inUnits(safe, box);
  return {
    ...box,
    suffix,
    source,
    xMin,
    xMax,
    safe,
    wallNames,
    walls,
    isCut,
    uMin,
    uMax,
    boxed,
    free,
  };
}

export function sourceOf(input: SystemInput, mode: number, name: ModeField): Source {
  const own = input.modes?.[mode][name];
  return own
    ? { value: own, field: `modes{${mode + 1}}.${name}` }
    : { value: input[name], field: name };
}

export function requireLength({ value, field }: Source, length: number, item: string): void {
  if (!value || value.rows === length) return;
  const found = `it has ${value.rows}`;
  throw invalid(field, `${field} must have ${length} entries, one per ${item}, but ${found}.`);
}

function readRange(
  lower: Source,
  upper: Source,
  signals: readonly Signal[],
  item: string,
): [Matrix, Matrix] {
  const { length } = signals;
  const spread = (source: Source, absent: number): Matrix => {
    const { value = column([absent]), field } = source;
    if (length === 0 && source.value) throw invalid(field, `${field} is given, but there is no B.`);
    if (value.size === 1) return tabulate(length, 1, () => value.data[0]);
    requireLength(source, length, item);
    return value;
  };
  const [low, high] = [spread(lower, -Infinity), spread(upper, Infinity)];
  const at = low.data.findIndex((value, i) => value >= high.data[i]);
  if (at < 0) return [low, high];
  const { name, unit } = signals[at];
  const found = `for ${name} they are ${brief(low.data[at])} and ${withUnit(brief(high.data[at]), unit)}`;
  throw invalid(lower.field, `${lower.field} must be below ${upper.field}, but ${found}.`);
}

function readCuts(normals: Source, offsets: Source, n: number): Walls {
  const [H, h] = [normals.value, offsets.value];
  if (!H && !h) return { H: zeros(0, n), h: zeros(0, 1) };
  if (!H || !h) {
    const [{ field }, missing] = H ? [normals, 'stateBounds'] : [offsets, 'stateNormals'];
    throw invalid(
      field,
      `Walls need normals and bounds, but only ${field} is given. Add ${missing}.`,
    );
  }
  if (H.columns !== n) {
    const found = `it has ${H.columns}`;
    throw invalid(normals.field, `${normals.field} must have ${n} columns, but ${found}.`);
  }
  requireLength(offsets, H.rows, `row of ${normals.field}`);
  return { H, h };
}

function requirePassable({ H, h }: Walls, suffix: string): void {
  const never = rowNorms(H).findIndex((norm, i) => norm === 0 && h.data[i] < 0);
  if (never < 0) return;
  const reason = `row ${never + 1} of stateNormals is zero, and its bound is negative`;
  throw infeasible(`The safe set${suffix} is empty: ${reason}.`, 'stateBounds');
}

/** Leaves out the walls that are infinitely far, and those with no normal. */
function rowsThatBind({ H, h }: Walls): number[] {
  const norms = rowNorms(H);
  return range(H.rows).filter((i) => norms[i] > 0 && h.data[i] < Infinity);
}

function requireBounded(safe: Walls, suffix: string, field: string): Box {
  const box = safe.H.rows > safe.H.columns ? boundingBox(safe) : 'unbounded';
  if (typeof box === 'object') return box;
  if (box === 'unbounded') {
    const advice = 'give xMin and xMax for every state, or more rows of stateNormals';
    throw invalid(field, `The safe set${suffix} must be bounded: ${advice}.`);
  }
  const fault = box === 'empty' ? 'is empty' : 'has no interior';
  throw infeasible(`The safe set${suffix} ${fault}. Move its walls apart.`, field);
}
