import {
  EPSILON,
  type Matrix,
  column,
  diagonal,
  gram,
  qr,
  range,
  rowLengths,
  semidefiniteFactor,
  solveLower,
  solveLowerTransposed,
  beside,
  zeros,
} from '../linalg/index.ts';
import { type Automorphism, centring } from './cones/automorphism.ts';
import {
  type ConeBlock,
  type ConicProblem,
  type HomogeneousPoint,
  placeCones,
  slackAt,
} from './problem.ts';
import { SparseMatrix } from './sparse/sparse-matrix.ts';
import { addScaled } from './vectors.ts';

/** A direction that the data see less than this share of its variables is only rounding. */
const UNSEEN = 16 * EPSILON;

/** The same problem, in coordinates where an iterate is of size 1 in every direction. */
export interface Zoom {
  problem: ConicProblem;
  start: HomogeneousPoint;
  back: (point: HomogeneousPoint) => HomogeneousPoint;
}

/**
 * Changes coordinates to x = x₀ + L⁻ᵀ x̂, ŝ = T s and z = z₀ + μ T'ẑ, where T takes the iterate's
 * slack to the identity, T A L⁻ᵀ has orthonormal columns, and z₀ holds its multipliers of equations.
 *
 * The Newton system squares the condition number of T A, and so ends the path early where the
 * solution is large or nearly singular. Here it is factored by QR, once, and the path can go on.
 * The new problem is dense. Undefined if rounding has put the iterate outside the cones.
 */
export function zoomIn(problem: ConicProblem, at: HomogeneousPoint, mu: number): Zoom | undefined {
  const { P, q, A, cones } = problem;
  const blocks = placeCones(cones);
  const x0 = at.x.map((value) => value / at.tau);
  const slack = slackAt(problem, x0);
  const terms = A.termSizes(x0);
  const costUnit = mu / at.tau ** 2;
  const s0 = at.s.map((value) => value / at.tau);
  const z0 = new Float64Array(A.rows);
  for (const { start, end } of blocks.filter(({ kind }) => kind === 'zero')) {
    for (let i = start; i < end; i++) {
      // An equation is weighed as an inequality whose slack is the residual to be expected.
      s0[i] = Math.max(mu / at.tau, Math.abs(slack[i]), UNSEEN * terms[i]);
      z0[i] = at.z[i] / at.tau;
    }
  }
  const T = productMap(blocks, s0);
  if (!T) return undefined;

  // One row for each variable: the constraints, and the square root of the curvature.
  const constraints = A.T.toDense();
  for (const j of range(A.columns)) {
    const row = constraints.data.subarray(j * A.rows, (j + 1) * A.rows);
    row.set(T.apply(row));
  }
  const root = P.values.length > 0 ? semidefiniteFactor(P.toDense()) : zeros(A.columns, 0);
  const curvature = root.times(costUnit ** -0.5);
  const L = triangularFactor(beside([constraints, curvature]));

  const slope = q.slice();
  P.multiplyAdd(1, x0, slope);
  A.multiplyAddTransposed(1, z0, slope);
  return {
    problem: {
      P: SparseMatrix.fromDense(gram(solveLower(L, curvature))),
      q: solveLower(L, column(slope)).times(1 / costUnit).data,
      constant: 0,
      A: SparseMatrix.fromDense(solveLower(L, constraints).T),
      b: T.apply(slack),
      cones,
    },
    start: {
      x: new Float64Array(A.columns),
      s: T.apply(at.s).map((value) => value / at.tau),
      z: T.inverseAdjoint(at.z.map((value, i) => (value / at.tau - z0[i]) / costUnit)),
      tau: 1,
      kappa: at.kappa / at.tau / costUnit,
    },
    back(point) {
      const x = solveLowerTransposed(L, column(point.x)).data;
      const z = T.adjoint(point.z).map((value) => costUnit * value);
      addScaled(x, point.tau, x0);
      addScaled(z, point.tau, z0);
      return { x, s: T.inverse(point.s), z, tau: point.tau, kappa: costUnit * point.kappa };
    },
  };
}

/** An invertible L with L L' = M M', to rounding. */
function triangularFactor(M: Matrix): Matrix {
  const floor = diagonal(rowLengths(M).map((length) => UNSEEN * length || 1));
  return qr(beside([M, floor]).T, { thin: true }).R.T;
}

function productMap(blocks: readonly ConeBlock[], s: Float64Array): Automorphism | undefined {
  const maps = blocks.map((block) => centring(block, s.subarray(block.start, block.end)));
  if (!maps.every((map) => map !== undefined)) return undefined;
  const blockwise = (name: keyof Automorphism) => (y: Float64Array) => {
    const image = new Float64Array(y.length);
    blocks.forEach(({ start, end }, k) => {
      const part = y.subarray(start, end);
      if (part.some((value) => value !== 0)) image.set(maps[k][name](part), start);
    });
    return image;
  };
  return {
    apply: blockwise('apply'),
    inverse: blockwise('inverse'),
    adjoint: blockwise('adjoint'),
    inverseAdjoint: blockwise('inverseAdjoint'),
  };
}
