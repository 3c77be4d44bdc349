import {
  type Matrix,
  blockDiagonal,
  identity,
  leastSquares,
  maxAbs,
  nullSpace,
  ones,
  reciprocals,
  scaleRows,
  smallest,
  solveUpper,
  qr,
  stack,
  vectorNorm,
  zeros,
} from '../../../linalg/index.ts';
import { brief, infeasible, invalid } from '../../declaration/index.ts';
import type { Mode } from '../system/mode.ts';
import { RANK_TOLERANCE, type System, type Transition, annihilator } from '../system/system.ts';
import { type Walls, boxWalls, largestBall, pointIn, slacks } from '../system/walls.ts';

/** In half-widths: less room than this is no interior, and a smaller miss is none. */
const NO_ROOM = 1e-7;
/** A center that is missed by less is a steady state. */
const ROUNDING = 1e-12;
const MOST_NEWTON_STEPS = 200;
/** The input that holds a center keeps this far inside its bounds. */
const MOST_INPUT = 0.99;

/** The point that each mode's set must surround, in the mode's units. */
export function placeCenters(system: System): Matrix[] {
  const given = system.modes.map((mode) => {
    const { value } = mode.source('center');
    return value && pointIn(mode, value);
  });
  const isWhole = given.every((center) => center?.data.every(Number.isFinite));
  const defaults = isWhole ? [] : defaultCenters(system);
  return system.modes.map((mode, q) => {
    const center = given[q]?.map((value, i) => (Number.isNaN(value) ? defaults[q].data[i] : value));
    if (center) requireInside(center, mode);
    return center ?? defaults[q];
  });
}

function requireInside(center: Matrix, mode: Mode): void {
  const room = smallest(slacks(mode.walls, center));
  if (room > 4 * Number.EPSILON) return;
  const { field } = mode.source('center');
  const found = room < -1e-12 ? `${brief(-room, 3)} half-widths outside` : 'on a wall';
  const needed = `must lie strictly inside the safe set${mode.suffix}`;
  throw invalid(field, `${field} ${needed}, but it is ${found}.`);
}

/**
 * Maximises the product of the slacks of all walls and input bounds, over a state per mode and an
 * input per transition, with each state led onto the next. If that leaves no room, they are not.
 */
export function defaultCenters({ n, modes, transitions }: System): Matrix[] {
  const inputs = transitions.map(({ step }) => ones(step.boxed.columns, 1));
  const parts = [
    ...modes.map(({ walls }) => walls),
    ...inputs.map((one) => boxWalls(one.times(-1), one)),
  ];
  const walls = { H: blockDiagonal(parts.map(({ H }) => H)), h: stack(parts.map(({ h }) => h)) };

  let place = n * modes.length;
  const equations = transitions.map(({ from, to, step }) => {
    const M = zeros(n, walls.H.columns).setBlock(0, n * from, step.A);
    M.setBlock(0, n * to, M.block(0, n * to, n, n).minus(identity(n)));
    M.setBlock(0, place, step.boxed);
    place += step.boxed.columns;
    const E = annihilator(step.free);
    return { M: E.times(M), f: E.times(step.c).times(-1) };
  });
  const [M, f] = [stack(equations.map(({ M }) => M)), stack(equations.map(({ f }) => f))];
  const point = (M.rows > 0 ? centerWhere(walls, M, f) : undefined) ?? analyticCenter(walls);
  if (!point) throw infeasible('A safe set has no interior. Move its walls apart.', 'h');
  return modes.map((_, q) => point.block(n * q, 0, n, 1));
}

/** The analytic center of the points with M v = f, if they have an interior. */
function centerWhere(walls: Walls, M: Matrix, f: Matrix): Matrix | undefined {
  const start = leastSquares(M, f, RANK_TOLERANCE);
  if (maxAbs(M.times(start).minus(f)) > NO_ROOM) return undefined;
  const Z = nullSpace(M, RANK_TOLERANCE);
  const h = walls.h.minus(walls.H.times(start));
  if (Z.columns === 0) return smallest(h.data) > NO_ROOM ? start : undefined;
  const rest = analyticCenter({ H: walls.H.times(Z), h });
  return rest && start.plus(Z.times(rest));
}

/** Damped Newton steps on −Σ log(h − H v), which never leave the interior. */
function analyticCenter(walls: Walls): Matrix | undefined {
  const { H, h } = walls;
  let point = smallest(h.data) > 1e-3 ? zeros(H.columns, 1) : largestBall(walls).center;
  if (smallest(slacks(walls, point)) < NO_ROOM) return undefined;
  for (let iteration = 0; iteration < MOST_NEWTON_STEPS; iteration++) {
    const { Q, R } = qr(scaleRows(H, reciprocals(slacks(walls, point))), { thin: true });
    const gradient = Q.transposedTimes(ones(H.rows, 1));
    const decrement = vectorNorm(gradient.data);
    point = point.plus(solveUpper(R, gradient), -1 / (1 + decrement));
    if (decrement < 1e-8) break;
  }
  return point;
}

/** The bounded inputs that best lead one center onto the next, and by how much they miss. */
export interface Hold {
  input: Matrix;
  miss: Matrix;
}

export function holdOf({ from, to, step }: Transition, centers: readonly Matrix[]): Hold {
  const drift = step.A.times(centers[from]).plus(step.c).minus(centers[to]);
  const E = annihilator(step.free);
  const push = E.times(step.boxed);
  const tolerance = 1e-10 * maxAbs(step.boxed);
  const needed =
    maxAbs(push) > tolerance
      ? leastSquares(push, E.times(drift), tolerance)
      : zeros(push.columns, 1);
  const input = needed.map((value) => Math.min(MOST_INPUT, Math.max(-MOST_INPUT, -value)));
  const miss = E.transposedTimes(E.times(drift.plus(step.boxed.times(input))));
  return { input, miss: miss.times(maxAbs(miss) < ROUNDING ? 0 : 1) };
}
