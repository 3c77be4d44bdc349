import {
  type Matrix,
  congruence,
  generalisedSymmetricEigenvalues,
  identity,
  requireCholesky,
  shifted,
  smallest,
  solveLower,
  symmetricEigenvalues,
  unlessItBreaksDown,
  zeros,
} from '../../../linalg/index.ts';
import { deviationOf } from '../shared/moments.ts';
import type { Lagrangian, Point } from './lagrangian.ts';
import { NewtonSystem, type OnCones, type Step, complementarity } from './newton-system.ts';

/** The first duality gap, against the price of the slack. Newton's method raises prices slowly, so they start high. */
const FIRST_GAP = 0.1;
/** μ falls by this factor from near the path, and by its square from very near. */
const SHRINK = 0.2;
const VERY_NEAR = 0.1;
/** The shares of the way to the boundary that the unknowns and the estimate may go. */
const REACH = { unknowns: 0.9, estimate: 0.99 };
/** An estimate that the step would make negative keeps this share of μ. */
const LEAST_ESTIMATE = 0.1;
/** The error of a step's linear model that is always allowed, against the duality gap. */
const MODEL_ERROR = 0.1;
const MOST_HALVINGS = 30;

/** A primal–dual barrier method on the Lagrangian, with the slack at a fixed price. */
export class CentralPath {
  point: Point;
  /** What the slack cost when the point was last near the path, in duality gaps. */
  slackInGaps = 0;
  private mu: number;
  private estimate: OnCones;

  constructor(
    private readonly lagrangian: Lagrangian,
    private readonly slackPrice: number,
  ) {
    const { setting, rows, mean, units, whitening } = lagrangian;
    const degree = whitening.rows + 2 * units.length + 1;
    const mu = (FIRST_GAP * slackPrice) / degree;
    const r = Float64Array.from(rows, (row, i) => {
      const spread = row.z * deviationOf(row, setting.guess);
      return Math.max(spread, Math.abs(mean.planned.data[i])) || units[i];
    });
    this.mu = mu;
    this.point = lagrangian.at({
      V: whitening.T.times(Math.sqrt(mu)),
      lambda: r.map((tangent) => (2 * mu) / tangent),
      r,
      xi: zeros(mean.prices.length, 1),
      t: mu / slackPrice,
    });
    this.estimate = {
      matrix: identity(whitening.rows).times(mu),
      scalars: new Float64Array(2 * r.length + 1).fill(mu),
    };
  }

  /** The duality gap of the point on the path that is aimed at. */
  private get gap(): number {
    return this.mu * (this.estimate.matrix.rows + this.estimate.scalars.length);
  }

  /** One Newton step, which aims at no gap below `leastGap`. False if rounding allows none. */
  advance(leastGap: number): boolean {
    const actual = complementarity(this.lagrangian, this.point, this.slackPrice);
    const system = new NewtonSystem(this.lagrangian, this.point, this.estimate);
    let { step, decrement } = system.solve(shortfall(actual, this.mu));
    // The decrement alone would miss a constraint whose price is far too low.
    if (decrement < this.gap && leastOf(actual) > -this.mu) {
      this.slackInGaps = (this.slackPrice * this.point.t) / this.gap;
      const shrink = decrement < VERY_NEAR * this.gap ? SHRINK ** 2 : SHRINK;
      this.mu *= Math.max(shrink, leastGap / this.gap);
      ({ step, decrement } = system.solve(shortfall(actual, this.mu)));
    }

    // A saddle point has no merit function, so a step is as long as its linear model holds.
    const change = this.changeOfEstimate(step);
    let length = lengthWithin(REACH.unknowns, leastOf(step));
    for (let halvings = 0; halvings < MOST_HALVINGS; halvings++, length /= 2) {
      const T = requireCholesky(shifted(step.matrix.times(length), 1));
      const next = unlessItBreaksDown(() => this.moved(step, length, T));
      if (!next) continue;
      const reached = unscaled(
        complementarity(this.lagrangian, next, this.slackPrice),
        step,
        length,
        T,
      );
      const modelled = plus(actual, plus(plus(this.estimate, change, 1), actual, -1), length);
      const error = system.sizeOf(plus(reached, modelled, -1));
      if (error <= length ** 2 * decrement + MODEL_ERROR * this.gap) {
        this.point = next;
        this.estimate = this.nextEstimate(change, step, length, T);
        return true;
      }
    }
    return false;
  }

  /** T T' = I + length · X */
  private moved({ scalars, xi }: Step, length: number, T: Matrix): Point {
    const { point } = this;
    const count = point.lambda.length;
    return this.lagrangian.at({
      V: point.V.times(T),
      lambda: point.lambda.map((price, i) => price * (1 + length * scalars[i])),
      r: point.r.map((tangent, i) => tangent * (1 + length * scalars[count + i])),
      t: point.t * (1 + length * scalars[2 * count]),
      xi: point.xi.plus(xi, length),
    });
  }

  /** To first order, what makes each unknown times its slack μ after the step. */
  private changeOfEstimate(step: Step): OnCones {
    const { matrix, scalars } = this.estimate;
    const gained = {
      matrix: step.matrix.times(matrix).symmetrised(),
      scalars: scalars.map((value, i) => value * step.scalars[i]),
    };
    return shortfall(plus(this.estimate, gained, 1), this.mu);
  }

  /** Each scalar is kept positive on its own, so that one row cannot hold back the others. */
  private nextEstimate(change: OnCones, step: Step, length: number, T: Matrix): OnCones {
    const { matrix, scalars } = this.estimate;
    const steepest = smallest(generalisedSymmetricEigenvalues(change.matrix, matrix));
    return {
      matrix: congruence(T.T, matrix.plus(change.matrix, lengthWithin(REACH.estimate, steepest))),
      scalars: scalars.map((value, i) => {
        const growth = 1 + length * step.scalars[i];
        const least = LEAST_ESTIMATE * Math.min(value, this.mu) * Math.min(growth, 1);
        return Math.max((value + change.scalars[i]) * growth, least);
      }),
    };
  }
}

/** x + factor · y */
function plus(x: OnCones, y: OnCones, factor: number): OnCones {
  const scalars = x.scalars.map((value, i) => value + factor * y.scalars[i]);
  return { matrix: x.matrix.plus(y.matrix, factor), scalars };
}

/** μ I − x */
function shortfall({ matrix, scalars }: OnCones, mu: number): OnCones {
  return { matrix: shifted(matrix.times(-1), mu), scalars: scalars.map((value) => mu - value) };
}

function leastOf({ matrix, scalars }: OnCones): number {
  return Math.min(smallest(symmetricEigenvalues(matrix)), smallest(scalars));
}

/** The longest step, up to 1, in which a relative slope of `steepest` loses at most `share`. */
function lengthWithin(share: number, steepest: number): number {
  return share / Math.max(share, -steepest);
}

/** The complementarity after a step, with the unknowns' sizes from before it. */
function unscaled({ matrix, scalars }: OnCones, step: Step, length: number, T: Matrix): OnCones {
  return {
    matrix: congruence(solveLower(T, identity(T.rows)).T, matrix),
    scalars: scalars.map((value, i) => value / (1 + length * step.scalars[i])),
  };
}
