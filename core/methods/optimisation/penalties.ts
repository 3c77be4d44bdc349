// Convex penalties g, each with its proximal operator: prox(v, μ) minimises g(z) + |z - v|² / 2μ.
import { Matrix, scaleColumns, singularValues, sum, svd } from '../../linalg/index.ts';
import { Groups } from './groups.ts';

export interface Penalty {
  /** Bounds are not tested here: `prox` keeps them. */
  value(z: Matrix): number;
  prox(v: Matrix, step: number): Matrix;
}

/**
 * The derivative of a proximal operator. In each group it multiplies by `along` in the direction
 * `unit`, and by `across` at right angles to it.
 */
export interface ProxJacobian {
  groups: Groups;
  unit: Matrix;
  along: Float64Array;
  across: Float64Array;
}

export interface DifferentiablePenalty extends Penalty {
  jacobian(v: Matrix, step: number): ProxJacobian;
}

export interface GroupPenalty extends DifferentiablePenalty {
  groups: Groups;
  prices: Float64Array;
  /** Each group may take a step of its own. */
  prox(v: Matrix, step: number | Float64Array): Matrix;
}

/** Σ price · amount. An infinite price on nothing costs nothing. */
export function priceOf(prices: Float64Array, amounts: ArrayLike<number>): number {
  let total = 0;
  for (let g = 0; g < prices.length; g++) if (amounts[g] !== 0) total += prices[g] * amounts[g];
  return total;
}

/** Σ price · |group|, with each group's norm at most its radius. */
export function groupPenalty(
  groups: Groups,
  prices: Float64Array,
  radii?: Float64Array,
): GroupPenalty {
  function shrinkage(norms: Float64Array, step: number | Float64Array): Float64Array {
    const factors = new Float64Array(groups.count);
    for (let g = 0; g < factors.length; g++) {
      const threshold = prices[g] * (typeof step === 'number' ? step : step[g]);
      const radius = radii ? radii[g] : Infinity;
      if (norms[g] > threshold) factors[g] = Math.min(norms[g] - threshold, radius) / norms[g];
      else if (threshold === 0 && radius > 0) factors[g] = 1;
    }
    return factors;
  }

  return {
    groups,
    prices,
    value: (z) => priceOf(prices, groups.norms(z)),
    prox: (v, step) => groups.scale(v, shrinkage(groups.norms(v), step)),
    jacobian(v, step) {
      const norms = groups.norms(v);
      const across = shrinkage(norms, step);
      const along = across.map((factor, g) =>
        Number(factor > 0 && norms[g] - step * prices[g] < (radii?.[g] ?? Infinity)),
      );
      const reciprocals = norms.map((norm) => (norm > 0 ? 1 / norm : 0));
      return { groups, unit: groups.scale(v, reciprocals), along, across };
    },
  };
}

/** Σ price · |z|, with each entry between its bounds, which may be infinite. */
export function absolutePenalty(
  prices: Float64Array,
  lower: Float64Array,
  upper: Float64Array,
): DifferentiablePenalty {
  const groups = Groups.entries(prices.length);

  function prox(v: Matrix, step: number): Matrix {
    const z = new Float64Array(prices.length);
    for (let k = 0; k < z.length; k++) {
      const left = Math.abs(v.data[k]) - step * prices[k];
      const shrunk = left > 0 ? Math.sign(v.data[k]) * left : 0;
      z[k] = Math.min(Math.max(shrunk, lower[k]), upper[k]);
    }
    return new Matrix(v.rows, v.columns, z);
  }

  return {
    value: ({ data }) => prices.reduce((total, price, k) => total + price * Math.abs(data[k]), 0),
    prox,
    jacobian(v, step) {
      const passes = prox(v, step).data.map((z, k) =>
        Number(Math.abs(v.data[k]) >= step * prices[k] && z > lower[k] && z < upper[k]),
      );
      return { groups, unit: new Matrix(v.rows, v.columns), along: passes, across: passes };
    },
  };
}

/** price · the sum of the singular values of z, read row by row into the given shape. */
export function nuclearPenalty(rows: number, columns: number, price: number): Penalty {
  const shaped = (z: Matrix): Matrix => new Matrix(rows, columns, z.data);
  return {
    value: (z) => price * sum(singularValues(shaped(z))),
    prox(v, step) {
      const { U, values, V } = svd(shaped(v));
      const lowered = values.map((value) => Math.max(0, value - step * price));
      return new Matrix(v.rows, v.columns, scaleColumns(U, lowered).times(V.T).data);
    },
  };
}

/** P D, for the Jacobian P of a proximal operator. */
export function applyJacobian({ groups, unit, along, across }: ProxJacobian, D: Matrix): Matrix {
  const radial = groups.inner(unit, D);
  for (let g = 0; g < radial.length; g++) radial[g] *= along[g] - across[g];
  return groups.addScaled(groups.scale(D, across), unit, radial);
}

/** The Moreau envelope of g at v: its `value`, the proximal point z, and `slope` = (v - z) / μ. */
export function envelope(
  g: Penalty,
  v: Matrix,
  mu: number,
): { z: Matrix; value: number; slope: Matrix } {
  const z = g.prox(v, mu);
  const slope = new Matrix(v.rows, v.columns);
  for (let k = 0; k < z.size; k++) slope.data[k] = (v.data[k] - z.data[k]) / mu;
  return { z, slope, value: g.value(z) + (mu * slope.inner(slope)) / 2 };
}
