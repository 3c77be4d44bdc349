import {
  balancingScales,
  eigenvalues,
  hypot,
  isFinite,
  listOf,
  maxAbs,
  NumericalError,
  reciprocals,
  scaleColumns,
  scaleRows,
  scaleSimilar,
  ShapeError,
  spectralRadius,
  sum,
  truncatedSvd,
  unlessItBreaksDown,
  zeros,
  type Complex,
  type ComplexVector,
  type Matrix,
} from '../../linalg/index.ts';
import {
  columnWeights,
  controllableStaircase,
  findUnreachablePole,
  fixedPoles,
  type Staircase,
  reachScales,
} from '../controllability.ts';
import { describePole, NoSolutionError } from '../errors.ts';
import { placeByDeflation } from './deflation.ts';
import { distance, pairUp, polynomialMismatch, takeNearest } from './poles.ts';
import { placeRobustly } from './robust.ts';

/** A gain that meets the characteristic polynomial this well ends the search. */
const GOOD_ENOUGH = 1e-10;

/** A pole that cannot be moved must be among the wanted ones to this accuracy. */
const FIXED_TOLERANCE = 1e-6;

const LOOSER_TOLERANCES = [1e-11, 1e-9, 1e-7];

export interface Placement {
  K: Matrix;
  /** The eigenvalues of A − BK, sorted. */
  poles: ComplexVector;
  /** Their `polynomialMismatch` with the wanted poles. Many poles for few inputs make it large. */
  mismatch: number;
}

/**
 * A gain for which A − BK has the wanted poles, which may repeat. With several inputs, the freedom
 * is spent on making the poles insensitive. Throws a `NoSolutionError` if a pole that cannot be
 * moved is not among the wanted ones.
 */
export function place(A: Matrix, B: Matrix, wanted: ComplexVector): Placement {
  const staircase = controllableStaircase(A, B);
  if (wanted.re.length !== A.rows || !wanted.re.concat(wanted.im).every(Number.isFinite)) {
    throw new ShapeError(`${A.rows} finite poles are needed, one for each state.`);
  }
  if (!pairUp(listOf(wanted))) throw new ShapeError('Complex poles must come in conjugate pairs.');
  let best = placeControllable(A, B, wanted, staircase);
  if (best.mismatch <= FIXED_TOLERANCE) return best;
  // Rounding may have hidden from the staircase that a pole is out of reach.
  if (!findUnreachablePole(A, B, listOf(eigenvalues(A)))) return best;
  for (const tolerance of LOOSER_TOLERANCES) {
    const looser = controllableStaircase(A, B, tolerance);
    if (looser.order === staircase.order) continue;
    const other = placeControllable(A, B, wanted, looser);
    if (other.mismatch < best.mismatch) best = other;
    break;
  }
  return best;
}

function placeControllable(
  A: Matrix,
  B: Matrix,
  wanted: ComplexVector,
  staircase: Staircase,
): Placement {
  const { order } = staircase;
  const size = spectralRadius(A);
  const poles = movablePoles(wanted, fixedPoles(staircase), size);
  const gains =
    order === A.rows
      ? candidateGains(A, B, poles)
      : candidateGains(
          staircase.A.block(0, 0, order, order),
          staircase.B.block(0, 0, order, B.columns),
          poles,
        );
  let best: Placement | undefined;
  for (const gain of gains) {
    const K = order === A.rows ? gain : gain.times(staircase.inverse.block(0, 0, order, A.rows));
    const closedLoop = A.minus(B.times(K));
    if (!isFinite(closedLoop)) continue;
    const achieved = eigenvalues(closedLoop);
    const mismatch = polynomialMismatch(achieved, wanted, size);
    if (!best || mismatch < best.mismatch / 10) best = { K, poles: achieved, mismatch };
    if (best.mismatch <= GOOD_ENOUGH) break;
  }
  if (!best) throw new NumericalError('The gain that places these poles is too large.');
  return best;
}

/** The wanted poles less those that stay where they are, with each pair named once. */
function movablePoles(wanted: ComplexVector, fixed: ComplexVector, size: number): Complex[] {
  const rest = listOf(wanted);
  const matches = listOf(fixed).map((pole) => takeNearest(rest, pole) ?? pole);
  const matched = { re: matches.map(({ re }) => re), im: matches.map(({ im }) => im) };
  const movable = pairUp(rest);
  if (movable && polynomialMismatch(fixed, matched, size) <= FIXED_TOLERANCE) {
    return movable.sort((a, b) => hypot(a.re, a.im) - hypot(b.re, b.im));
  }
  const misses = listOf(fixed).map((pole, i) => distance(pole, matches[i]));
  const worst = misses.indexOf(Math.max(...misses));
  throw new NoSolutionError(
    `No input can move the pole at ${describePole(fixed.re[worst], fixed.im[worst])}, ` +
      'so it must be one of the wanted poles.',
  );
}

/** Gains for a controllable pair: by both methods, each in two systems of units. */
function* candidateGains(A: Matrix, B: Matrix, poles: readonly Complex[]): Generator<Matrix> {
  if (A.rows === 0) {
    yield zeros(B.columns, 0);
    return;
  }
  const units = [balancingScales(A), reachScales(A, B, typicalSize(poles))];
  for (const method of [placeRobustly, placeByDeflation]) {
    for (const scales of units) {
      const F = scaleSimilar(A, scales);
      const G = scaleRows(B, reciprocals(scales));
      // The methods see orthogonal inputs that are about as strong as the dynamics.
      const weights = columnWeights(G);
      const { U, values, V } = truncatedSvd(scaleColumns(G, weights));
      if (method === placeRobustly && U.columns < 2) continue;
      const strength = Math.max(maxAbs(F), typicalSize(poles)) || 1;
      const K = unlessItBreaksDown(() => method(F, U.times(strength), poles));
      if (!K) continue;
      const mixing = scaleColumns(scaleRows(V, weights), reciprocals(values)).times(strength);
      yield scaleColumns(mixing.times(K), reciprocals(scales));
    }
  }
}

/** The geometric mean of the moduli that are not zero; 0 if there is none. */
function typicalSize(poles: readonly Complex[]): number {
  const sizes = poles.map(({ re, im }) => hypot(re, im)).filter((size) => size > 0);
  return sizes.length > 0 ? Math.exp(sum(sizes.map(Math.log)) / sizes.length) : 0;
}
