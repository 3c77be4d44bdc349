import {
  Matrix,
  cholesky,
  column,
  congruence,
  diagonalOf,
  gram,
  identity,
  pack,
  requireCholesky,
  solveCholesky,
  solveLower,
  sum,
  triangle,
  zeros,
} from '../../../linalg/index.ts';
import type { Context } from '../../declaration/index.ts';
import { halving } from '../../optimisation/index.ts';
import { type Region, type Term, valueOf } from './region.ts';

/** The last μ, against the size of the objective. */
const LAST_BARRIER = 1e-10;
const MOST_STAGES = 60;
const MOST_STEPS = 200;
/** The Newton decrements at which a point is central enough: to go on from, and to end at. */
const CENTRAL = { passing: 0.3, last: 1e-5 };

export interface Centre {
  x: Matrix;
  /** By how much the objective at x may exceed its least value in the region. */
  gap: number;
}

/**
 * Minimises tr(weights S) − log det S − μ Σ log det(wall) by Newton's method, while μ falls tenfold
 * from the size of the objective. While μ is above 1, it weighs log det S too. Over μ that is
 * self-concordant, so the step 1/(1 + decrement) is safe where a longer one fails.
 */
export function followBarrier(
  region: Region,
  weights: Matrix,
  from: Matrix,
  { progress }: Pick<Context, 'progress'>,
): Centre {
  if (from.size === 0) return { x: from, gap: 0 };
  const sizeAt = (x: Matrix): number =>
    Math.max(1, valueOf(region.S, x).inner(weights) / weights.rows);
  let best = { x: from, gap: Infinity };
  let iteration = 0;
  let mu = 10 ** Math.floor(Math.log10(sizeAt(from)));
  for (let stage = 1; stage <= MOST_STAGES; stage++, mu /= 10) {
    const least = Math.max(region.walls.length > 0 ? 0 : 1, LAST_BARRIER * sizeAt(best.x));
    const isLast = mu < 2 * least;
    const centre = new Barrier(region, weights, mu).centre(
      best.x,
      isLast ? CENTRAL.last : CENTRAL.passing,
      () =>
        progress({ stage: 'Finding the nearest assignable covariance', iteration: ++iteration }),
    );
    if (centre.gap === Infinity) return stage === 1 ? centre : best;
    best = centre;
    if (isLast) break;
  }
  return best;
}

class Barrier {
  private readonly terms: { term: Term; share: number }[];
  private readonly linear: Matrix;

  constructor(
    { S, walls }: Region,
    weights: Matrix,
    private readonly mu: number,
  ) {
    this.terms = [
      { term: S, share: Math.max(mu, 1) },
      ...walls.map((term) => ({ term, share: mu })),
    ];
    this.linear = column(S.slopes.map((slope) => slope.inner(weights)));
  }

  /** Steps until the decrement is small enough. The gap is Infinity if rounding keeps it from 1. */
  centre(from: Matrix, enough: number, onStep: () => void): Centre {
    let [x, decrement] = [from, Infinity];
    for (let count = 0; count < MOST_STEPS && decrement > enough; count++) {
      onStep();
      const next = this.step(x);
      if (!next) break;
      ({ x, decrement } = next);
    }
    return { x, gap: this.gap(decrement) };
  }

  /** One damped Newton step, or undefined if rounding allows none. */
  private step(x: Matrix): { x: Matrix; decrement: number } | undefined {
    const { gradient, hessian } = this.derivatives(x);
    const root = cholesky(hessian);
    if (!root) return undefined;
    const direction = solveCholesky(root, gradient).times(-1);
    const slope = gradient.inner(direction);
    const decrement = Math.sqrt(Math.max(-slope, 0) / this.mu);
    const before = this.value(x);
    const next = halving((length) => {
      const trial = x.plus(direction, length);
      const value = this.value(trial);
      const isSafe = decrement < 0.25 || length <= 1 / (1 + decrement);
      return (isSafe ? value < Infinity : value <= before + 0.1 * length * slope) ? trial : null;
    });
    return next ? { x: next, decrement } : undefined;
  }

  /**
   * At a decrement below 1, the Newton step gives multipliers that cost at most 2μ for each row of
   * a wall. Their Lagrangian is self-concordant, so from its own decrement λ it can fall by at
   * most −λ − log(1 − λ).
   */
  private gap(decrement: number): number {
    if (!(decrement < 1)) return Infinity;
    const { mu, terms } = this;
    const rows = sum(terms.slice(mu > 1 ? 0 : 1).map(({ term }) => term.origin.rows));
    const lambda = decrement * Math.sqrt(Math.min(mu, 1));
    return 2 * mu * rows - lambda - Math.log1p(-lambda);
  }

  /** Infinity outside the region. */
  private value(x: Matrix): number {
    const logarithms = this.terms.map(({ term, share }) => {
      const root = cholesky(valueOf(term, x));
      return root ? 2 * share * sum(diagonalOf(root).map(Math.log)) : -Infinity;
    });
    return this.linear.inner(x) - sum(logarithms);
  }

  private derivatives(x: Matrix): { gradient: Matrix; hessian: Matrix } {
    let gradient = this.linear;
    let hessian = zeros(x.size);
    for (const { term, share } of this.terms) {
      const I = identity(term.origin.rows);
      const whiten = solveLower(requireCholesky(valueOf(term, x)), I);
      const ratios = new Matrix(x.size, triangle(I.rows));
      term.slopes.forEach((slope, k) =>
        ratios.data.set(pack(congruence(whiten, slope)), k * ratios.columns),
      );
      gradient = gradient.plus(ratios.times(column(pack(I))), -share);
      hessian = hessian.plus(gram(ratios), share);
    }
    return { gradient, hessian };
  }
}
