import {
  type Matrix,
  congruence,
  diagonal,
  generalisedSymmetricEigenvalues,
  identity,
  inverse,
  largest,
} from '../../../linalg/index.ts';
import type { Setting } from './setting.ts';
import { regulator } from './riccati.ts';

/** A guess may overshoot the target by this factor. */
const NEAR = 2;
const MAX_TRIALS = 8;
const RAISE = 30;

/**
 * Gains whose covariances are of the right size, to set the units of a program: the regulator with
 * the least terminal weight that comes near the target, or spends the budget, or pays its price.
 */
export function guessGains({ problem, units }: Setting): Matrix[] {
  const { n, R, noise, Sigma0, SigmaN, softWeight, budget = Infinity } = problem;
  const spread = SigmaN ?? diagonal(units.state.map((unit) => unit * unit));
  const shape = softWeight ? identity(n).times(n / spread.trace()) : inverse(spread);
  const highest = softWeight ? softWeight / shape.get(0, 0) : Infinity;
  for (let trial = 1, price = units.cost / 100; ; trial++, price *= RAISE) {
    const steps = regulator(problem, shape.times(Math.min(price, highest)));
    let Sigma = Sigma0;
    let effort = 0;
    steps.forEach(({ K, closedLoop }, k) => {
      if (budget < Infinity) effort += R[k].inner(congruence(K, Sigma));
      Sigma = congruence(closedLoop, Sigma).plus(noise[k]);
    });
    const isNear = !SigmaN || largest(generalisedSymmetricEigenvalues(Sigma, SigmaN)) <= NEAR;
    const isEnough = isNear || effort > budget || price >= highest || trial === MAX_TRIALS;
    if (isEnough) return steps.map(({ K }) => K);
  }
}
