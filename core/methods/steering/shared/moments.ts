import {
  type Matrix,
  blockDiagonal,
  congruence,
  deviationAlong,
  semidefiniteFactor,
  sum,
  zeros,
} from '../../../linalg/index.ts';
import type { SteeringController } from './controller.ts';
import { type Policy, type Row, type System, mapSteps } from './problem.ts';

export interface Covariances {
  /** Steps 0 to N. */
  Sigma: Matrix[];
  /** Steps 0 to N − 1. */
  inputCovariance: Matrix[];
}

/** mu_{k+1} = A mu_k + B v_k */
export function propagateMean({ A, B, mu0 }: System, v: readonly Matrix[]): Matrix[] {
  const mu = [mu0];
  v.forEach((input, k) => mu.push(A[k].times(mu[k]).plus(B[k].times(input))));
  return mu;
}

/** Sigma_{k+1} = (A − BK) Sigma_k (A − BK)' + B dither B' + noise */
export function propagateCovariance(
  { A, B, noise, Sigma0 }: Pick<System, 'A' | 'B' | 'noise' | 'Sigma0'>,
  K: readonly Matrix[],
  dither?: readonly Matrix[],
): Covariances {
  const Sigma = [Sigma0];
  const inputCovariance = K.map((gain, k) => {
    const next = congruence(A[k].minus(B[k].times(gain)), Sigma[k]).plus(noise[k]);
    const feedback = congruence(gain, Sigma[k]);
    Sigma.push(dither ? next.plus(congruence(B[k], dither[k])) : next);
    return dither ? feedback.plus(dither[k]) : feedback;
  });
  return { Sigma, inputCovariance };
}

/** Σ tr(weight_k covariance_k), over the steps that have a weight. */
export function weightedSum(weights: readonly Matrix[], covariances: readonly Matrix[]): number {
  return sum(weights.map((weight, k) => weight.inner(covariances[k])));
}

/** A row's sigma. */
export function deviationOf({ on, step, normal }: Row, covariances: Covariances): number {
  const byStep = on === 'state' ? covariances.Sigma : covariances.inputCovariance;
  return deviationAlong(normal, byStep[step]);
}

/** Factors of Sigma0 and of each step's noise. Their columns are the independent unit noises. */
export function noiseFactors({ Sigma0, noise }: System): Matrix[] {
  return mapSteps([[Sigma0, ...noise]], (S) => semidefiniteFactor(S));
}

/** The covariances under a gain on past signals, from the loop's response to each unit noise. */
function propagateHistory(system: System, policy: Policy, H: Matrix): Covariances {
  const { N, n, m, A, B, Sigma0 } = system;
  const kicks = blockDiagonal(noiseFactors(system));
  const kick = (k: number): Matrix => kicks.block(k * n, 0, n, kicks.columns);
  const signals = zeros(N * n, kicks.columns);
  const Sigma = [Sigma0];
  const inputCovariance: Matrix[] = [];
  let x = kick(0);
  let uncontrolled = x;
  for (let k = 0; k < N; k++) {
    const signal = policy === 'history' ? x : policy === 'auxiliary' ? uncontrolled : kick(k);
    signals.setBlock(k * n, 0, signal);
    const u = H.block(k * m, 0, m, N * n).times(signals);
    x = A[k]
      .times(x)
      .minus(B[k].times(u))
      .plus(kick(k + 1));
    if (policy === 'auxiliary') uncontrolled = A[k].times(uncontrolled).plus(kick(k + 1));
    inputCovariance.push(u.times(u.T).symmetrised());
    Sigma.push(x.times(x.T).symmetrised());
  }
  return { Sigma, inputCovariance };
}

export function covariancesUnder(
  system: System,
  policy: Policy,
  { v, K, dither, historyGain }: SteeringController,
): Covariances {
  if (historyGain) return propagateHistory(system, policy, historyGain);
  return propagateCovariance(system, K ?? v.map(() => zeros(system.m, system.n)), dither);
}
