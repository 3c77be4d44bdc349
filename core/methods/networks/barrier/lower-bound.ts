// Lower bounds that hold however a search ended: a convex function lies above its tangents.
import { type Affine, Program, product } from '../../../conic/index.ts';
import { type Matrix, column, range, semidefiniteFactor } from '../../../linalg/index.ts';
import { type Tangent, type Tunable, splitLast } from './objective.ts';
import type { Charges, Region } from './region.ts';

/** In the plant's own rates: a proof of instability may be off by this much. */
const PROOF_TOLERANCE = 1e-7;

/**
 * A tangent below the growth rate, from any v = (x, s) with s above that rate. With
 * W = (sI − A(x))⁻¹, the rate at y is at least tr(W A(y)) / tr W. That holds for symmetric
 * matrices, and for Metzler matrices that differ on the diagonal.
 */
export function growthTangent(
  { stability, order }: Pick<Tunable, 'stability' | 'order'>,
  v: Matrix,
): Tangent | null {
  const barrier = stability(v);
  if (!barrier) return null;
  const [x, s] = splitLast(v);
  const [inX, inS] = splitLast(barrier.derivatives().gradient);
  return { x, value: s + order / inS, slope: inX.times(-1 / inS) };
}

/** A variable that stays in the region. */
function pointOf(program: Program, { lower, upper, H, h }: Region, units: Float64Array): Affine {
  const entries = range(lower.length);
  const moving = entries.filter((k) => lower[k] < upper[k]);
  const pinned = column(entries.map((k) => (lower[k] < upper[k] ? 0 : lower[k])));
  const y = program
    .vector(moving.length)
    .rearranged(entries.length, 1, (k) => moving.indexOf(k))
    .timesEach(column(units))
    .plus(pinned);
  const floored = moving.filter((k) => lower[k] > -Infinity);
  const capped = moving.filter((k) => upper[k] < Infinity);
  program.requireAtLeast(y.select(floored, null), column(floored.map((k) => lower[k])));
  program.requireAtMost(y.select(capped, null), column(capped.map((k) => upper[k])));
  program.requireAtMost(product(H, y), h);
  return y;
}

function heightOf({ x, value, slope }: Tangent, y: Affine): Affine {
  return y.minus(x).inner(slope).plus(value);
}

/**
 * The least of max(tangent, 0) + y'Ry + Σ price·|y| over the region, which no design can beat.
 * It is 0 if there is no tangent, or if the cone solver fails.
 */
export function lowerBound(
  tangent: Tangent | null,
  { R, prices }: Charges,
  region: Region,
  units: Float64Array,
): number {
  if (!tangent) return 0;
  const program = new Program();
  const y = pointOf(program, region, units);
  const norm = program.nonnegative().times(tangent.value);
  program.requireAtLeast(norm, heightOf(tangent, y));

  const signed = range(R.rows).filter((k) => prices[k] > 0 && region.lower[k] < 0);
  const shortfalls = program.vector(signed.length).timesEach(column(signed.map((k) => units[k])));
  program.requireAtLeast(shortfalls, 0);
  program.requireAtLeast(shortfalls.plus(y.select(signed, null)), 0);
  // |y| = y + 2 max(−y, 0)
  const price = y
    .inner(column(prices))
    .plus(shortfalls.inner(column(signed.map((k) => prices[k]))), 2);
  const squares = [product(semidefiniteFactor(R, 0).T, y)];
  const solution = program.minimise({ linear: norm.plus(price), squares }, { tolerance: 1e-7 });
  return solution.status === 'optimal' ? solution.cost : 0;
}

/** Whether the growth rate's tangent from v shows that nothing in the region is stable. */
export function provesUnstable(plant: Tunable, region: Region, v: Matrix): boolean {
  const tangent = growthTangent(plant, v);
  if (!tangent) return false;
  const { rate, units } = plant;
  const slope = tangent.slope.map((entry, k) => {
    const isEndless = !Number.isFinite(entry > 0 ? region.lower[k] : region.upper[k]);
    return isEndless && Math.abs(entry) * units[k] < PROOF_TOLERANCE * rate ? 0 : entry;
  });
  const program = new Program();
  const growth = heightOf({ ...tangent, slope }, pointOf(program, region, units));
  const solution = program.minimise(growth.times(1 / rate).plus(1), { tolerance: 1e-9 });
  return solution.status === 'optimal' && solution.cost > 1 - PROOF_TOLERANCE;
}
