// Support functions, h(y) = max y'x over a set, from the sets as they are returned.
import {
  type Matrix,
  column,
  largest,
  range,
  scaleColumns,
  vectorNorm,
} from '../../../linalg/index.ts';
import { facetsOf } from '../polytope/facet.ts';
import { Polytope } from '../polytope/polytope.ts';
import { type Box, type Walls, inUnits } from '../system/walls.ts';
import type { Ellipsoid, PolynomialSet, Region } from './set.ts';

export interface Body {
  /** The support value along each row. */
  support: (Y: Matrix) => Float64Array;
  /** Of a polytope, one to a row. */
  vertices?: Matrix;
}

/** `box` contains the region. */
export function bodyOf(region: Region, box: Box): Body {
  if ('shape' in region) return { support: ellipsoidSupport(region) };
  if ('frame' in region) return { support: polynomialSupport(region) };
  const vertices = verticesOf({ H: region.H, h: column(region.h) }, box);
  return { vertices, support: (Y) => farthestAlong(Y, vertices) };
}

export function verticesOf(walls: Walls, box: Box): Matrix {
  const polytope = Polytope.within(box.half.rows, 1, facetsOf(inUnits(walls, box)));
  return scaleColumns(polytope.vertices(), box.half.data).map(
    (value, _, j) => value + box.middle.data[j],
  );
}

function farthestAlong(Y: Matrix, { rows, columns: n, data: points }: Matrix): Float64Array {
  const values = new Float64Array(Y.rows);
  const directions = Y.data;
  for (let i = 0; i < values.length; i++) {
    let most = -Infinity;
    for (let k = 0, at = 0; k < rows; k++) {
      let along = 0;
      for (let j = 0; j < n; j++) along += directions[i * n + j] * points[at++];
      if (along > most) most = along;
    }
    values[i] = most;
  }
  return values;
}

function ellipsoidSupport({ middle, shape }: Ellipsoid): Body['support'] {
  const n = middle.length;
  return (Y) => {
    const stretched = Y.times(shape).data;
    const values = Y.times(column(middle)).data;
    for (let i = 0; i < values.length; i++) {
      let square = 0;
      for (let at = i * n; at < (i + 1) * n; at++) square += stretched[at] * Y.data[at];
      values[i] += Math.sqrt(Math.max(square, 0));
    }
    return values;
  };
}

/** y'center + z, where z is the one positive root of s(frame'y, z). */
function polynomialSupport(set: PolynomialSet): Body['support'] {
  const n = set.center.length;
  // Each term as the list of its factors, so y₁²y₃ is [0, 0, 2].
  const terms = set.exponents
    .to2DArray()
    .map((powers) => powers.flatMap((power, j) => range(power).map(() => j)));
  const degree = largest(terms.map((factors) => factors.length));
  const inZ = new Float64Array(degree + 1);
  return (Y) => {
    const directions = Y.times(set.frame).data;
    return Y.times(column(set.center)).data.map((offset, i) => {
      const length = vectorNorm(directions, i * n, n);
      if (length === 0) return offset;
      for (let j = 0; j < n; j++) directions[i * n + j] /= length;
      inZ.fill(0);
      for (let k = 0; k < terms.length; k++) {
        let value = set.coefficients[k];
        if (value === 0) continue;
        for (const j of terms[k]) value *= directions[i * n + j];
        inZ[terms[k].length] += value;
      }
      return offset + length * positiveRoot(inZ);
    });
  };
}

/** Of a polynomial, highest power first, that starts with −1. Newton steps inside a bracket. */
function positiveRoot(coefficients: Float64Array): number {
  let [low, high, z] = [0, 1, 1];
  for (const coefficient of coefficients) high += Math.abs(coefficient);
  for (let iteration = 0; iteration < 200; iteration++) {
    let value = 0;
    let slope = 0;
    for (const coefficient of coefficients) {
      slope = slope * z + value;
      value = value * z + coefficient;
    }
    if (value <= 0) high = z;
    else low = z;
    const next = z - value / slope;
    if (Math.abs(next - z) < 1e-13 * z || high - low < 1e-14) break;
    z = next > low && next < high ? next : Math.min((low + high) / 2, 2 * z);
  }
  return z;
}
