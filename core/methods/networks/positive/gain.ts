// The peak gain of a positive system is |C N B|, at zero frequency, with N = -(A + diag(Fx x))⁻¹.
import {
  type Matrix,
  blocks,
  cholesky,
  column,
  diagonalOf,
  gram,
  identity,
  largest,
  maxAbs,
  shifted,
  solveLower,
  sum,
  symmetricEigenvalues,
  zeros,
} from '../../../linalg/index.ts';
import { type Curved, type Tangent, curved, splitLast } from '../barrier/index.ts';
import { type PositiveSystem, closedLoop, columnProducts, invertStable } from './system.ts';

/** Infinity if the plant is unstable. */
export function steadyGain(system: PositiveSystem, x: Matrix): number {
  const N = invertStable(closedLoop(system, x))?.N;
  if (!N) return Infinity;
  const M = system.C.times(N).times(system.B);
  const unit = maxAbs(M);
  const narrow = (M.rows < M.columns ? M : M.T).times(1 / unit);
  return unit * Math.sqrt(largest(symmetricEigenvalues(gram(narrow))));
}

/**
 * φ = -log det(I - M'M) with M = C N B exp(-τ): the barrier of "the gain is below exp(τ)". It is
 * smooth at the kinks of the norm, and convex in (x, τ) because the entries of N are log-convex.
 */
export function gainBarrier(system: PositiveSystem, x: Matrix, tau: number): Curved | null {
  const { B, C, Fx } = system;
  const N = invertStable(closedLoop(system, x))?.N;
  if (!N) return null;
  const left = C.times(N).times(Math.exp(-tau));
  const M = left.times(B);
  const L = cholesky(shifted(gram(M.T).times(-1), 1));
  if (!L) return null;

  return curved(-2 * sum(diagonalOf(L).map(Math.log)), () => {
    // With S = (I - M'M)⁻¹ = K'K, these are K (N B)' and K M' left.
    const K = solveLower(L, identity(L.rows));
    const KM = K.timesTransposed(M);
    const [U, W] = [K.timesTransposed(N.times(B)), KM.times(left)];
    const X = U.transposedTimes(W);
    const Y = gram(left.T).plus(gram(W.T));
    const half = X.timesEach(X.T.plus(N.T, 2)).plus(Y.timesEach(gram(U.T)));
    const inX = Fx.transposedTimes(half).times(Fx);
    const mixed = Fx.transposedTimes(column(columnProducts(U, gram(K).times(W)))).times(-4);
    // Over the singular values of M, with ρ = σ² / (1 - σ²): Σ ρ, and Σ ρ (1 + ρ).
    const SM = K.transposedTimes(KM);
    const [first, second] = [KM.inner(KM), SM.inner(SM)];
    return {
      gradient: column([...Fx.transposedTimes(column(diagonalOf(X))).times(2).data, -2 * first]),
      hessian: blocks([
        [inX.plus(inX.T), mixed],
        [mixed.T, zeros(1).set(0, 0, 4 * second)],
      ]),
    };
  });
}

/**
 * A tangent below the gain to the given power, from v = (x, τ). S = (I - M'M)⁻¹ has no negative
 * entry, so with S held fixed, tr(S M'M) / tr S is log-convex in x. It is at most |M|².
 */
export function gainTangent(system: PositiveSystem, v: Matrix, power: number): Tangent | null {
  const [x, tau] = splitLast(v);
  const barrier = gainBarrier(system, x, tau);
  if (!barrier) return null;
  const [inX, inTau] = splitLast(barrier.derivatives().gradient);
  const weighted = -inTau / 2;
  const value = (Math.exp(tau) * Math.sqrt(weighted / (weighted + system.B.columns))) ** power;
  return { x, value, slope: inX.times((-power * value) / inTau) };
}
