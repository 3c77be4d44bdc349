import { LIMITS } from '../../../limits.ts';
import {
  type Matrix,
  congruence,
  identity,
  requireCholesky,
  solveLower,
  solvePositiveDefinite,
  spectralNorm,
  spectralRadius,
  frobeniusNorm,
  balance,
} from '../../../linalg/index.ts';
import {
  type ValuesOf,
  brief,
  common,
  infeasible,
  invalid,
  number,
  symmetric,
} from '../../declaration/index.ts';
import { signalFields } from '../../plant/index.ts';
import { TYPED, assignResidual } from '../shared/holding.ts';
import { type PricedPlant, divergence, pricedPlant } from '../shared/covariance.ts';
import { withIndependentInputs } from '../shared/redundancy.ts';

const seconds = (help: string): ReturnType<typeof number> => number(help, { above: 0 });

export const fields = {
  A: common.A,
  B: common.B,
  G: common.G,
  W: common.W,
  dt: number('Only continuous time is supported.')
    .rule('0', (dt) =>
      dt === 0 ? undefined : `it is ${brief(dt)}: this method works in continuous time`,
    )
    .default(0),
  Sigma0: symmetric('n', 'definite', 'The covariance at the start.'),
  SigmaN: symmetric('n', 'definite', 'The covariance to reach.'),
  R: common.R,
  T: seconds('The time of the transfer, in seconds.').optional('the cheapest time up to maxT'),
  maxT: seconds('The limit on a free T.').optional(
    '10 over the spectral radius of A, or 10 if that is 0',
  ),
  updateTime: seconds('The time between replans. SigmaN must then be assignable.').optional(
    'a plan only',
  ),
  duration: seconds('How long the loop is simulated.').optional('2 T'),
  ...signalFields,
};

export type RecedingInput = ValuesOf<typeof fields>;

export interface Transfer extends PricedPlant {
  Sigma0: Matrix;
  SigmaN: Matrix;
  /** K = toGain·P, and A − BK = A + reach·P: these are −R⁻¹B' and B R⁻¹B'. */
  toGain: Matrix;
  reach: Matrix;
  /** The spectral radius of A. */
  rate: number;
}

export function toTransfer(input: RecedingInput): Transfer {
  const plant = pricedPlant(input);
  const { A, B, R } = plant;
  const toGain = solvePositiveDefinite(R, B.T).times(-1);
  const reach = B.times(toGain).times(-1).symmetrised();
  // Rounding splits a repeated eigenvalue 0 by about the square root of its precision.
  const radius = spectralRadius(A);
  const rate = radius > 1e-7 * frobeniusNorm(balance(A).matrix) ? radius : 0;
  return { ...plant, Sigma0: input.Sigma0, SigmaN: input.SigmaN, toGain, reach, rate };
}

/** The size of a costate that changes the covariance S by about its own size within the time T. */
export function costateUnit({ reach }: Transfer, S: Matrix, T: number): number {
  const whiten = solveLower(requireCholesky(S), identity(S.rows));
  return 1 / (T * spectralNorm(congruence(whiten, reach)) * spectralNorm(S));
}

export function requireSolvable(
  transfer: Transfer,
  { T, updateTime, duration }: RecedingInput,
): void {
  const { A, Sigma0, SigmaN } = transfer;
  if (A.rows > LIMITS.shootingStates) {
    const found = `A has ${A.rows} states, and shooting takes at most ${LIMITS.shootingStates}`;
    throw invalid('A', `The problem is too large: ${found}. steerCovariance takes larger plants.`);
  }
  if (T === undefined && divergence(Sigma0, SigmaN) <= 1e-12) {
    const advice = 'Give T, or use assignCovariance to hold it.';
    throw invalid('SigmaN', `Sigma0 equals SigmaN, so a free T would be 0. ${advice}`);
  }
  if (updateTime === undefined) return;
  requireFewSamples('duration', duration ?? 0, updateTime, LIMITS.horizon);
  const residual = assignResidual(withIndependentInputs(transfer).plant, SigmaN);
  if (residual <= TYPED) return;
  const found = `its residual is ${brief(residual, 3)}, above ${TYPED}`;
  const advice = 'assignCovariance finds the nearest covariance that can be held.';
  throw infeasible(`No constant gain can hold SigmaN: ${found}. ${advice}`, 'SigmaN');
}

export function requireFewSamples(
  name: string,
  span: number,
  updateTime: number,
  most: number,
): void {
  if (span / updateTime <= most) return;
  const found = `${name} is ${brief(span)}, which takes more than ${most} samples`;
  throw invalid('updateTime', `updateTime must be at least ${brief(span / most)}: ${found}.`);
}
