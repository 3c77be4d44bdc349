import { Program, product } from '../../../conic/index.ts';
import {
  type Matrix,
  column,
  identity,
  range,
  scaleRows,
  stack,
  vectorNorm,
} from '../../../linalg/index.ts';
import { stalled } from '../../declaration/index.ts';
import { type Units, fromUnits, toUnits } from '../../units/index.ts';

/** The points with H x ≤ h. */
export interface Walls {
  H: Matrix;
  h: Matrix;
}

/** A bounding box, which is also a system of units: x = middle + half ∘ ξ. */
export interface Box {
  middle: Matrix;
  half: Matrix;
}

/** A set that is narrower than this share of its box is held to tolerances that shrink with it. */
export const SMALL_SET = 0.01;

export function unitsOf({ half }: Box, input: Float64Array = new Float64Array(0)): Units {
  return { state: half.data, input, rate: 1, cost: 1 };
}

/** The ξ of a state x. */
export function pointIn(box: Box, x: Matrix): Matrix {
  return toUnits(unitsOf(box), 'states', x.minus(box.middle));
}

/** The state x at ξ. */
export function stateAt(box: Box, xi: Matrix): Matrix {
  return box.middle.plus(fromUnits(unitsOf(box), 'states', xi));
}

export function rowNorms({ rows, columns, data }: Matrix): number[] {
  return range(rows).map((i) => vectorNorm(data, i * columns, columns));
}

/** The same walls in the box's units, with unit normals. No normal may be zero. */
export function inUnits({ H, h }: Walls, box: Box): Walls {
  const normals = toUnits(unitsOf(box), 'stateRows', H);
  const factors = rowNorms(normals).map((norm) => 1 / norm);
  return { H: scaleRows(normals, factors), h: scaleRows(h.minus(H.times(box.middle)), factors) };
}

export function joinWalls(parts: readonly Walls[]): Walls {
  return { H: stack(parts.map(({ H }) => H)), h: stack(parts.map(({ h }) => h)) };
}

/** The walls of low ≤ x ≤ high, infinite ones included. */
export function boxWalls(low: Matrix, high: Matrix): Walls {
  const I = identity(low.rows);
  return { H: stack([I, I.times(-1)]), h: stack([high, low.times(-1)]) };
}

export function slacks({ H, h }: Walls, x: Matrix): Float64Array {
  return h.minus(H.times(x)).data;
}

/** The largest ball, of radius 1 at most, inside walls with normals no longer than 1. */
export function largestBall({ H, h }: Walls): { center: Matrix; radius: number } {
  const program = new Program();
  const x = program.vector(H.columns);
  const radius = program.scalar();
  program.requireAtMost(product(H, x).plus(radius), h);
  program.requireAtMost(radius, 1);
  const solution = program.maximise(radius, { tolerance: 1e-10 });
  if (solution.status !== 'optimal') throw stalled('No point inside the walls could be found.');
  return { center: solution.value(x), radius: solution.cost };
}

const MOST_PASSES = 6;
/** A width below this share of the units in which it was measured is lost in rounding. */
const RESOLUTION = 1e-6;

/**
 * The bounding box, by two linear programs per state. They are accurate only in units near the
 * answer, so each pass takes its units from the last.
 */
export function boundingBox(walls: Walls): Box | 'empty' | 'unbounded' | 'flat' {
  let box = firstUnits(walls);
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    const ends = measure(inUnits(walls, box));
    if (typeof ends === 'string') return ends;
    const middle = column(ends.map(([low, high]) => (low + high) / 2));
    const half = column(ends.map(([low, high]) => Math.max((high - low) / 2, RESOLUTION)));
    box = { middle: stateAt(box, middle), half: box.half.timesEach(half) };
    if (box.half.data.some((width, i) => width < 1e-13 * Math.abs(box.middle.data[i]))) break;
    const isNear = (width: number, i: number): boolean =>
      width > 0.02 && width < 50 && Math.abs(middle.data[i]) < 50;
    if (half.data.every(isNear)) return box;
  }
  return 'flat';
}

/** The geometric mean of the distances at which the walls cross each axis. */
function firstUnits({ H, h }: Walls): Box {
  const half = range(H.columns).map((j) => {
    const logarithms = range(H.rows)
      .map((i) => Math.log(Math.abs(h.data[i] / H.get(i, j))))
      .filter(Number.isFinite);
    const mean = logarithms.reduce((total, value) => total + value / logarithms.length, 0);
    return Math.exp(mean);
  });
  return { middle: column(half.map(() => 0)), half: column(half) };
}

function measure({ H, h }: Walls): [low: number, high: number][] | 'empty' | 'unbounded' {
  const program = new Program();
  const x = program.vector(H.columns);
  program.requireAtMost(product(H, x), h);
  const ends: [number, number][] = [];
  for (const j of range(H.columns)) {
    const options = { tolerance: 1e-10 };
    const [low, high] = [program.minimise(x.at(j), options), program.maximise(x.at(j), options)];
    const statuses = [low.status, high.status];
    if (statuses.includes('infeasible')) return 'empty';
    if (statuses.includes('unbounded')) {
      return program.minimise().status === 'infeasible' ? 'empty' : 'unbounded';
    }
    if (statuses.includes('stalled')) {
      throw stalled('The extent of the safe set could not be measured. Give xMin and xMax.');
    }
    ends.push([low.cost, high.cost]);
  }
  return ends;
}
