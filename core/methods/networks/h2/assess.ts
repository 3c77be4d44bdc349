// What a gain achieves, from the plant and the gain alone. The checks rest on this, not on a solver.
import { Lyapunov } from '../../../control/index.ts';
import { type Matrix, congruence } from '../../../linalg/index.ts';
import { CHECK_LIMITS, type Loop, defineCheck } from '../../declaration/index.ts';
import type { WeightedPlant } from '../../plant/index.ts';

export interface Assessment {
  /** The largest real part of a pole; not below 0 if the loop is stable only to rounding. */
  abscissa: number;
  /** The largest size of a pole. */
  radius: number;
  /** NaN if the loop is not stable. */
  X: Matrix;
  /** Infinite if the loop is not stable. */
  cost: number;
  gradient: () => Matrix;
}

export function assess({ A, B, Q, R, noise: V }: WeightedPlant, K: Matrix): Assessment {
  const loop = new Lyapunov(A.minus(B.times(K)));
  const { radius } = loop;
  if (!loop.isStable) {
    const abscissa = Math.max(loop.abscissa, 0);
    return { abscissa, radius, X: V.times(NaN), cost: Infinity, gradient: () => K.times(NaN) };
  }
  const X = loop.solve(V);
  const weight = Q.plus(congruence(K.T, R));
  const gradient = (): Matrix =>
    R.times(K)
      .minus(B.transposedTimes(loop.solveAdjoint(weight)))
      .times(X)
      .times(2);
  return { abscissa: loop.abscissa, radius, X, cost: weight.inner(X), gradient };
}

export const stable = defineCheck(
  'stable',
  CHECK_LIMITS.negative,
  'The largest real part of a closed-loop pole.',
);

export function feedbackLoop(plant: WeightedPlant, K: Matrix): Loop {
  const { A, B, noise } = plant;
  const Sigma = assess(plant, K).X;
  return {
    kind: 'stationary',
    dt: 0,
    plant: { A, B, noise },
    controller: { kind: 'gain', K },
    Sigma,
  };
}
