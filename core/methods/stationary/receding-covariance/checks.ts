import {
  type Matrix,
  beside,
  cholesky,
  congruence,
  largest,
  maxAbs,
  range,
  requireCholesky,
  solveCholesky,
  symmetricEigenvalues,
  zeros,
} from '../../../linalg/index.ts';
import { CHECK_LIMITS, type Check, defineCheck } from '../../declaration/index.ts';
import { integrate } from '../../optimisation/index.ts';
import { divergence, drift, stationarity, whitened } from '../shared/covariance.ts';
import type { DualMode } from './dual-mode.ts';
import { advance, heldStep } from './held.ts';
import { type Transfer, costateUnit } from './problem.ts';
import { splineThrough } from './spline.ts';

export const terminal = defineCheck(
  'terminal',
  CHECK_LIMITS.trajectory,
  'The relative error of the final covariance, under a spline through the returned gains.',
);
const hamiltonian = defineCheck(
  'hamiltonian',
  CHECK_LIMITS.trajectory,
  'The drift of the Hamiltonian under those gains, or its size if T is free, times T/cost.',
);
const stationary = defineCheck(
  'stationary',
  CHECK_LIMITS.typedResidual,
  "The relative residual of the holding loop's Lyapunov equation at SigmaN.",
);
export const arrives = defineCheck(
  'arrives',
  CHECK_LIMITS.arrival,
  'The divergence from SigmaN at the switch.',
);
const settles = defineCheck(
  'settles',
  CHECK_LIMITS.relapse,
  'The most by which that divergence rises after the switch.',
);

export const CHECKS = [terminal, hamiltonian, stationary, arrives, settles];

/** The times at which the Hamiltonian is compared. */
const LOOKS = 21;

interface Schedule {
  T: number;
  cost: number;
  K: readonly Matrix[];
  costate0: Matrix;
}

/**
 * Integrates the covariance and its costate under a spline through the returned gains, adaptively
 * and where SigmaN = I. The Hamiltonian ⟨P, Ac + noise·S⁻¹/2⟩ − tr(K'RK)/2 stays constant only along
 * an extremal, and is 0 if its time is the best one.
 */
export function planChecks(transfer: Transfer, plan: Schedule, isFree: boolean): Check[] {
  const { T, cost, costate0 } = plan;
  const L = requireCholesky(transfer.SigmaN);
  const { A, B, R, noise, whiten } = whitened(transfer, L);
  const n = A.rows;
  const gainAt = splineThrough(plan.K);
  const P0 = L.transposedTimes(costate0).timesTransposed(whiten);
  const unit = maxAbs(P0) || 1;

  // The state is [S, P/unit, t/T], and it runs in shares of T.
  function read(state: Matrix): Record<'S' | 'P' | 'K' | 'closed' | 'spread', Matrix> | null {
    const [S, P] = [state.block(0, 0, n, n), state.block(0, n, n, n)];
    const root = cholesky(S);
    if (!root) return null;
    const K = gainAt(state.get(0, 2 * n));
    return { S, P, K, closed: A.minus(B.times(K.times(L))), spread: solveCholesky(root, noise) };
  }
  const clock = zeros(n, 1).set(0, 0, 1 / T);
  function field(state: Matrix): Matrix | null {
    const parts = read(state);
    if (!parts) return null;
    const { S, P, closed, spread } = parts;
    const costate = P.times(closed.T.plus(spread)).minus(closed.transposedTimes(P));
    return beside([drift(closed, S, false).plus(noise), costate, clock]).times(T);
  }
  const start = beside([congruence(whiten, transfer.Sigma0), P0.times(1 / unit), zeros(n, 1)]);
  const times = Float64Array.from(range(LOOKS), (k) => k / (LOOKS - 1));
  const path = integrate(field, start, times, { tolerance: 1e-9, tick: () => undefined }).map(read);
  const end = path.at(LOOKS - 1);

  const H = path.map((at) =>
    at
      ? unit * at.P.inner(at.closed.plus(at.spread.T, 1 / 2)) - at.K.inner(R.times(at.K)) / 2
      : NaN,
  );
  const departure = largest(H.map((value) => Math.abs(value - (isFree ? 0 : H[0]))));
  // A transfer that the plant makes by itself costs nothing but rounding.
  const costSize = Math.max(cost, 1e-4 * costateUnit(transfer, transfer.Sigma0, T));
  const errors = end ? symmetricEigenvalues(end.S).map((ratio) => Math.abs(ratio - 1)) : [Infinity];
  return [
    terminal.judge(largest(errors)),
    hamiltonian.judge(end ? (departure * T) / costSize : Infinity),
  ];
}

/** Replays the loop's gains from Sigma0. */
export function loopChecks(transfer: Transfer, loop: DualMode): Check[] {
  const { time, K, holdGain } = loop;
  const switched = loop.horizon.length;
  let S = transfer.Sigma0;
  for (const k of range(switched)) S = advance(heldStep(transfer, K[k], time[k + 1] - time[k]), S);
  const arrival = divergence(S, transfer.SigmaN);

  let worst = arrival;
  if (K.length > switched) {
    const step = heldStep(transfer, holdGain, time[switched + 1] - time[switched]);
    for (let k = switched; k < K.length; k++) {
      S = advance(step, S);
      worst = Math.max(worst, divergence(S, transfer.SigmaN));
    }
  }
  return [
    stationary.judge(stationarity(transfer, holdGain, transfer.SigmaN)),
    arrives.judge(arrival),
    settles.judge(worst - arrival, arrival),
  ];
}
