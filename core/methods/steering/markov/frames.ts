import { type Matrix, beside, congruence, diagonal, zeros } from '../../../linalg/index.ts';
import { pushes } from '../../units/index.ts';
import { type Basis, basisOf } from '../shared/basis.ts';
import type { Setting } from '../shared/setting.ts';
import { mayDither } from '../shared/problem.ts';

/** Against the input's own size: more would swamp the cost where the state's spread is huge. */
const MOST_DITHER = 10;

/** The coordinates of one step: (x − mu, u − v) = (T ξ, −K T ξ + S η), for the guessed gain K. */
export interface Frame extends Basis {
  /** x − mu from (ξ, η) */
  state: Matrix;
  /** u − v from (ξ, η) */
  input: Matrix;
  /** The next x − mu, before its noise, from (ξ, η) */
  next: Matrix;
}

/**
 * Coordinates in which the guessed gains, with some dither, give (ξ, η) the covariance I at every
 * step. That point meets the dynamics and lies inside the cones, even with singular noise, and the
 * optimum is of its size however the covariance grows or shrinks along the way.
 */
export function framesFor({ problem, units }: Setting, gains: readonly Matrix[]): Frame[] {
  const { N, n, m, A, B, noise, Sigma0 } = problem;
  let Sigma = Sigma0;
  return gains.map((K, k) => {
    const basis = basisOf(Sigma);
    const undithered = congruence(A[k].minus(B[k].times(K)), Sigma).plus(noise[k]);
    const deviations = units.state.map((unit, i) => Math.sqrt(undithered.get(i, i) + unit * unit));
    const feedback = congruence(K, Sigma);
    const spread = diagonal(
      pushes(B[k], deviations).map((push, j) => {
        const usual = units.input[j] + Math.sqrt(Math.abs(feedback.get(j, j)));
        return Math.min(1 / (push * Math.sqrt(N * m)), MOST_DITHER * usual) / 2;
      }),
    );
    // With nothing to feed back on, any spread in the input would be dither.
    const S = basis.T.columns > 0 || mayDither(problem) ? spread : zeros(m, 0);
    const state = beside([basis.T, zeros(n, S.columns)]);
    const input = beside([K.times(basis.T).times(-1), S]);
    Sigma = undithered.plus(congruence(B[k], S.times(S.T)));
    return { ...basis, state, input, next: A[k].times(state).plus(B[k].times(input)) };
  });
}
