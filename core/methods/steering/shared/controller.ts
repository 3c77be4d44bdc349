import { type Matrix, zeros } from '../../../linalg/index.ts';
import type { Policy, System } from './problem.ts';

/** The feedforward v, with the feedback of one policy; open loop has none. */
export interface SteeringController {
  v: Matrix[];
  /** u_k = v_k − K_k (x_k − mu_k) + d_k, with d_k ~ N(0, dither_k). */
  K?: Matrix[];
  dither?: Matrix[];
  /** u_k = v_k − Σ H_kj signal_j, on the signals of the policy. */
  historyGain?: Matrix;
}

/** A controller, and how its search ended. */
export interface Design {
  controller: SteeringController;
  iterations: number;
  /** No controller of this policy that meets the constraints has a lower objective. */
  lowerBound?: number;
  /** Why the search ended early. */
  stalled?: string;
}

/** What one frame of a drag leaves for the next. */
export interface SteeringMemo {
  /** From the cone programs: each row's sigma, in the user's units. */
  sigma?: number[];
  /** From the prices: the rows that bind, or nearly do. */
  needed?: number[];
}

/**
 * The same feedback as a gain on the past deviations x_j − mu_j. The auxiliary signals are
 * y_j = A y_{j−1} + s_j, and the disturbances s_j = x_j − A x_{j−1} − B u_{j−1}.
 */
export function gainOnStates({ N, n, m, A, B }: System, policy: Policy, gain: Matrix): Matrix {
  if (policy === 'history') return gain;
  const H = zeros(N * m, N * n);
  for (let k = 0; k < N; k++) {
    let row = zeros(m, N * n);
    let carried = zeros(m, n);
    for (let j = k; j >= 0; j--) {
      const own = gain.block(k * m, j * n, m, n);
      const onDisturbance = policy === 'auxiliary' ? own.plus(carried) : own;
      row.setBlock(
        0,
        j * n,
        row
          .block(0, j * n, m, n)
          .plus(onDisturbance)
          .minus(carried),
      );
      if (j === 0) break;
      carried = onDisturbance.times(A[j - 1]);
      row = row.plus(onDisturbance.times(B[j - 1]).times(H.block((j - 1) * m, 0, m, N * n)));
    }
    H.setBlock(k * m, 0, row);
  }
  return H;
}
