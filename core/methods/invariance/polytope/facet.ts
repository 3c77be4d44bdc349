import { column, fromRows, range, vectorNorm } from '../../../linalg/index.ts';
import type { Walls } from '../system/walls.ts';

/** normal·x ≤ offset, with a unit normal. */
export interface Facet {
  normal: Float64Array;
  offset: number;
}

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

export function facetsOf({ H, h }: Walls): Facet[] {
  return range(H.rows).map((i) => ({
    normal: H.block(i, 0, 1, H.columns).data,
    offset: h.data[i],
  }));
}

export function wallsOf(facets: readonly Facet[]): Walls {
  const H = fromRows(facets.map(({ normal }) => normal));
  return { H, h: column(facets.map(({ offset }) => offset)) };
}

/** Whether the points spread by `least` in that many directions, by Gram–Schmidt with pivoting. */
export function spans(points: readonly Float64Array[], dimension: number, least: number): boolean {
  const rest = points.map((point) => point.map((value, i) => value - points[0][i]));
  for (let found = 0; found < dimension; found++) {
    const farthest = rest.reduce((a, b) => (dot(b, b) > dot(a, a) ? b : a));
    const length = vectorNorm(farthest);
    if (length < least) return false;
    const direction = farthest.map((value) => value / length);
    for (const point of rest) {
      const along = dot(point, direction);
      for (let i = 0; i < point.length; i++) point[i] -= along * direction[i];
    }
  }
  return true;
}
