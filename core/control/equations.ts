import { isSymmetric, maxAbs, Precise, type Matrix } from '../linalg/index.ts';
import { NoSolutionError } from './errors.ts';
import { Lyapunov } from './lyapunov.ts';

const MOST_REFINEMENTS = 12;

/** A correction this small, relative to the solution, leaves nothing for another to mend. */
const SETTLED = 1e-11;

/** A solution that refinement cannot fix to this is decided by rounding. */
const UNDETERMINED = 1e-4;

/** The X of AX + XA' + Q = 0, refined to nearly full accuracy. */
export function lyap(A: Matrix, Q: Matrix): Matrix {
  return refinedLyapunov(new Lyapunov(A), A, Q).high;
}

/** The X of AXA' − X + Q = 0, refined to nearly full accuracy. */
export function dlyap(A: Matrix, Q: Matrix): Matrix {
  return refinedLyapunov(new Lyapunov(A, { discrete: true }), A, Q).high;
}

/** The X of AX + XB = C. */
export function sylvester(A: Matrix, B: Matrix, C: Matrix): Matrix {
  const [left, right] = [new Lyapunov(A), new Lyapunov(B.T)];
  return refine(
    C.times(-1),
    (residual) => left.solveSylvester(right, residual),
    (X) => new Precise(A).times(X).plus(X.times(B)).minus(C).high,
  ).high;
}

/** The X of AXB − X + C = 0. */
export function discreteSylvester(A: Matrix, B: Matrix, C: Matrix): Matrix {
  const [left, right] = [A, B.T].map((M) => new Lyapunov(M, { discrete: true }));
  return refine(
    C,
    (residual) => left.solveSylvester(right, residual),
    (X) => new Precise(A).times(X).times(B).minus(X).plus(C).high,
  ).high;
}

/**
 * The steady covariance of a state with the given dynamics, driven by white noise of the given
 * intensity (covariance, in discrete time). Throws a `NoSolutionError` if the loop is not stable.
 */
export function stationaryCovariance(closedLoop: Matrix, noise: Matrix, discrete: boolean): Matrix {
  const form = new Lyapunov(closedLoop, { discrete });
  if (!form.isStable) {
    throw new NoSolutionError(
      `There is no steady covariance: the pole at ${form.worstPole} is not stable.`,
    );
  }
  return refinedLyapunov(form, closedLoop, noise.symmetrised()).high;
}

/** The solution of the equation that `form`, the Schur form of A, solves. */
export function refinedLyapunov(form: Lyapunov, A: Matrix, Q: Matrix | Precise): Precise {
  const rounded = Q instanceof Precise ? Q.high : Q;
  const symmetric = isSymmetric(rounded);
  const residualOf = (X: Precise): Matrix => {
    const AX = new Precise(A).times(X);
    const terms = form.discrete ? AX.times(A.T).minus(X) : AX.plus(symmetric ? AX.T : X.times(A.T));
    const residual = terms.plus(Q).high;
    return symmetric ? residual.symmetrised() : residual;
  };
  return refine(rounded, (residual) => form.solve(residual), residualOf);
}

/**
 * Iterative refinement with residuals in doubled precision. It also finds an equation that is
 * singular although its computed eigenvalues do not show it, as with a defective matrix.
 */
function refine(
  first: Matrix,
  correct: (residual: Matrix) => Matrix,
  residualOf: (X: Precise) => Matrix,
): Precise {
  let X = new Precise(correct(first));
  let size = Infinity;
  for (let step = 0; step < MOST_REFINEMENTS && size > SETTLED * maxAbs(X.high); step++) {
    const correction = correct(residualOf(X));
    if (maxAbs(correction) > size / 2) break;
    size = maxAbs(correction);
    X = X.plus(correction);
  }
  if (size > UNDETERMINED * maxAbs(X.high)) {
    throw new NoSolutionError('The equation has no unique solution, to working precision.');
  }
  return X;
}
