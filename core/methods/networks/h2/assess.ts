// What a gain achieves, from the plant and the gain alone. The checks rest on this, not on a solver.
import { type Matrix, congruence } from '../../../linalg/index.ts';
import { CHECK_LIMITS, type Check, type Loop, defineCheck } from '../../declaration/index.ts';
import { lazy } from '../../optimisation/index.ts';
import type { WeightedPlant } from '../../plant/index.ts';
import { closedLoop, inputPriceOf, rateOf } from './loop.ts';

export interface Assessment {
  /** How far every pole is inside the stable region; not above 0 if that is only rounding. */
  margin: number;
  /** How fast the fastest mode moves, per unit of time or per step. */
  rate: number;
  /** NaN if the loop is not stable. */
  X: Matrix;
  /** Infinite if the loop is not stable. */
  cost: number;
  gradient: () => Matrix;
  /** R̃ */
  inputPrice: () => Matrix;
}

export function assess(plant: WeightedPlant, K: Matrix): Assessment {
  const { A, B, Q, R, noise, discrete } = plant;
  const loop = closedLoop(plant, K);
  const rate = rateOf(loop);
  if (!loop.isStable) {
    const margin = Math.min(loop.margin, 0);
    const [X, gradient] = [noise.times(NaN), (): Matrix => K.times(NaN)];
    return { margin, rate, X, cost: Infinity, gradient, inputPrice: () => R };
  }
  const X = loop.solve(noise);
  const weight = Q.plus(congruence(K.T, R));
  const costToGo = lazy(() => loop.solveAdjoint(weight));
  function gradient(): Matrix {
    const BP = B.transposedTimes(costToGo());
    const E = R.times(K).minus(discrete ? BP.times(A.minus(B.times(K))) : BP);
    return E.times(X).times(2);
  }
  const inputPrice = (): Matrix => inputPriceOf(plant, costToGo);
  return { margin: loop.margin, rate, X, cost: weight.inner(X), gradient, inputPrice };
}

export const stable = defineCheck(
  'stable',
  CHECK_LIMITS.negative,
  'The largest real part of a closed-loop pole.',
);

export const stableInEitherTime = defineCheck(
  'stable',
  CHECK_LIMITS.stablePole,
  'The largest real part of a closed-loop pole, or in discrete time the largest modulus.',
);

export function judgeStability({ discrete }: WeightedPlant, { margin }: Assessment): Check {
  return stableInEitherTime.judge(Number(discrete) - margin, discrete);
}

export function feedbackLoop(plant: WeightedPlant, K: Matrix, dt = 0): Loop {
  const { A, B, noise } = plant;
  const Sigma = assess(plant, K).X;
  return {
    kind: 'stationary',
    dt,
    plant: { A, B, noise },
    controller: { kind: 'gain', K },
    Sigma,
  };
}
