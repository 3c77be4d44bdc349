import {
  type Matrix,
  reciprocals,
  scaleColumns,
  scaleRows,
  solveLowerTransposed,
  truncatedSvd,
} from '../../../linalg/index.ts';
import type { Setting } from '../shared/setting.ts';
import type { Dual } from './dual.ts';

/**
 * Coordinates for the mean's departure from its plan. An unstable plant makes J very ill conditioned,
 * so the unknown is ξ, along J's singular vectors: the margins are planned − U ξ, at the cost
 * Σ price_j ξ_j².
 */
export class MeanMoves {
  readonly planned: Matrix;
  readonly U: Matrix;
  readonly prices: Float64Array;
  private readonly toEta: Matrix;

  /** `units` are those of the rows. */
  constructor(
    private readonly setting: Setting,
    { J, planned }: Dual,
    units: Float64Array,
  ) {
    const { U, values, V } = truncatedSvd(scaleRows(J, reciprocals(units)));
    this.planned = planned;
    this.U = scaleRows(U, units);
    this.prices = values.map((value) => value ** -2);
    this.toEta = scaleColumns(V, reciprocals(values));
  }

  margins(xi: Matrix): Float64Array {
    return this.planned.minus(this.U.times(xi)).data;
  }

  cost(xi: Matrix): number {
    return xi.inner(scaleRows(xi, this.prices));
  }

  /** The feedforward inputs v. */
  inputs(xi: Matrix): Matrix[] {
    const { problem, plan } = this.setting;
    const { m, A, B } = problem;
    const eta = this.toEta.times(xi);
    let mu = problem.mu0;
    return plan.steps.map(({ K, priceFactor }, k) => {
      const added = solveLowerTransposed(priceFactor, eta.block(k * m, 0, m, 1));
      const v = plan.v[k].plus(added).minus(K.times(mu.minus(plan.mu[k])));
      mu = A[k].times(mu).plus(B[k].times(v));
      return v;
    });
  }
}
