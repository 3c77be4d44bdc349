// The covariance of the states that no input reaches moves by itself, whatever the gains are.
import { c2d, controllableStaircase, describePole, fixedPoles } from '../../../control/index.ts';
import {
  type Matrix,
  congruence,
  identity,
  isFinite,
  requireCholesky,
  shifted,
  spectralNorm,
  zeros,
} from '../../../linalg/index.ts';
import { infeasible } from '../../declaration/index.ts';
import type { Plant } from '../../plant/index.ts';
import { drift, whitened } from '../shared/covariance.ts';
import { terminal } from './checks.ts';
import { advance } from './held.ts';
import type { Horizon } from './plan.ts';
import type { Transfer } from './problem.ts';

const MOST_STRIDES = 2000;

/** Refuses a transfer if that covariance misses its target at T, or at every time up to a free T. */
export function requireReachable(transfer: Transfer, horizon: Horizon): void {
  const staircase = controllableStaircase(transfer.A, transfer.B);
  const { order, inverse } = staircase;
  const count = inverse.rows - order;
  if (count === 0) return;
  const rows = inverse.block(order, 0, count, inverse.columns);
  const A = staircase.A.block(order, order, count, count);
  const part = { ...transfer, A, B: zeros(count, 1), noise: congruence(rows, transfer.noise) };
  const plant = whitened(part, requireCholesky(congruence(rows, transfer.SigmaN)));
  const start = congruence(plant.whiten.times(rows), transfer.Sigma0);
  if (!missesIdentity(plant, start, horizon)) return;
  const poles = fixedPoles(staircase);
  const reason = `no input reaches the pole at ${describePole(poles.re[0], poles.im[0])}`;
  throw infeasible(
    `A and B are not controllable: ${reason}, and the covariance of that motion misses SigmaN.`,
    'B',
  );
}

/**
 * The miss d = |S − I| changes no faster than 2 |A| d + |A + A' + noise|. So each stride is too
 * short for it to fall by half.
 */
function missesIdentity({ A, B, noise }: Plant, start: Matrix, { T, isFree }: Horizon): boolean {
  const missOf = (S: Matrix): number => (isFinite(S) ? spectralNorm(shifted(S, -1)) : Infinity);
  if (!isFree) return !terminal.judge(missOf(advance(c2d(A, B, T, noise), start))).passed;
  const rate = 2 * spectralNorm(A);
  const push = spectralNorm(drift(A, identity(A.rows), false).plus(noise));
  let [S, time] = [start, 0];
  for (let strides = 0; strides < MOST_STRIDES; strides++) {
    const miss = missOf(S);
    if (terminal.judge(miss).passed) return false;
    const stride = 1 / (2 * (rate + push / miss));
    time += stride;
    if (time >= T) return true;
    S = advance(c2d(A, B, stride, noise), S);
  }
  return false;
}
