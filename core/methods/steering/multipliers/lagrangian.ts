import {
  type Matrix,
  congruence,
  identity,
  largest,
  requireCholesky,
  solveLower,
  symmetricEigenvalues,
  zeros,
} from '../../../linalg/index.ts';
import { unitAlong } from '../../units/index.ts';
import type { Row } from '../shared/problem.ts';
import type { Setting } from '../shared/setting.ts';
import { Dual, type Prices, type Regulated } from './dual.ts';
import { MeanMoves } from './mean-moves.ts';

export interface Unknowns extends Prices {
  /** The move of the mean. */
  xi: Matrix;
  /** The slack, which loosens each row by its unit and the target by itself. */
  t: number;
}

export interface Point extends Unknowns, Regulated {
  margin: Float64Array;
  /** Above that of the mean's plan. */
  cost: number;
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
  private readonly dual: Dual;

  constructor(
    readonly setting: Setting,
    rows: readonly Row[],
  ) {
    const { n, SigmaN } = setting.problem;
    this.rows = [...rows].sort((a, b) => b.step - a.step);
    this.units = Float64Array.from(this.rows, ({ on, normal }) =>
      unitAlong(normal.data, setting.units[on]),
    );
    this.dual = new Dual(setting, this.rows);
    this.mean = new MeanMoves(setting, this.dual, this.units);
    this.whitening = SigmaN ? solveLower(requireCholesky(SigmaN), identity(n)) : zeros(0, n);
    this.target = this.dual.target;
  }

  at(unknowns: Unknowns): Point {
    const regulated = this.dual.at(unknowns);
    const cost = regulated.feedbackCost + this.mean.cost(unknowns.xi);
    return { ...unknowns, ...regulated, margin: this.mean.margins(unknowns.xi), cost };
  }

  /** The worst excess: of the target relatively, and of a row against its half-space's size. */
  excess({ Sigma, spread, margin }: Point): number {
    const sizes = { state: [] as number[], input: [] as number[] };
    this.rows.forEach(({ on, index }, i) => {
      sizes[on][index] = Math.max(sizes[on].at(index) ?? 0, spread[i], Math.abs(margin[i]));
    });
    const ofRows = this.rows.map(({ on, index }, i) => {
      // A loose bound at one step must not make the whole half-space large.
      const size = Math.min(sizes[on][index], this.units[i]);
      return (spread[i] - margin[i]) / (Math.max(size, spread[i], Math.abs(margin[i])) || 1);
    });
    const ratios = symmetricEigenvalues(congruence(this.whitening, Sigma[Sigma.length - 1]));
    return Math.max(largest(ofRows), largest(ratios) - 1);
  }
}
