import { stationaryCovariance } from '../../../control/index.ts';
import {
  type ComplexVector,
  type Matrix,
  congruence,
  diagonalOf,
  eigenvalues,
  generalisedSymmetricEigenvalues,
  largest,
  moduli,
} from '../../../linalg/index.ts';
import { type Check, atMost, below, stalled } from '../../declaration/index.ts';
import { farthest, rateOf } from '../shared/disk.ts';
import type { Certified, DiskProblem } from './problem.ts';

const TOLERANCE = 1e-5;

export interface DiskResult extends Certified {
  poles: ComplexVector;
  Sigma: Matrix;
  variance: Float64Array;
  cost: number;
  effort: number;
  exact?: boolean;
}

/** The results and the checks, from K alone. */
export function evaluate(
  { A, B, noise, R, disk, limits }: DiskProblem,
  { K, SigmaBound }: Certified,
): DiskResult & { checks: Check[] } {
  const closedLoop = A.minus(B.times(K));
  const poles = eigenvalues(closedLoop);
  const growth = disk.discrete ? largest(moduli(poles)) - 1 : largest(poles.re) / rateOf(disk);
  if (!(growth < 0)) {
    throw stalled(
      'The gain that was found is not strictly stable. Keep the disk off the stability boundary.',
    );
  }
  const Sigma = stationaryCovariance(closedLoop, noise, disk.discrete);
  const variance = diagonalOf(Sigma);
  const price = congruence(K.T, R);
  const checks = [
    atMost('disk', farthest(poles, disk), 1 + TOLERANCE),
    below('stable', growth, -1e-9),
    atMost('variance', largest(variance.map((value, i) => value / limits.data[i])), 1 + TOLERANCE),
    atMost('bound', largest(generalisedSymmetricEigenvalues(Sigma, SigmaBound)), 1 + TOLERANCE),
  ];
  const [cost, effort] = [price.inner(SigmaBound), price.inner(Sigma)];
  return { K, poles, Sigma, variance, SigmaBound, cost, effort, checks };
}
