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
import { CHECK_LIMITS, type Check, defineCheck } from '../../declaration/index.ts';
import { DECAY, DISK, OPTIMALITY, poleChecks } from '../shared/checks.ts';
import { requireStable } from '../shared/judge.ts';
import { varianceCheck } from '../shared/limits.ts';
import type { Certified } from '../shared/search/goals.ts';
import type { DiskGoals } from './problem.ts';

const STABLE = defineCheck(
  'stable',
  CHECK_LIMITS.clearlyNegative,
  'How far the worst pole lies beyond the stability boundary.',
);
const VARIANCE = defineCheck(
  'variance',
  CHECK_LIMITS.varianceRatio,
  'The largest ratio of a variance to its limit.',
);
const BOUND = defineCheck(
  'bound',
  CHECK_LIMITS.varianceRatio,
  'The largest ratio of Sigma to SigmaBound, in any direction.',
);

export const CHECKS = [DISK, DECAY, STABLE, VARIANCE, BOUND, OPTIMALITY];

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
  { A, B, noise, R, disk, limits, states }: DiskGoals,
  { K, SigmaBound }: Certified,
): DiskResult & { checks: Check[] } {
  const closedLoop = A.minus(B.times(K));
  const poles = eigenvalues(closedLoop);
  const growth = requireStable(poles, disk);
  const Sigma = stationaryCovariance(closedLoop, noise, disk.discrete);
  const variance = diagonalOf(Sigma);
  const price = congruence(K.T, R);
  const checks = [
    ...poleChecks([poles], disk),
    STABLE.judge(growth),
    varianceCheck(VARIANCE, variance, { limits, states }),
    BOUND.judge(largest(generalisedSymmetricEigenvalues(Sigma, SigmaBound))),
  ];
  const [cost, effort] = [price.inner(SigmaBound), price.inner(Sigma)];
  return { K, poles, Sigma, variance, SigmaBound, cost, effort, checks };
}
