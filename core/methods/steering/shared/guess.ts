import {
  type Matrix,
  congruence,
  diagonal,
  generalisedSymmetricEigenvalues,
  inverse,
  largest,
} from '../../../linalg/index.ts';
import type { Setting } from './mean-model.ts';
import { regulator } from './riccati.ts';

/** A guess may overshoot the target by this factor. */
const NEAR = 2;
const MAX_TRIALS = 8;

/**
 * Gains whose covariances are of the right size, to set the units of a program: the regulator
 * with the least terminal weight, in steps of 30, that comes near the target.
 */
export function guessGains({ problem, units }: Setting): Matrix[] {
  const { noise, Sigma0, SigmaN } = problem;
  const spread = SigmaN ?? diagonal(units.state.map((unit) => unit * unit));
  let weight = inverse(spread).times(units.cost / 100);
  for (let trial = 1; ; trial++) {
    const steps = regulator(problem, weight);
    let Sigma = Sigma0;
    steps.forEach(({ closedLoop }, k) => (Sigma = congruence(closedLoop, Sigma).plus(noise[k])));
    const isNear = !SigmaN || largest(generalisedSymmetricEigenvalues(Sigma, SigmaN)) <= NEAR;
    if (isNear || trial === MAX_TRIALS) return steps.map(({ K }) => K);
    weight = weight.times(30);
  }
}
