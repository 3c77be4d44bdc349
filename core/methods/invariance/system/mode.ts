import { type Matrix, column, range, tabulate, zeros } from '../../../linalg/index.ts';
import { brief, infeasible, invalid } from '../../declaration/index.ts';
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
  /** The same in the units of their bounding box. */
  walls: Walls;
  /** Whether H adds any wall to the box. */
  isCut: boolean;
  uMin: Matrix;
  uMax: Matrix;
  /** The zero-based inputs with bounds, and those without. */
  boxed: number[];
  free: number[];
}

export function readMode(input: SystemInput, index: number, n: number, m: number): Mode {
  const source = (name: ModeField): Source => sourceOf(input, index, name);
  const suffix = (input.modes?.length ?? 1) > 1 ? ` of mode ${index + 1}` : '';
  const [xMin, xMax] = readRange(source('xMin'), source('xMax'), n, 'state');
  const [uMin, uMax] = readRange(source('uMin'), source('uMax'), m, 'input');
  for (const j of range(m)) {
    if (Number.isFinite(uMin.data[j]) === Number.isFinite(uMax.data[j])) continue;
    const { field } = source(Number.isFinite(uMin.data[j]) ? 'uMin' : 'uMax');
    const found = `input ${j + 1}${suffix} has only ${field}`;
    throw invalid(field, `An input needs both uMin and uMax, or neither, but ${found}.`);
  }
  requireLength(source('center'), n, 'state');

  const cuts = withoutIdleRows(readCuts(source('H'), source('h'), n), suffix);
  const safe = joinWalls([withoutIdleRows(boxWalls(xMin, xMax), suffix), cuts]);
  const isCut = cuts.h.size > 0;
  const isBox = !isCut && safe.h.size === 2 * n;
  const box = isBox
    ? { middle: xMin.plus(xMax).times(0.5), half: xMax.minus(xMin).times(0.5) }
    : requireBounded(safe, suffix, source(isCut ? 'h' : 'xMax').field);
  const boxed = range(m).filter((j) => Number.isFinite(uMin.data[j]));
  const free = range(m).filter((j) => !boxed.includes(j));
  const walls = inUnits(safe, box);
  return { ...box, suffix, source, xMin, xMax, safe, walls, isCut, uMin, uMax, boxed, free };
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

function readRange(lower: Source, upper: Source, length: number, item: string): [Matrix, Matrix] {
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
  const found = `for ${item} ${at + 1} they are ${brief(low.data[at])} and ${brief(high.data[at])}`;
  throw invalid(lower.field, `${lower.field} must be below ${upper.field}, but ${found}.`);
}

function readCuts(normals: Source, offsets: Source, n: number): Walls {
  const [H, h] = [normals.value, offsets.value];
  if (!H && !h) return { H: zeros(0, n), h: zeros(0, 1) };
  if (!H || !h) {
    const { field } = H ? normals : offsets;
    throw invalid(field, `The walls H x ≤ h need both H and h, but only ${field} is given.`);
  }
  if (H.columns !== n) {
    const found = `it has ${H.columns}`;
    throw invalid(normals.field, `${normals.field} must have ${n} columns, but ${found}.`);
  }
  requireLength(offsets, H.rows, `row of ${normals.field}`);
  return { H, h };
}

/** Leaves out the walls that are infinitely far, and those with no normal. */
function withoutIdleRows({ H, h }: Walls, suffix: string): Walls {
  const norms = rowNorms(H);
  const never = norms.findIndex((norm, i) => norm === 0 && h.data[i] < 0);
  if (never >= 0) {
    const reason = `row ${never + 1} of H is zero, and its h is negative`;
    throw infeasible(`The safe set${suffix} is empty: ${reason}.`, 'h');
  }
  const kept = range(H.rows).filter((i) => norms[i] > 0 && h.data[i] < Infinity);
  return { H: H.select(kept, null), h: h.select(kept, null) };
}

function requireBounded(safe: Walls, suffix: string, field: string): Box {
  const box = safe.H.rows > safe.H.columns ? boundingBox(safe) : 'unbounded';
  if (typeof box === 'object') return box;
  if (box === 'unbounded') {
    const advice = 'give xMin and xMax for every state, or more rows of H';
    throw invalid(field, `The safe set${suffix} must be bounded: ${advice}.`);
  }
  const fault = box === 'empty' ? 'is empty' : 'has no interior';
  throw infeasible(`The safe set${suffix} ${fault}. Move its walls apart.`, field);
}
