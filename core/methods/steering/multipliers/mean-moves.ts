import {
  type Matrix,
  column,
  reciprocals,
  scaleColumns,
  scaleRows,
  solveLowerTransposed,
  truncatedSvd,
  zeros,
} from '../../../linalg/index.ts';
import { marginOn } from '../shared/mean-model.ts';
import type { Row } from '../shared/problem.ts';
import type { Setting } from '../shared/setting.ts';
import { influences } from './influence.ts';

/**
 * What the mean can do for the rows. A departure η from the plan that keeps its aim costs ‖η‖², and
 * takes J η from the margins. An unstable plant makes J very ill conditioned, so the unknown is ξ,
 * along J's singular vectors: the margins are planned − U ξ, at the cost Σ price_j ξ_j².
 */
export class MeanMoves {
  readonly planned: Matrix;
  readonly U: Matrix;
  readonly prices: Float64Array;
  private readonly J: Matrix;
  private readonly toEta: Matrix;

  /** The rows come latest first, each with its unit. */
  constructor(
    private readonly setting: Setting,
    rows: readonly Row[],
    units: Float64Array,
  ) {
    const { problem, plan } = setting;
    const { N, n, m, B } = problem;
    const free = zeros(rows.length, N * m);
    for (const { step, push } of influences(B, plan.steps, rows, zeros(0, n))) {
      free.setBlock(0, step * m, push);
    }
    const onAim = (M: Matrix): Matrix => M.minus(M.times(plan.barred).timesTransposed(plan.barred));
    // Twice, since the first pass leaves rounding along the barred directions.
    this.J = onAim(onAim(free));
    const { U, values, V } = truncatedSvd(scaleRows(this.J, reciprocals(units)));
    this.planned = column(rows.map((row) => marginOn(plan, row)));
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

  /** The least ‖η‖² − λ'margins. */
  leastPricedCost(lambda: Matrix): number {
    const pull = this.J.transposedTimes(lambda);
    return -lambda.inner(this.planned) - pull.inner(pull) / 4;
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
