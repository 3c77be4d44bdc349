import { ComplexLyapunov, Lyapunov } from '../../../control/index.ts';
import {
  type ComplexMatrix,
  type ComplexVector,
  type Matrix,
  complex,
  largest,
  maxAbs,
} from '../../../linalg/index.ts';
import { CHECK_LIMITS, type Check, defineCheck } from '../../declaration/index.ts';
import { stable } from '../h2/index.ts';
import { dualityGap, polishedGap } from '../row-sparse/index.ts';
import type { Model } from './model.ts';

export const observedEntries = defineCheck(
  'observed entries',
  CHECK_LIMITS.conicExcess,
  'The largest error in a known entry, over its two standard deviations.',
);

export const checks = [stable, observedEntries, dualityGap, polishedGap];

export interface Statistics {
  poles: ComplexVector;
  /** Not below 0 if the loop is stable only to rounding. The rest is then NaN. */
  abscissa: number;
  Sigma: ComplexMatrix;
  outputCovariance: ComplexMatrix;
  cost: number;
}

/** The steady statistics of the model under u = -K x, in the coordinates that it was given in. */
export function statisticsOf({ A, B, C, Q, R, V }: Model, K: ComplexMatrix): Statistics {
  const F = complex.minus(A, complex.times(B, K));
  const loop = maxAbs(F.im) + maxAbs(V.im) === 0 ? new Lyapunov(F.re) : new ComplexLyapunov(F);
  let Sigma = complex.times(V, NaN);
  if (loop.isStable)
    Sigma = loop instanceof Lyapunov ? complex.fromReal(loop.solve(V.re)) : loop.solve(V);
  const weight = complex.plus(Q, complex.congruence(complex.adjoint(K), R));
  return {
    poles: loop.poles,
    abscissa: loop.isStable ? loop.abscissa : Math.max(loop.abscissa, 0),
    Sigma,
    outputCovariance: complex.congruence(C, Sigma),
    cost: complex.inner(weight, Sigma),
  };
}

/** The largest error in a known entry, each in its unit. */
export function mismatchOf(
  { observed }: Model,
  { outputCovariance }: Statistics,
  units: Matrix,
): number {
  const errors = complex.abs(complex.minus(outputCovariance, observed));
  const scaled = errors.data.map((error, k) =>
    Number.isNaN(observed.re.data[k]) ? 0 : error / units.data[k],
  );
  return largest(scaled);
}

export function checkCompletion(model: Model, statistics: Statistics, units: Matrix): Check[] {
  const mismatch = mismatchOf(model, statistics, units);
  return [stable.judge(statistics.abscissa), observedEntries.judge(mismatch)];
}
