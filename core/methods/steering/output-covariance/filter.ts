import { type Matrix, congruence, identity, solve, zeros } from '../../../linalg/index.ts';
import type { OutputProblem } from './problem.ts';

/** What the controller knows of the state, at steps 0 to N. It does not depend on the gains. */
export interface Estimate {
  /** The filter's gains, at steps 0 to N − 1. */
  L?: Matrix[];
  /** The covariance of the estimate's error. */
  error: Matrix[];
  /** The covariance of what each step's measurement adds to the estimate. */
  news: Matrix[];
}

/**
 * The Kalman filter, in Joseph's form: L = Ep Cm'(Cm Ep Cm' + V)⁻¹, E = (I − L Cm) Ep (I − L Cm)' +
 * L V L', and the next Ep = A E A' + noise. Nothing is measured at step N.
 */
export function estimateOf({ N, n, A, noise, Sigma0, sensor }: OutputProblem): Estimate {
  if (!sensor) return { error: Array<Matrix>(N + 1).fill(zeros(n)), news: [Sigma0, ...noise] };
  const error: Matrix[] = [];
  const news: Matrix[] = [];
  let prior = Sigma0;
  const L = sensor.Cm.map((Cm, k) => {
    const innovation = congruence(Cm, prior).plus(sensor.V[k]);
    const gain = solve(innovation, Cm.times(prior)).T;
    const kept = identity(n).minus(gain.times(Cm));
    error.push(congruence(kept, prior).plus(congruence(gain, sensor.V[k])));
    news.push(congruence(gain, innovation));
    prior = congruence(A[k], error[k]).plus(noise[k]);
    return gain;
  });
  return { L, error: [...error, prior], news: [...news, zeros(n)] };
}
