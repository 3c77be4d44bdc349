// A gain read from a conic solution meets the observations less well than its X does, since slow
// modes magnify the residual of the Lyapunov equation. Gauss–Newton steps on K make that good.
import type { Lyapunov } from '../../../control/index.ts';
import {
  type Matrix,
  diagonalOf,
  fromRows,
  frobeniusNorm,
  maxAbs,
  scaleRows,
  semidefiniteFactor,
  rowLengths,
  truncatedSvd,
} from '../../../linalg/index.ts';
import { halving } from '../../optimisation/index.ts';
import { closedLoop } from '../h2/index.ts';
import { equationMatrix, residualsOf } from './observations.ts';
import type { RowSparseProblem } from './problem.ts';

const STEPS = 8;
const TOLERANCE = 1e-9;
/** What feedback moves this much less than the rest is left as it is. */
const IMMOVABLE = 1e-9;

/** A stabilising gain, with the residuals r of the observations. */
export interface Fit {
  K: Matrix;
  loop: Lyapunov;
  X: Matrix;
  r: Matrix;
}

function fitOf({ plant, observations }: RowSparseProblem, K: Matrix): Fit | null {
  const loop = closedLoop(plant, K);
  if (!loop.isStable) return null;
  const X = loop.solve(plant.noise);
  return { K, loop, X, r: residualsOf(observations, X) };
}

/**
 * The change of least effort, Σ Rᵢᵢ Dᵢ X Dᵢ', that cancels the residuals to first order. Residual l
 * has the gradient -2 B'Pₗ X, where F'Pₗ + Pₗ F + Mₗ = 0, so D is a combination of the B'Pₗ.
 */
function correction({ plant, observations }: RowSparseProblem, { K, loop, X, r }: Fit): Matrix {
  const lengths = rowLengths(K);
  const ease = diagonalOf(plant.R).map((weight, i) => (lengths[i] > 0 ? weight ** -0.5 : 0));
  const L = semidefiniteFactor(X);
  const slopes = observations.equations.map((equation) => {
    const P = loop.solveAdjoint(equationMatrix(observations.C, equation));
    return scaleRows(plant.B.transposedTimes(P), ease).times(2);
  });
  const J = fromRows(slopes.map((slope) => slope.times(L).data));
  const { U, values } = truncatedSvd(J, IMMOVABLE * frobeniusNorm(J));
  const shares = U.times(
    scaleRows(
      U.transposedTimes(r),
      values.map((value) => value ** -2),
    ),
  );
  const D = slopes.reduce((total, slope, l) => total.plus(slope, shares.data[l]), K.times(0));
  return scaleRows(D, ease);
}

/** A gain near K, with the same zero rows, that meets the observations at least as well; `null` if K is unstable. */
export function refit(problem: RowSparseProblem, K: Matrix): Fit | null {
  let fit = fitOf(problem, K);
  for (let step = 0; fit && step < STEPS && maxAbs(fit.r) > TOLERANCE; step++) {
    const [from, D] = [fit, correction(problem, fit)];
    const next: Fit | null = halving((share) => {
      const trial = fitOf(problem, from.K.plus(D, share));
      return trial && frobeniusNorm(trial.r) < frobeniusNorm(from.r) ? trial : null;
    }, 6);
    if (next === null) break;
    fit = next;
  }
  return fit;
}
