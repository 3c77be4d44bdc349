import {
  type Matrix,
  column,
  congruence,
  gram,
  identity,
  largest,
  requireCholesky,
  solveLower,
  sum,
  symmetricEigenvalues,
  zeros,
} from '../../../linalg/index.ts';
import { unitAlong } from '../../units/index.ts';
import {
  type Covariances,
  deviationOf,
  propagateCovariance,
  weightedSum,
} from '../shared/moments.ts';
import type { Row } from '../shared/problem.ts';
import { type RiccatiStep, leastCost, regulator } from '../shared/riccati.ts';
import type { Setting } from '../shared/setting.ts';
import { MeanMoves } from './mean-moves.ts';

export interface Unknowns {
  /** Λ = V V' is the price of Sigma_N ⪯ SigmaN. Without a target, V has no columns. */
  V: Matrix;
  /** The price of each row. */
  lambda: Float64Array;
  /** Each row's tangent. */
  r: Float64Array;
  /** The move of the mean. */
  xi: Matrix;
  /** The slack, which loosens each row by its unit and the target by itself. */
  t: number;
}

/** The regulator for some prices, and what it achieves. Costs are those above the mean's plan. */
export interface Point extends Unknowns {
  steps: RiccatiStep[];
  Sigma: Matrix[];
  /** s = z·sigma, of each row. */
  spread: Float64Array;
  margin: Float64Array;
  cost: number;
  /** No controller that meets the rows and the target costs less. */
  lowerBound: number;
}

/**
 * A row s ≤ margin holds exactly when (s²/r + r)/2 ≤ margin for some r > 0, so the optimum is the
 * saddle point of
 *
 *     cost + tr Λ (Sigma_N − SigmaN) + Σ λ ((s²/r + r)/2 − margin).
 *
 * For given prices and tangents the best feedback is a regulator, with λ/2r on each s². What is
 * left is concave in (Λ, λ), and convex in r and in the mean. It needs a target that is a bound.
 */
export class Lagrangian {
  /** Latest first. */
  readonly rows: Row[];
  readonly units: Float64Array;
  readonly mean: MeanMoves;
  /** The inverse of SigmaN's Cholesky factor. Without a target it has no rows. */
  readonly whitening: Matrix;
  readonly target: Matrix;
  /** z² a a', of each row. */
  private readonly squares: Matrix[];

  constructor(
    readonly setting: Setting,
    rows: readonly Row[],
  ) {
    const { n, SigmaN } = setting.problem;
    this.rows = [...rows].sort((a, b) => b.step - a.step);
    this.units = Float64Array.from(this.rows, ({ on, normal }) =>
      unitAlong(normal.data, setting.units[on]),
    );
    this.mean = new MeanMoves(setting, this.rows, this.units);
    this.whitening = SigmaN ? solveLower(requireCholesky(SigmaN), identity(n)) : zeros(0, n);
    this.target = SigmaN ?? zeros(n);
    this.squares = this.rows.map(({ normal, z }) => gram(normal.times(z)));
  }

  /**
   * The lower bound rests on s being convex in the responses to the noise: the regulator also
   * minimises its tangent, at the price λ s/r. A higher price is safe too, since s ≥ 0.
   */
  at(unknowns: Unknowns): Point {
    const { V, lambda, r, xi } = unknowns;
    const { problem } = this.setting;
    const { N, A, B, Q, R } = problem;
    const Lambda = gram(V);
    const weights = { state: [...Q, Lambda], input: [...R] };
    this.rows.forEach(({ on, step }, i) => {
      weights[on][step] = weights[on][step].plus(this.squares[i], lambda[i] / (2 * r[i]));
    });
    const steps = regulator({ A, B, Q: weights.state, R: weights.input }, weights.state[N]);
    const covariances = propagateCovariance(
      problem,
      steps.map(({ K }) => K),
    );
    const { Sigma, inputCovariance } = covariances;
    const spread = this.spreads(covariances);
    const feedbackCost = weightedSum(Q, Sigma) + weightedSum(R, inputCovariance);

    const variancePrices = sum(lambda.map((price, i) => (price * spread[i] ** 2) / (2 * r[i])));
    const priced = feedbackCost + Lambda.inner(Sigma[N]) + variancePrices;
    // The two are equal, until rounding spoils one of them.
    const least = Math.min(priced, leastCost(problem, steps));
    const safePrices = lambda.map((price, i) => price * Math.max(1, spread[i] / r[i]));
    const lowerBound =
      least -
      Lambda.inner(this.target) +
      variancePrices +
      this.mean.leastPricedCost(column(safePrices));
    const cost = feedbackCost + this.mean.cost(xi);
    return { ...unknowns, steps, Sigma, spread, margin: this.mean.margins(xi), cost, lowerBound };
  }

  spreads(covariances: Covariances): Float64Array {
    return Float64Array.from(this.rows, (row) => row.z * deviationOf(row, covariances));
  }

  /** The worst excess: of the target relatively, and of a row against its half-space's size. */
  excess({ Sigma, spread, margin }: Point): number {
    const sizes = { state: [] as number[], input: [] as number[] };
    this.rows.forEach(({ on, index }, i) => {
      sizes[on][index] = Math.max(sizes[on].at(index) ?? 0, spread[i], Math.abs(margin[i]));
    });
    const ofRows = this.rows.map(
      ({ on, index }, i) => (spread[i] - margin[i]) / (sizes[on][index] || 1),
    );
    const ratios = symmetricEigenvalues(congruence(this.whitening, Sigma[Sigma.length - 1]));
    return Math.max(largest(ofRows), largest(ratios) - 1);
  }
}
