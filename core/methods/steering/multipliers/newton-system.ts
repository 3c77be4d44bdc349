// Newton's method at a saddle point. Steps are relative, which makes them free of units: Λ moves to
// V (I + X) V', and each of λ, r and t to itself times 1 + its step. Only ξ moves by its step.
import {
  type Matrix,
  beside,
  blockDiagonal,
  column,
  congruence,
  diagonal,
  gram,
  identity,
  pack,
  range,
  scaleRows,
  solveLower,
  solveLowerTransposed,
  stack,
  sum,
  triangle,
  unpack,
  zeros,
} from '../../../linalg/index.ts';
import { multiply, roomFor } from '../shared/in-place.ts';
import { type Pair, addKronecker, factorNearby, pairsOf } from '../shared/pairs.ts';
import { influences } from './influence.ts';
import type { Lagrangian, Point } from './lagrangian.ts';

/** A value for Λ, and one for each unknown that must stay positive: every λ, every r, and t. */
export interface OnCones {
  matrix: Matrix;
  scalars: Float64Array;
}

export interface Step extends OnCones {
  xi: Matrix;
}

/**
 * Each unknown times its slack, where the slack is how fast the Lagrangian gets worse for it as it
 * grows. On the central path they all equal μ.
 */
export function complementarity(
  { units, target }: Lagrangian,
  { V, lambda, r, t, Sigma, spread, margin }: Point,
  slackPrice: number,
): OnCones {
  const tangentSquare = (i: number): number => spread[i] ** 2 / r[i];
  const spent = congruence(V.T, target).trace() + sum(lambda.map((price, i) => price * units[i]));
  return {
    matrix: congruence(V.T, target.times(1 + t).minus(Sigma[Sigma.length - 1])),
    scalars: Float64Array.from([
      ...lambda.map(
        (price, i) => price * (margin[i] + t * units[i] - (tangentSquare(i) + r[i]) / 2),
      ),
      ...lambda.map((price, i) => (price * (r[i] - tangentSquare(i))) / 2),
      t * (slackPrice - spent),
    ]),
  };
}

/**
 * With d the step in the prices (Λ, λ) and e that in (r, t, ξ),
 *
 *     H d − B e = f,   B'd + C e = g,
 *
 * where H and C are positive definite. So two Cholesky factors solve it, that of H and that of
 * C + B'H⁻¹B. Its time is cubic in the number of rows and in n(n + 1)/2, but only linear in N.
 */
export class NewtonSystem {
  private readonly priceFactor: Matrix;
  private readonly coupling: Matrix;
  private readonly restFactor: Matrix;
  /** Minus the Lagrangian's slope in ξ. */
  private readonly pull: Matrix;

  /** `estimate` is the primal–dual estimate of the complementarity, and is positive. */
  constructor(
    lagrangian: Lagrangian,
    private readonly point: Point,
    estimate: OnCones,
  ) {
    const { mean, units, target } = lagrangian;
    const { V, lambda, r, t, xi, spread } = point;
    const count = lambda.length;
    const first = triangle(V.columns);

    const H = regulatorCurvature(lagrangian, point);
    const onTangents = H.block(0, first, H.rows, count);
    const amongTangents = H.block(first, first, count, count).times(-1);
    addKronecker(H, 0, pairsOf(V.columns), identity(V.columns), estimate.matrix);
    lambda.forEach((price, i) => {
      const variancePrice = (price * spread[i] ** 2) / r[i];
      addTo(H, first + i, first + i, estimate.scalars[i]);
      addTo(onTangents, first + i, i, (price * r[i] - variancePrice) / 2);
      addTo(amongTangents, i, i, variancePrice + estimate.scalars[count + i]);
    });
    const loosened = [
      ...pack(congruence(V.T, target)),
      ...lambda.map((price, i) => price * units[i]),
    ];
    const onMean = stack([zeros(first, xi.rows), scaleRows(mean.U, lambda)]);
    const B = beside([onTangents, column(loosened).times(-t), onMean]);
    const ownCurvatures = [estimate.scalars[2 * count], ...mean.prices.map((price) => 2 * price)];
    const C = blockDiagonal([amongTangents, diagonal(ownCurvatures)]);

    this.priceFactor = factorNearby(H);
    this.coupling = solveLower(this.priceFactor, B);
    this.restFactor = factorNearby(C.plus(gram(this.coupling.T)));
    this.pull = mean.U.transposedTimes(column(lambda))
      .plus(scaleRows(xi, mean.prices), 2)
      .times(-1);
  }

  /** The step that raises the complementarity by `shortfall`, and the square of its length. */
  solve(shortfall: OnCones): { step: Step; decrement: number } {
    const { V, lambda, xi } = this.point;
    const { prices, rest } = this.halfSolve(shortfall, this.pull);
    const e = solveLowerTransposed(this.restFactor, rest);
    const d = solveLowerTransposed(this.priceFactor, prices.plus(this.coupling.times(e))).data;
    const positives = lambda.length + 1;
    const step = {
      matrix: unpack(d, V.columns),
      scalars: Float64Array.from([
        ...d.subarray(triangle(V.columns)),
        ...e.data.subarray(0, positives),
      ]),
      xi: e.block(positives, 0, xi.rows, 1),
    };
    return { step, decrement: prices.inner(prices) + rest.inner(rest) };
  }

  /** The square of an error in the complementarity, as the decrement measures it. */
  sizeOf(error: OnCones): number {
    const { prices, rest } = this.halfSolve(error, zeros(this.pull.rows, 1));
    return prices.inner(prices) + rest.inner(rest);
  }

  private halfSolve({ matrix, scalars }: OnCones, pull: Matrix): Record<'prices' | 'rest', Matrix> {
    const count = this.point.lambda.length;
    const f = stack([column(pack(matrix)), column(scalars.subarray(0, count))]);
    const g = stack([column(scalars.subarray(count)), pull]);
    const prices = solveLower(this.priceFactor, f);
    const rest = solveLower(this.restFactor, g.minus(this.coupling.transposedTimes(prices)));
    return { prices, rest };
  }
}

/**
 * Minus the Hessian of the regulator's cost in the weights on its outputs: twice the sum over the
 * steps of the Kronecker product of how far the inputs push them with how far the state spreads them.
 */
function regulatorCurvature({ setting, rows }: Lagrangian, point: Point): Matrix {
  const { V, lambda, r, steps, Sigma } = point;
  const order = V.columns;
  const pairs = [...pairsOf(order), ...range(rows.length).map((i): Pair => [order + i, order + i])];
  const weighted = rows.map(({ on, step, normal, z }, i) => {
    return { on, step, normal: normal.times(z * Math.sqrt(lambda[i] / (2 * r[i]))) };
  });
  const H = zeros(pairs.length);
  const room = roomFor(order + rows.length);
  for (const { step, carried, push } of influences(setting.problem.B, steps, weighted, V.T)) {
    const affected = pairs.slice(0, triangle(order) + push.rows - order);
    const pushed = multiply(room(0, push.rows, push.rows), push, push, 'right');
    const spread = multiply(
      room(1, push.rows, push.rows),
      carried.times(Sigma[step]),
      carried,
      'right',
    );
    addKronecker(H, 0, affected, pushed, spread, 2);
  }
  return H;
}

function addTo(M: Matrix, i: number, j: number, amount: number): void {
  M.set(i, j, M.get(i, j) + amount);
}
