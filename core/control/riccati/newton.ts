import { LU, maxAbs, Precise, solve, type Matrix } from '../../linalg/index.ts';
import { Lyapunov } from '../lyapunov.ts';
import type { Equation, RiccatiSolution } from './problem.ts';

/** Enough for the halving steps that lead to a solution very near the stability boundary. */
const MOST_STEPS = 80;

/** After a step this small, relative to X, only rounding is left. */
const SETTLED = 1e-11;

/** Steps that have stopped shrinking are accepted as the limit of accuracy up to this size. */
const NOISE = 1e-6;

/** In the units of `rescale`, poles this far inside are not on their way to the boundary. */
const CLEAR_MARGIN = 0.25;

/** Beneath this, rounding can make two margins agree. */
const ROUNDED_MARGIN = 1e-12;

/** The share of an entry that is left of it when a step has cancelled it. */
const DUST = 1e-9;

/** Steps without a new smallest one, after which the iteration is given up. */
const PATIENCE = 6;

/**
 * Newton's iteration from a guess whose gain stabilises (Kleinman, 1968; Hewer, 1971), with the
 * iterate and its residual in doubled precision. Returns `null` if it loses stability or does not
 * settle.
 */
export function refineSolution(equation: Equation, guess: Matrix): RiccatiSolution | null {
  const { A, B, E, discrete } = equation;
  const descriptor = E && new LU(E);
  /** M E⁻¹ */
  const divided = (M: Matrix): Matrix => (descriptor ? descriptor.solveTransposed(M.T).T : M);
  let X = new Precise(guess);
  let previousMargins: number[] = [];
  let isFast = false;
  let [size, least, sinceLeast] = [Infinity, Infinity, 0];
  for (let step = 0; step < MOST_STEPS && sinceLeast < PATIENCE; step++) {
    const K = gainOf(equation, X);
    const closedLoop = new Precise(A).minus(new Precise(B).times(K));
    const form = new Lyapunov(divided(closedLoop.high), { discrete });
    if (!form.isStable) return null;
    const { margins } = form;
    const tolerance = sinceLeast > 0 ? NOISE : SETTLED;
    // The solution may be zero, which is then reached only in the limit.
    const scale = Math.max(maxAbs(X.high), SETTLED * maxAbs(guess));
    if (size <= tolerance * scale && staysInside(margins, previousMargins, isFast)) {
      return { X: X.high, K, poles: form.poles };
    }

    const residual = residualOf(equation, X, K, closedLoop);
    const correction = form.solveAdjoint(divided(divided(residual).T).symmetrised());
    X = withoutDust(X.plus(correction), correction);
    previousMargins = margins;
    isFast = maxAbs(correction) <= size / 100;
    size = maxAbs(correction);
    sinceLeast = size < least ? 0 : sinceLeast + 1;
    least = Math.min(least, size);
  }
  return null;
}

/**
 * Whether the poles have come to rest. Towards a solution on the boundary the convergence is only
 * linear, and every step takes a fixed share of the margin, however little it changes X.
 */
function staysInside(margins: number[], previous: number[], isFast: boolean): boolean {
  return margins.every((margin, i) => {
    if (margin > CLEAR_MARGIN) return true;
    return Math.abs(margin - previous[i]) <= margin / 25 && (margin > ROUNDED_MARGIN || isFast);
  });
}

/** An entry that the last step all but cancelled is on its way to zero, and is put there. */
function withoutDust(X: Precise, correction: Matrix): Precise {
  const isDust = (i: number, j: number): boolean =>
    Math.abs(X.high.get(i, j)) < DUST * Math.abs(correction.get(i, j));
  const [high, low] = [X.high, X.low].map((M) =>
    M.map((value, i, j) => (isDust(i, j) ? 0 : value)),
  );
  return new Precise(high, low);
}

/** R⁻¹(B'XE + S'), or (R + B'XB)⁻¹(B'XA + S'), with one step of refinement. */
function gainOf({ A, B, R, S, E, discrete }: Equation, X: Precise): Matrix {
  const BtX = new Precise(B.T).times(X);
  const right = discrete ? A : E;
  const slope = (right ? BtX.times(right) : BtX).plus(S.T);
  const curvature = discrete ? BtX.times(B).plus(R) : new Precise(R);
  const K = solve(curvature.high, slope.high);
  return K.plus(solve(curvature.high, slope.minus(curvature.times(K)).high));
}

/** Written in the closed loop, where the rounding of K enters only to second order. */
function residualOf(
  { Q, R, S, E, discrete }: Equation,
  X: Precise,
  K: Matrix,
  closedLoop: Precise,
): Matrix {
  let cost = new Precise(K.T).times(R).times(K).plus(Q);
  if (maxAbs(S) > 0) {
    const cross = new Precise(S).times(K);
    cost = cost.minus(cross).minus(cross.T);
  }
  const XE = E ? X.times(E) : X;
  if (discrete) {
    const now = E ? XE.T.times(E) : X;
    return closedLoop.T.times(X).times(closedLoop).minus(now).plus(cost).high;
  }
  const drift = closedLoop.T.times(XE);
  return drift.plus(drift.T).plus(cost).high;
}
