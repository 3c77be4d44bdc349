import {
  type Matrix,
  complex,
  diagonalOf,
  largest,
  range,
  tabulate,
} from '../../../linalg/index.ts';
import { brief, infeasible } from '../../declaration/index.ts';
import type { RowSparseProblem } from '../row-sparse/index.ts';
import { statisticsOf } from './checks.ts';
import type { Model } from './model.ts';
import { type RealForm, realFormOf } from './real-form.ts';
import { startingGain } from './start.ts';

export interface Setup extends Pick<RealForm, 'restoreGain'> {
  problem: RowSparseProblem;
  start: Matrix;
  /** What the error of each entry is measured in: the product of its two standard deviations. */
  units: Matrix;
}

/** Variances span many decades, and an error measured against them all would hide the small ones. */
function unitsOf({ observed }: Model, startingVariances: Float64Array): Matrix {
  const variances = diagonalOf(observed.re).map((variance, j) =>
    Number.isNaN(variance) ? Math.abs(startingVariances[j]) : variance,
  );
  const floor = 1e-14 * (largest(variances) || 1);
  return tabulate(
    variances.length,
    variances.length,
    (j, k) => Math.sqrt(variances[j] * variances[k]) + floor,
  );
}

function requirePossibleCorrelations({ observed }: Model): void {
  const sizes = complex.abs(observed);
  const correlations = sizes.map(
    (size, j, k) => size / Math.sqrt(sizes.get(j, j) * sizes.get(k, k)),
  );
  const at = correlations.data.findIndex((correlation) => correlation > 1 + 1e-5);
  if (at < 0) return;
  const outputs = `outputs ${Math.floor(at / sizes.rows) + 1} and ${(at % sizes.rows) + 1}`;
  const found = `${outputs} a correlation of ${brief(correlations.data[at], 4)}`;
  throw infeasible(
    `No covariance has the observed entries: they give ${found}, above 1.`,
    'observed',
  );
}

export function setUp(model: Model): Setup {
  requirePossibleCorrelations(model);
  const { plant, width, C, equationsFor, restoreGain } = realFormOf(model);
  // A complex output is two real ones, each with its variance.
  const variances = range(C.rows).map((j) => diagonalOf(model.observed.re)[Math.floor(j / width)]);
  const start = startingGain(plant, C, variances);
  const units = unitsOf(
    model,
    diagonalOf(statisticsOf(model, restoreGain(start)).outputCovariance.re),
  );
  const equations = range(units.rows).flatMap((k) =>
    range(k + 1).flatMap((j) =>
      Number.isNaN(model.observed.re.get(j, k)) ? [] : equationsFor(j, k, units.get(j, k)),
    ),
  );
  return { problem: { plant, width, observations: { C, equations } }, start, units, restoreGain };
}
