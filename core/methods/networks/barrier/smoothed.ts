// cost + x'Rx + Σ smoothed price·|x| + μ (barrier - Σ log slack), whose minimisers are the central path.
import { type Matrix, hypot, scaleRows, zeros } from '../../../linalg/index.ts';
import { type LinearMap, accumulate } from '../../optimisation/index.ts';
import type { Interior } from './interior.ts';
import { newtonSteps } from './newton-system.ts';
import type { Curved, Objective } from './objective.ts';
import type { Charges } from './region.ts';

/** What is known at v, whatever μ is. */
export interface Iterate {
  v: Matrix;
  x: Matrix;
  cost: Curved;
  barrier?: Curved;
  Rx: Matrix;
  slacks: Matrix;
  /** The cost with x'Rx. */
  smooth: number;
  /** All that μ multiplies. */
  logs: number;
}

export interface Linearisation {
  gradient: Matrix;
  /** The derivative of the gradient in μ. */
  drift: Matrix;
  stepFor: LinearMap;
}

export class Smoothed {
  /**
   * The plant's barrier has a curved edge, along which Newton's method crawls once it is near. So
   * it is given the weight to stand up to all the straight ones together.
   */
  private readonly weight: number;

  constructor(
    private readonly objective: Objective,
    private readonly charges: Charges,
    private readonly interior: Interior,
  ) {
    this.weight = Math.max(1, interior.free.length / 2);
  }

  at(v: Matrix): Iterate | null {
    const { lower, upper, H, h } = this.interior;
    const x = v.block(0, 0, lower.length, 1);
    const slacks = h.minus(H.times(x));
    let logs = 0;
    for (const slack of slacks.data) logs -= Math.log(slack);
    x.data.forEach((value, k) => {
      if (lower[k] > -Infinity) logs -= Math.log(value - lower[k]);
      if (upper[k] < Infinity) logs -= Math.log(upper[k] - value);
    });
    const found = Number.isFinite(logs + v.inner(v)) ? this.objective(v) : null;
    if (!found) return null;
    const Rx = this.charges.R.times(x);
    const { cost, barrier } = found;
    logs += this.weight * (barrier?.value ?? 0);
    return { v, x, cost, barrier, Rx, slacks, smooth: cost.value + x.inner(Rx), logs };
  }

  /** The value as μ tends to zero. */
  total({ x, smooth }: Iterate): number {
    return this.charges.prices.reduce((sum, price, k) => sum + price * Math.abs(x.data[k]), smooth);
  }

  /** a|x| becomes r - μ log(μ + r) with r = √(μ² + a²x²): the barrier of a|x| ≤ t, least over t. */
  value({ x, smooth, logs }: Iterate, mu: number): number {
    return this.charges.prices.reduce(
      (sum, price, k) => {
        if (price === 0) return sum;
        const r = hypot(mu, price * x.data[k]);
        return sum + r - mu * Math.log(mu + r);
      },
      smooth + mu * logs,
    );
  }

  linearise({ v, x, cost, barrier, Rx, slacks }: Iterate, mu: number): Linearisation {
    const { lower, upper, H, free, E } = this.interior;
    const { R, prices } = this.charges;
    const [m, size] = [x.size, v.size];
    const gradient = cost.derivatives().gradient.copy();
    const hessian = cost.derivatives().hessian.copy();
    const drift = barrier?.derivatives().gradient.times(this.weight) ?? zeros(size, 1);
    if (barrier) accumulate(hessian, barrier.derivatives().hessian, mu * this.weight);

    const J = scaleRows(
      H,
      slacks.data.map((slack) => 1 / slack),
    );
    const [push, stiffness] = [J.sum('column'), J.transposedTimes(J).data];
    for (let k = 0; k < m; k++) {
      for (let l = 0; l < m; l++) {
        hessian.data[k * size + l] += 2 * R.data[k * m + l] + mu * stiffness[k * m + l];
      }
      const [up, down] = [1 / (x.data[k] - lower[k]), 1 / (upper[k] - x.data[k])];
      drift.data[k] += push[k] + down - up;
      gradient.data[k] += 2 * Rx.data[k] + mu * drift.data[k];

      const r = hypot(mu, prices[k] * x.data[k]);
      const bend = prices[k] ** 2 / (mu + r);
      gradient.data[k] += bend * x.data[k];
      drift.data[k] -= (bend * x.data[k]) / r;
      hessian.data[k * size + k] += mu * (up * up + down * down + bend / r);
    }
    for (let k = m; k < size; k++) gradient.data[k] += mu * drift.data[k];
    return { gradient, drift, stepFor: newtonSteps(hessian, m, free, E) };
  }
}
