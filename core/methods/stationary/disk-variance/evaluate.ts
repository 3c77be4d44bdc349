import { stationaryCovariance } from '../../../control/index.ts';
import {
  type ComplexVector,
  type Matrix,
  congruence,
  diagonalOf,
  eigenvalues,
  generalisedSymmetricEigenvalues,
  largest,
} from '../../../linalg/index.ts';
import { type Check, atMost, below } from '../../declaration/index.ts';
import { farthest } from '../shared/disk.ts';
import { TOLERANCE, requireStable } from '../shared/judge.ts';
import type { Certified, Goals } from '../shared/search/goals.ts';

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
  { A, B, noise, R, disk, limits }: Goals,
  { K, SigmaBound }: Certified,
): DiskResult & { checks: Check[] } {
  const closedLoop = A.minus(B.times(K));
  const poles = eigenvalues(closedLoop);
  const growth = requireStable(poles, disk);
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
