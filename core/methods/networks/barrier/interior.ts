// A barrier needs room. Constraints that can only hold with equality are found first, and set apart.
import { Program, product } from '../../../conic/index.ts';
import {
  type Matrix,
  column,
  identity,
  largest,
  leastSquares,
  orthonormalRange,
  range,
  scaleRows,
  smallest,
  stack,
  vectorNorm,
  zeros,
} from '../../../linalg/index.ts';
import { stalled } from '../../declaration/index.ts';
import { halving } from '../../optimisation/index.ts';
import type { Region } from './region.ts';

/** A point that is strictly within the inequalities, and the directions in which it may move. */
export interface Interior extends Region {
  point: Matrix;
  /** The entries that are not pinned to a bound. */
  free: number[];
  /** Orthonormal rows, with a column for each free entry: a step d must have E d = 0. */
  E: Matrix;
}

/** A relative slack below this is no room at all. */
const TIGHT = 1e-11;

/** The same, for a slack that the cone solver found. */
const THIN = 1e-8;

const rowLengths = (M: Matrix): number[] =>
  range(M.rows).map((i) => vectorNorm(M.data, i * M.columns, M.columns));

function relativeSlacks({ H, h }: Region, x: Matrix): Float64Array {
  const sizes = H.map(Math.abs).times(x.map(Math.abs)).plus(h.map(Math.abs)).data;
  return h.minus(H.times(x)).data.map((slack, i) => slack && slack / sizes[i]);
}

function unitRows(M: Matrix): Matrix {
  return scaleRows(
    M,
    rowLengths(M).map((length) => 1 / (length || 1)),
  );
}

/** The interior, given a point in it: whatever is tight there is taken to be tight everywhere. */
export function interiorAt(region: Region, point: Matrix, tightRows?: readonly number[]): Interior {
  const { lower, upper, H, h } = region;
  const isFree = (k: number): boolean => lower[k] < point.data[k] && point.data[k] < upper[k];
  const free = range(point.size).filter(isFree);
  const slacks = relativeSlacks(region, point);
  const tight = tightRows ?? range(H.rows).filter((i) => slacks[i] <= TIGHT);
  const loose = range(H.rows).filter((i) => !tight.includes(i));
  const equations = unitRows(H.select(tight, free));
  return {
    point,
    free,
    E: equations.size > 0 ? orthonormalRange(equations.T, 1e-10).T : zeros(0, free.length),
    lower: lower.map((bound, k) => (isFree(k) ? bound : -Infinity)),
    upper: upper.map((bound, k) => (isFree(k) ? bound : Infinity)),
    H: H.select(loose, null),
    h: h.select(loose, null),
  };
}

/** A point near zero within the bounds, if one such leaves room in every row of H. */
function guessPoint(region: Region, units: Float64Array): Matrix | null {
  const { lower, upper } = region;
  const nearest = column(lower.map((bound, k) => Math.min(Math.max(bound, 0), upper[k])));
  const inward = nearest.map((value, k) => {
    const room = Math.min(Math.max(units[k], 1e-3 * Math.abs(value)), (upper[k] - lower[k]) / 2);
    if (value === lower[k]) return room;
    return value === upper[k] ? -room : 0;
  });
  return halving((share) => {
    const point = nearest.plus(inward, share);
    return relativeSlacks(region, point).every((slack) => slack > 1e-3) ? point : null;
  }, 20);
}

/** The size of x that the rows G x ≤ g suggest: the farthest that one forces, or else allows. */
function unitOfRows(g: Matrix, fallback: number): number {
  const forced = -smallest(g.data);
  if (forced > 0) return forced;
  return Math.min(smallest(g.data.filter((distance) => distance > 0)), fallback);
}

/**
 * Maximises the least slack. If that is zero, every feasible point is optimal, and an
 * interior-point solver ends in the midst of them: just the rows that are always tight have no slack.
 */
function solveForInterior(region: Region, units: Float64Array): Interior | null {
  const { lower, upper, H, h } = region;
  const m = lower.length;
  const below = range(m).filter((k) => lower[k] > -Infinity);
  const above = range(m).filter((k) => upper[k] < Infinity);
  const I = identity(m);
  const G = stack([unitRows(H), I.select(below, null).times(-1), I.select(above, null)]);
  const g = column([
    ...rowLengths(H).map((length, i) => (length > 0 ? h.data[i] / length : Math.sign(h.data[i]))),
    ...below.map((k) => -lower[k]),
    ...above.map((k) => upper[k]),
  ]);
  const unit = unitOfRows(g, largest(units));
  const weights = g.data.map((distance) => 1 / Math.max(1, Math.abs(distance) / unit));

  const program = new Program();
  const [y, least] = [program.vector(m), program.scalar()];
  const slack = product(scaleRows(G, weights).times(-1), y).plus(
    scaleRows(g, weights).times(1 / unit),
  );
  const margins = program.requireAtLeast(slack, product(column(weights.map(() => 1)), least));
  program.requireAtMost(least, 1);
  const solution = program.maximise(least, { tolerance: 1e-11 });
  if (solution.status !== 'optimal') throw stalled('No point within the constraints was found.');
  if (solution.cost < -THIN) return null;
  const point = solution.value(y).times(unit);
  if (solution.cost > THIN) return interiorAt(region, point, []);

  const [slacks, prices] = [solution.value(slack).data, solution.dual(margins).data];
  const isTight = (row: number): boolean => slacks[row] <= Math.max(prices[row], THIN / 10);
  below.forEach((k, at) => isTight(H.rows + at) && point.set(k, 0, lower[k]));
  above.forEach((k, at) => isTight(H.rows + below.length + at) && point.set(k, 0, upper[k]));
  const tight = range(H.rows).filter(isTight);
  const interior = interiorAt(region, point, tight);
  if (interior.E.rows > 0) {
    const misses = g.minus(G.times(point)).select(tight, null);
    const correction = leastSquares(G.select(tight, interior.free), misses, 1e-10);
    interior.free.forEach((k, at) => (point.data[k] += correction.data[at]));
  }
  return interior;
}

/** The relative interior of the region, or `null` if the region is empty. */
export function interiorOf(region: Region, units: Float64Array): Interior | null {
  if (region.lower.some((bound, k) => bound > region.upper[k])) return null;
  const guess = guessPoint(region, units);
  return guess ? interiorAt(region, guess, []) : solveForInterior(region, units);
}
