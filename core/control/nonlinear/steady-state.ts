// A root of f(x, u) in x, where neither the states nor the equations share a unit.
import {
  column,
  EPSILON,
  type Matrix,
  maxAbs,
  range,
  scaleColumns,
  scaleRows,
  sum,
  svd,
  vectorNorm,
} from '../../linalg/index.ts';
import { jacobian, type VectorFunction } from './jacobian.ts';

const MOST_ITERATIONS = 100;
const MOST_DAMPINGS = 60;
const EQUILIBRATION_SWEEPS = 12;

/** The share of its terms that is left of each equation at a steady state. */
const STEADY = 1e-10;
/** A change of the variables by this much is rounding, even where they are zero. */
const NEGLIGIBLE = 1e-14;
/** Singular values below this share of the largest are the error of the derivatives. */
const SINGULAR = 1e-11;
/** A step must gain this share of what the linear model promised, so none leaps to a chance spot. */
const LEAST_GAIN = 0.25;
/** A promise below this share of the squared residual is none. */
const LEAST_PROMISE = 1e-9;
/** Shifts of the start, in units of its size or of 1, for a search that is stuck where f is flat. */
const NUDGES = [0, 0.01, -0.01];
/** A state below this may be a zero that the search only approached. */
const TINY = 1e-8;

/** For each equation, the size of its terms as the linear model J shows them at z. */
function termsOf(J: Matrix, z: Float64Array): number[] {
  return range(J.rows).map((i) => sum(J.getRow(i).map((slope, j) => Math.abs(slope * z[j]))));
}

/**
 * The equations that are out of balance by more than this share of their own terms, worst first.
 * J holds the derivatives at z, which is the states and then the inputs.
 */
export function unbalanced(
  rates: Float64Array,
  J: Matrix,
  z: Float64Array,
  share: number,
): number[] {
  const slopes = termsOf(
    J,
    z.map(() => 1),
  );
  const excess = termsOf(J, z).map(
    (terms, i) => rates[i] && Math.abs(rates[i]) / (share * terms + NEGLIGIBLE * slopes[i]),
  );
  const open = range(rates.length).filter((i) => !(excess[i] <= 1));
  return open.sort((i, k) => excess[k] - excess[i] || 0);
}

/** Ruiz's scales, which bring the largest entry of each row and column near 1. */
function equilibration(J: Matrix): { rows: number[]; columns: number[] } {
  let [rows, columns] = [range(J.rows).fill(1), range(J.columns).fill(1)];
  for (let sweep = 0; sweep < EQUILIBRATION_SWEEPS; sweep++) {
    const scaled = scaleColumns(scaleRows(J, rows), columns);
    rows = rows.map((scale, i) => scale / Math.sqrt(maxAbs(scaled.select([i], null)) || 1));
    columns = columns.map((scale, j) => scale / Math.sqrt(maxAbs(scaled.select(null, [j])) || 1));
  }
  return { rows, columns };
}

/**
 * Newton's step of least length in equilibrated units, with Levenberg's damping until it gains what
 * it promises. It leaves alone what f does not depend on, such as an integrator's state.
 */
function improved(f: VectorFunction, x: Float64Array): Float64Array | undefined {
  const { J } = jacobian(f, x);
  const { rows, columns } = equilibration(J);
  // An equation that no state affects cannot be helped, and must not drown the others.
  const weights = rows.map((scale, i) => (J.getRow(i).some(Boolean) ? scale : 0));
  const weighted = (at: Float64Array): Float64Array => f(at).map((rate, i) => rate * weights[i]);
  const residual = weighted(x);
  const size = vectorNorm(residual);
  if (!(size > 0 && size < Infinity)) return undefined;

  const { U, values, V } = svd(scaleColumns(scaleRows(J, rows), columns));
  const parts = U.transposedTimes(column(residual)).data;
  const least = SINGULAR * values[0];
  let damping = 0;
  for (let trial = 0; trial < MOST_DAMPINGS; trial++) {
    const shares = values.map((value) => (value > least ? value ** 2 / (value ** 2 + damping) : 0));
    const promise = sum(shares.map((share, k) => share * (2 - share) * (parts[k] / size) ** 2));
    if (promise < LEAST_PROMISE) break;
    const step = V.times(column(shares.map((share, k) => share && (share * parts[k]) / values[k])));
    const next = x.map((entry, j) => entry - columns[j] * step.data[j]);
    if (1 - (vectorNorm(weighted(next)) / size) ** 2 > LEAST_GAIN * promise) return next;
    damping = 4 * damping || (values.findLast((value) => value > least) ?? 0) ** 2 / 4;
  }
  return undefined;
}

function descend(f: VectorFunction, start: Float64Array): Float64Array {
  let x = start;
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    const next = improved(f, x);
    if (!next) break;
    x = next;
  }
  return x;
}

/** Puts states back at their start, or at exactly zero, wherever no equation is the worse for it. */
function tidied(
  f: VectorFunction,
  found: Float64Array,
  start: Float64Array,
  terms: readonly number[],
): Float64Array {
  const allowed = f(found).map((rate, i) => Math.max(Math.abs(rate), EPSILON * terms[i]));
  const isAsGood = (x: Float64Array): boolean =>
    f(x).every((rate, i) => Math.abs(rate) <= allowed[i]);
  const zeroed = found.map((entry, j) =>
    Math.abs(entry) < TINY && entry !== start[j] ? 0 : entry,
  );
  let x = isAsGood(zeroed) ? zeroed : found;
  for (const j of x.keys()) {
    const candidates = [x.with(j, start[j]), x.with(j, zeroed[j])];
    x = candidates.find(isAsGood) ?? x;
  }
  return x;
}

export interface SteadyState {
  x: Float64Array;
  /** f there. */
  rates: Float64Array;
  /** Present if x is not steady, but only where the search ended. */
  failure?: {
    equations: number[];
    /** One of them that no small change of the states affects. */
    fixed?: number;
  };
}

/**
 * A state near `start` at which f(x, u) = 0; f takes x and u as one vector. The search is local, so
 * its failure does not prove that there is none.
 */
export function steadyState(f: VectorFunction, start: Float64Array, u: Float64Array): SteadyState {
  const withInput = (x: Float64Array): Float64Array => Float64Array.from([...x, ...u]);
  const ratesAt: VectorFunction = (x) => f(withInput(x));
  const searchFrom = (from: Float64Array): SteadyState => {
    const found = descend(ratesAt, from);
    const { J } = jacobian(f, withInput(found));
    const x = tidied(ratesAt, found, start, termsOf(J, withInput(found)));
    const rates = ratesAt(x);
    const equations = unbalanced(rates, J, withInput(x), STEADY);
    if (equations.length === 0) return { x, rates };
    const fixed = equations.find((i) => !J.getRow(i).slice(0, x.length).some(Boolean));
    return { x, rates, failure: { equations, fixed } };
  };

  const failed: SteadyState[] = [];
  for (const nudge of NUDGES) {
    const from = start.map((entry) => entry + nudge * Math.max(Math.abs(entry), 1));
    if (!ratesAt(from).every(Number.isFinite)) continue;
    const outcome = searchFrom(from);
    if (!outcome.failure) return outcome;
    failed.push(outcome);
  }
  return failed[0];
}
