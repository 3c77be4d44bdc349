// The projection of a set on the plane of two states.
import {
  type Matrix,
  column,
  congruence,
  fromRows,
  gram,
  identity,
  range,
  requireCholesky,
  solveLowerTransposed,
  stack,
  sum,
  tabulate,
} from '../../../linalg/index.ts';
import type { Point } from '../../declaration/index.ts';
import type { Plane } from '../../pictures/index.ts';
import type { Box } from '../system/walls.ts';
import type { Ellipsoid, Extent, PolynomialSet, Region } from './set.ts';
import type { Body } from './support.ts';

const DRAWN_POINTS = 128;
/** The polygon of this many tangents overstates a smooth area by a few parts in a million. */
const TANGENTS = 1024;
/** In half-widths: a corner this near to the line between its neighbours is none. */
const STRAIGHT = 1e-10;

export function extentOf(region: Region, body: Body, box: Box, plane: Plane): Extent {
  const n = box.half.rows;
  const ends = body.support(stack([identity(n).times(-1), identity(n)]));
  const bounds = { xMin: ends.slice(0, n).map((value) => 0 - value), xMax: ends.slice(n) };
  if (n === 1) return bounds;
  if ('shape' in region) return { ...bounds, ...ellipseOf(region, plane) };
  if ('frame' in region) return { ...bounds, ...byTangents(region, body, plane) };
  const outline = body.vertices && hullOf(body.vertices, box, plane);
  return { ...bounds, outline, area: outline && areaOf(outline) };
}

function circle(count: number): Matrix {
  return tabulate(2, count, (i, k) => (i === 0 ? Math.cos : Math.sin)((2 * Math.PI * k) / count));
}

function ellipseOf({ middle, shape }: Ellipsoid, plane: Plane): { outline: Matrix; area: number } {
  const L = requireCholesky(shape.select(plane, plane));
  const outline = L.times(circle(DRAWN_POINTS)).T.map((value, _, j) => value + middle[plane[j]]);
  return { outline, area: Math.PI * L.get(0, 0) * L.get(1, 1) };
}

/** Where neighbouring tangents meet. They are spread evenly in the coordinates of the frame. */
function byTangents(
  { frame, center }: PolynomialSet,
  { support }: Body,
  plane: Plane,
): { outline: Matrix; area: number } {
  const axes = identity(center.length).select(plane, null);
  const L = requireCholesky(congruence(axes, gram(frame)));
  const normals = circle(TANGENTS);
  const Y = solveLowerTransposed(L, normals).transposedTimes(axes);
  const distances = column(support(Y)).minus(Y.times(column(center))).data;
  const turn = (2 * Math.PI) / TANGENTS;
  const corners = tabulate(TANGENTS, 2, (k, j) => {
    const along = (distances[(k + 1) % TANGENTS] - distances[k] * Math.cos(turn)) / Math.sin(turn);
    const tangent = j === 0 ? -normals.get(1, k) : normals.get(0, k);
    return distances[k] * normals.get(j, k) + along * tangent;
  });
  const points = corners.timesTransposed(L).map((value, _, j) => value + center[plane[j]]);
  const drawn = range(2 * DRAWN_POINTS).map((k) => (k * TANGENTS) / (2 * DRAWN_POINTS));
  return { outline: points.select(drawn, null), area: areaOf(points) };
}

/** Twice the signed area of a triangle. */
function turnOf(a: Point, b: Point, c: Point): number {
  return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
}

/** The convex hull of projected points, by quickhull, whose tolerance merges clusters of them. */
export function hullOf(vertices: Matrix, { half }: Box, [i, j]: Plane): Matrix {
  const points = range(vertices.rows).map((k): Point => [
    vertices.get(k, i) / half.data[i],
    vertices.get(k, j) / half.data[j],
  ]);
  const extreme = (among: Point[], score: (point: Point) => number): Point =>
    among.reduce((a, b) => (score(b) > score(a) ? b : a));
  /** The corners from a up to b, going round the right of the line between them. */
  const chain = (a: Point, b: Point, among: Point[]): Point[] => {
    const least = STRAIGHT * Math.hypot(b[0] - a[0], b[1] - a[1]);
    const outside = among.filter((point) => turnOf(b, a, point) > least);
    if (outside.length === 0) return [a];
    // The slight lean takes an end of an edge that is parallel to the line, not its middle.
    const far = extreme(outside, (point) => turnOf(b, a, point) + least * slant(point));
    return [...chain(a, far, outside), ...chain(far, b, outside)];
  };
  const [first, last] = [extreme(points, (point) => -slant(point)), extreme(points, slant)];
  const corners = [...chain(first, last, points), ...chain(last, first, points)];
  return fromRows(corners.map(([x, y]) => [x * half.data[i], y * half.data[j]]));
}

/** The position along a direction to which no likely edge is normal. */
function slant([x, y]: Point): number {
  return x + y / Math.PI;
}

function areaOf(polygon: Matrix): number {
  const point = (k: number): Point => [polygon.get(k, 0), polygon.get(k, 1)];
  const triangles = range(polygon.rows - 2).map((k) =>
    turnOf(point(0), point(k + 1), point(k + 2)),
  );
  return sum(triangles) / 2;
}
