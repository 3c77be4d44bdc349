import { type Matrix, maxAbs, range } from '../../../linalg/index.ts';

/** lower ≤ x ≤ upper and H x ≤ h. An absent bound is infinite, and H may have no rows. */
export interface Region {
  lower: Float64Array;
  upper: Float64Array;
  H: Matrix;
  h: Matrix;
}

/** x'Rx + Σ price · |x| */
export interface Charges {
  R: Matrix;
  prices: Float64Array;
}

export function chargeFor({ R, prices }: Charges, x: Matrix): number {
  return prices.reduce(
    (total, price, k) => total + price * Math.abs(x.data[k]),
    x.inner(R.times(x)),
  );
}

/** The part of the region in which x is zero off the support. It may be empty. */
export function onSupport(region: Region, support: readonly number[]): Region {
  const kept = new Set(support);
  return {
    ...region,
    lower: region.lower.map((bound, k) => (kept.has(k) ? bound : Math.max(bound, 0))),
    upper: region.upper.map((bound, k) => (kept.has(k) ? bound : Math.min(bound, 0))),
  };
}

/** The most by which x breaks a constraint, relative to the size of that constraint's terms. */
export function excessOver({ lower, upper, H, h }: Region, x: Matrix): number {
  const size = maxAbs(x);
  const share = (value: number, bound: number, weight = 1): number =>
    value <= bound ? 0 : (value - bound) / (weight * size + Math.abs(bound));
  const values = H.times(x).data;
  const weights = H.map(Math.abs).sum('row');
  return Math.max(
    ...range(x.size).map((k) => Math.max(share(x.data[k], upper[k]), share(-x.data[k], -lower[k]))),
    ...range(H.rows).map((i) => share(values[i], h.data[i], weights[i])),
  );
}
