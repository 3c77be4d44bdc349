import { type Matrix, column, gram, sum, zeros } from '../../../linalg/index.ts';
import { marginOn } from '../shared/mean-model.ts';
import { deviationOf, propagateCovariance, weightedSum } from '../shared/moments.ts';
import type { Row } from '../shared/problem.ts';
import { type RiccatiStep, leastCost, regulator } from '../shared/riccati.ts';
import type { Setting } from '../shared/setting.ts';
import { influences } from './influence.ts';

export interface Prices {
  /** Λ = V V' is the price of Sigma_N ⪯ SigmaN. Without a target, V has no columns. */
  V: Matrix;
  /** The price of each row. */
  lambda: Float64Array;
  /** Each row's tangent. */
  r: Float64Array;
}

/** The best feedback at some prices. Costs are those above the mean's plan. */
export interface Regulated {
  steps: RiccatiStep[];
  Sigma: Matrix[];
  /** s = z·sigma, of each row. */
  spread: Float64Array;
  feedbackCost: number;
  /** No controller that meets the rows and the target costs less. */
  lowerBound: number;
}

/**
 * Lower bounds on the cost from any prices, for a target that is a bound. The regulator with the
 * weight λ/2r on each s² also minimises the cost with the price λ s/r on the tangent plane of s, in
 * the responses to the noise. As s is convex in those, and not negative, that price or any higher
 * one gives a bound. It is sharp where r = s, and needs no more than two sweeps of the horizon.
 */
export class Dual {
  /** A departure η from the plan that keeps its aim costs ‖η‖², and leaves the margins planned − J η. */
  readonly J: Matrix;
  readonly planned: Matrix;
  readonly target: Matrix;
  /** z² a a', of each row. */
  private readonly squares: Matrix[];

  /** The rows come latest first. */
  constructor(
    private readonly setting: Setting,
    private readonly rows: readonly Row[],
  ) {
    const { problem, plan } = setting;
    const { N, n, m, B, SigmaN } = problem;
    const free = zeros(rows.length, N * m);
    for (const { step, push } of influences(B, plan.steps, rows, zeros(0, n))) {
      free.setBlock(0, step * m, push);
    }
    const onAim = (M: Matrix): Matrix => M.minus(M.times(plan.barred).timesTransposed(plan.barred));
    // Twice, since the first pass leaves rounding along the barred directions.
    this.J = onAim(onAim(free));
    this.planned = column(rows.map((row) => marginOn(plan, row)));
    this.target = SigmaN ?? zeros(n);
    this.squares = rows.map(({ normal, z }) => gram(normal.times(z)));
  }

  at({ V, lambda, r }: Prices): Regulated {
    const { problem } = this.setting;
    const { N, A, B, Q, R } = problem;
    const Lambda = gram(V);
    const weights = { state: [...Q, Lambda], input: [...R] };
    this.rows.forEach(({ on, step }, i) => {
      weights[on][step] = weights[on][step].plus(this.squares[i], lambda[i] / (2 * r[i]));
    });
    const steps = regulator({ A, B, Q: weights.state, R: weights.input }, weights.state[N]);
    const gains = steps.map(({ K }) => K);
    const covariances = propagateCovariance(problem, gains);
    const { Sigma, inputCovariance } = covariances;
    const spread = Float64Array.from(this.rows, (row) => row.z * deviationOf(row, covariances));
    const feedbackCost = weightedSum(Q, Sigma) + weightedSum(R, inputCovariance);

    const onSpreads = sum(lambda.map((price, i) => (price * spread[i] ** 2) / (2 * r[i])));
    // The two are equal, until rounding spoils one of them.
    const priced = Math.min(
      feedbackCost + Lambda.inner(Sigma[N]) + onSpreads,
      leastCost(problem, steps),
    );
    const safePrices = column(lambda.map((price, i) => price * Math.max(1, spread[i] / r[i])));
    const lowerBound =
      priced + onSpreads - Lambda.inner(this.target) + this.leastOfMean(safePrices);
    return { steps, Sigma, spread, feedbackCost, lowerBound };
  }

  /** The least ‖η‖² − λ'margins. */
  private leastOfMean(lambda: Matrix): number {
    const pull = this.J.transposedTimes(lambda);
    return -lambda.inner(this.planned) - pull.inner(pull) / 4;
  }
}
