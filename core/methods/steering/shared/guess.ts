import {
  type Matrix,
  diagonal,
  generalisedSymmetricEigenvalues,
  identity,
  inverse,
  largest,
} from '../../../linalg/index.ts';
import type { Units } from '../../units/index.ts';
import { type Covariances, propagateCovariance, weightedSum } from './moments.ts';
import type { SteeringProblem } from './problem.ts';
import { regulator } from './riccati.ts';

/** A guess may overshoot the target by this factor. */
const NEAR = 2;
const MAX_TRIALS = 12;
const RAISE = 30;

export interface Guess extends Covariances {
  K: Matrix[];
  /** Of the feedback alone. */
  cost: number;
}

/**
 * Gains whose covariances are of the right size, to set the units of a program: the regulator with
 * the least terminal weight that comes near the target, or spends the budget, or pays its price.
 */
export function guessGains(problem: SteeringProblem, units: Units): Guess {
  const { N, n, Q, R, SigmaN, softWeight, budget = Infinity } = problem;
  const spread = SigmaN ?? diagonal(units.state.map((unit) => unit * unit));
  const shape = softWeight ? identity(n).times(n / spread.trace()) : inverse(spread);
  const highest = softWeight ? softWeight / shape.get(0, 0) : Infinity;
  for (let trial = 1, price = units.cost / 100; ; trial++, price *= RAISE) {
    const K = regulator(problem, shape.times(Math.min(price, highest))).map((step) => step.K);
    const { Sigma, inputCovariance } = propagateCovariance(problem, K);
    const effort = weightedSum(R, inputCovariance);
    const isNear = !SigmaN || largest(generalisedSymmetricEigenvalues(Sigma[N], SigmaN)) <= NEAR;
    const isEnough = isNear || effort > budget || price >= highest || trial === MAX_TRIALS;
    if (isEnough) return { K, Sigma, inputCovariance, cost: effort + weightedSum(Q, Sigma) };
  }
}
