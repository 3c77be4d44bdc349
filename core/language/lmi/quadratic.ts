// Writes a sum of products of affine expressions as an affine part plus a sum of squares.
import { type Affine, build, total } from '../../conic/index.ts';
import { Matrix, diagonalOf, maxAbs, scaleBoth, symmetricEigen } from '../../linalg/index.ts';
import { requireRoom } from '../values/index.ts';

/** factor · left'right. The two are one object if it is a sum of squares. */
export interface Product {
  factor: number;
  left: Affine;
  right: Affine;
}

export interface Quadratic {
  linear: Affine;
  squares: Affine[];
}

/** An eigenvalue of the form, scaled to a unit diagonal, that is no larger than this is rounding. */
const NEGLIGIBLE = 1e-10;

/** The symmetric Q for which the part of second degree is x'Qx, over the listed variables. */
function formOf(products: readonly Product[], variables: readonly number[]): Matrix {
  const n = variables.length;
  requireRoom([n, n]);
  const placeOf = new Map(variables.map((variable, place) => [variable, place]));
  const Q = new Matrix(n, n);
  for (const { factor, left, right } of products) {
    const [rows, columns] = [left, right].map((side) =>
      side.variables.map((v) => placeOf.get(v) ?? 0),
    );
    for (let k = 0; k < left.size; k++) {
      for (let a = left.starts[k]; a < left.starts[k + 1]; a++) {
        for (let b = right.starts[k]; b < right.starts[k + 1]; b++) {
          Q.data[rows[a] * n + columns[b]] += factor * left.factors[a] * right.factors[b];
        }
      }
    }
  }
  return Q.symmetrised();
}

/** F x with F'F = Q, if Q is positive semidefinite. */
function rootOf(Q: Matrix, variables: readonly number[]): Affine | undefined {
  const floor = 1e-12 * maxAbs(Q) || 1;
  const scales = diagonalOf(Q).map((entry) => Math.sqrt(Math.max(Math.abs(entry), floor)));
  const inverses = scales.map((scale) => 1 / scale);
  const { values, vectors } = symmetricEigen(scaleBoth(Q, inverses, inverses));
  if (values[0] < -NEGLIGIBLE * values.length) return undefined;
  const kept = [...values.keys()].filter((k) => values[k] > values.length * Number.EPSILON);
  return build(kept.length, 1, (entry, row) => {
    const weight = Math.sqrt(values[kept[row]]);
    variables.forEach((variable, i) => {
      entry.addVariable(variable, weight * vectors.get(i, kept[row]) * scales[i]);
    });
  });
}

function expand(products: readonly Product[]): Quadratic | undefined {
  const variables = [
    ...new Set(products.flatMap(({ left, right }) => [...left.variables, ...right.variables])),
  ];
  const root = rootOf(formOf(products, variables), variables);
  const linear = build(1, 1, (entry) => {
    for (const { factor, left, right } of products) {
      for (let k = 0; k < left.size; k++) {
        entry.add(left, k, factor * right.constants[k]);
        entry.add(right, k, factor * left.constants[k]);
        entry.addConstant(-factor * left.constants[k] * right.constants[k]);
      }
    }
  });
  return root && { linear, squares: [root] };
}

/** Nothing if the sum is not convex. Terms that are convex alone are kept apart, and so sparse. */
export function asSquares(products: readonly Product[]): Quadratic | undefined {
  const parts: Quadratic[] = [];
  for (const product of products) {
    const { factor, left, right } = product;
    const part =
      left === right && factor > 0
        ? { linear: total([]), squares: [left.times(Math.sqrt(factor))] }
        : expand([product]);
    if (!part) return expand(products);
    parts.push(part);
  }
  return {
    linear: total(parts.map(({ linear }) => linear)),
    squares: parts.flatMap(({ squares }) => squares),
  };
}
