import { Matrix, maxAbs } from '../../../linalg/index.ts';
import type { Transfer } from './problem.ts';

const STEP_OVERHEAD = 20;

/** A covariance, with its costate. */
export interface Phase {
  S: Matrix;
  P: Matrix;
}

export interface Flight {
  end: Phase;
  /** The integral of tr(K'RK)/2. */
  cost: number;
}

/**
 * The extremals of the transfer, where Ac = A + B R⁻¹B' P:
 *
 *     dS/dt = Ac S + S Ac' + noise,   dP/dt = P Ac' − Ac' P + P S⁻¹ noise.
 *
 * P S⁻¹ is the true multiplier, but it blows up where S gets thin, and P does not. Shooting spends
 * nearly all its time here, so the state is one flat array, [S, P, cost], and nothing is allocated.
 */
export class Extremals {
  /** The steps taken so far, each weighed by its multiplications. */
  work = 0;
  private readonly n: number;
  private readonly isNoisy: boolean;
  private readonly closed: Float64Array;
  private readonly factor: Float64Array;
  private readonly solved: Float64Array;
  private readonly rate: Float64Array;
  private readonly trial: Float64Array;
  private readonly next: Float64Array;

  constructor(private readonly transfer: Transfer) {
    const n = (this.n = transfer.A.rows);
    this.isNoisy = maxAbs(transfer.noise) > 0;
    [this.closed, this.factor, this.solved] = [0, 1, 2].map(() => new Float64Array(n * n));
    [this.rate, this.trial, this.next] = [0, 1, 2].map(() => new Float64Array(2 * n * n + 1));
  }

  /** Classical Runge–Kutta steps, with `visit` told of each end. Undefined if the path blows up. */
  fly(
    { S, P }: Phase,
    T: number,
    steps: number,
    visit?: (at: Phase, step: number) => void,
  ): Flight | undefined {
    const state = new Float64Array(this.rate.length);
    state.set(S.data);
    state.set(P.data, S.size);
    const cost = state.length - 1;
    this.work += steps * (this.n ** 3 + STEP_OVERHEAD);
    for (let step = 1; step <= steps; step++) {
      this.advance(state, T / steps);
      if (!Number.isFinite(state[cost] + state[0])) return undefined;
      visit?.(this.phaseOf(state), step);
    }
    return state.every(Number.isFinite)
      ? { end: this.phaseOf(state), cost: state[cost] }
      : undefined;
  }

  private phaseOf(state: Float64Array): Phase {
    const { n } = this;
    const part = (k: number): Matrix => new Matrix(n, n, state.slice(k * n * n, (k + 1) * n * n));
    return { S: part(0), P: part(1) };
  }

  private advance(state: Float64Array, h: number): void {
    const { rate, trial, next } = this;
    next.set(state);
    for (let stage = 0; stage < 4; stage++) {
      this.differentiate(stage === 0 ? state : trial);
      const share = stage === 0 || stage === 3 ? h / 6 : h / 3;
      const reach = stage === 2 ? h : h / 2;
      for (let at = 0; at < state.length; at++) {
        next[at] += share * rate[at];
        trial[at] = state[at] + reach * rate[at];
      }
    }
    state.set(next);
  }

  /** Leaves the derivative of the state in `rate`. */
  private differentiate(state: Float64Array): void {
    const { n, closed, rate, solved } = this;
    const [A, reach, noise] = [
      this.transfer.A.data,
      this.transfer.reach.data,
      this.transfer.noise.data,
    ];
    const P = n * n;
    let power = 0;
    for (let i = 0; i < n; i++) {
      for (let j = 0; j < n; j++) {
        let push = 0;
        for (let k = 0; k < n; k++) push += reach[i * n + k] * state[P + k * n + j];
        closed[i * n + j] = A[i * n + j] + push;
        power += push * state[P + i * n + j];
      }
    }
    rate[2 * P] = power / 2;
    if (this.isNoisy) this.divideNoise(state);
    for (let i = 0; i < n; i++) {
      for (let j = 0; j < n; j++) {
        let change = 0;
        for (let k = 0; k < n; k++) {
          change += state[P + i * n + k] * (closed[j * n + k] + solved[k * n + j]);
          change -= closed[k * n + i] * state[P + k * n + j];
        }
        rate[P + i * n + j] = change;
      }
      for (let j = 0; j <= i; j++) {
        let change = noise[i * n + j];
        for (let k = 0; k < n; k++) {
          change += closed[i * n + k] * state[k * n + j] + closed[j * n + k] * state[k * n + i];
        }
        rate[i * n + j] = rate[j * n + i] = change;
      }
    }
  }

  /** Leaves S⁻¹·noise in `solved`, by elimination, which needs no pivoting while S is definite. */
  private divideNoise(state: Float64Array): void {
    const { n, factor, solved } = this;
    const noise = this.transfer.noise.data;
    for (let at = 0; at < n * n; at++) {
      factor[at] = state[at];
      solved[at] = noise[at];
    }
    for (let k = 0; k < n; k++) {
      const inverse = 1 / factor[k * n + k];
      for (let j = k + 1; j < n; j++) factor[k * n + j] *= inverse;
      for (let j = 0; j < n; j++) solved[k * n + j] *= inverse;
      for (let i = 0; i < n; i++) {
        if (i === k) continue;
        const share = factor[i * n + k];
        for (let j = k + 1; j < n; j++) factor[i * n + j] -= share * factor[k * n + j];
        for (let j = 0; j < n; j++) solved[i * n + j] -= share * solved[k * n + j];
      }
    }
  }
}
