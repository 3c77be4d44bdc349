// Newton's method on the nonzero blocks of K, where the penalty is smooth.
import {
  type Matrix,
  cholesky,
  column,
  diagonal,
  diagonalOf,
  ones,
  range,
  solveCholesky,
  zeros,
} from '../../../linalg/index.ts';
import {
  type GroupPenalty,
  type Groups,
  type LinearMap,
  conjugateGradients,
} from '../../optimisation/index.ts';
import type { H2Sample } from '../h2/index.ts';

/** Ones on the allowed entries of the nonzero blocks. */
export function supportOf(K: Matrix, groups: Groups): Matrix {
  return groups.scale(ones(K.rows, K.columns), groups.norms(K).map(Math.sign));
}

/** Inverts, row by row, the free part of 2 R̃ᵢᵢ X plus the penalty's own curvature. */
function rowPreconditioner({ X, inputPrice }: H2Sample, free: Matrix, extra?: Matrix): LinearMap {
  const spare = 1e-12 * (X.trace() || 1);
  const rows = range(free.rows).map((i) => {
    const columns = range(free.columns).filter((j) => free.get(i, j) !== 0);
    const M = X.select(columns, columns).times(2 * inputPrice.get(i, i));
    columns.forEach((j, k) => {
      M.set(k, k, M.get(k, k) + 2 * inputPrice.get(i, i) * spare + (extra?.get(i, j) ?? 0));
    });
    return {
      columns,
      factor:
        cholesky(M) ?? diagonal(diagonalOf(M).map((entry) => Math.sqrt(Math.abs(entry) || 1))),
    };
  });
  return (residual) => {
    const result = zeros(free.rows, free.columns);
    rows.forEach(({ columns, factor }, i) => {
      const part = solveCholesky(factor, column(columns.map((j) => residual.get(i, j))));
      columns.forEach((j, k) => result.set(i, j, part.data[k]));
    });
    return result;
  };
}

/** The penalty's Hessian, (price / |block|)(D - U ⟨U, D⟩) with U = block / |block|. */
interface Bending {
  times: LinearMap;
  diagonal: Matrix;
}

export function newtonDirection(
  at: H2Sample,
  gradient: Matrix,
  free: Matrix,
  bending?: Bending,
): Matrix {
  const hessian: LinearMap = (D) => {
    const product = at.hessian(D);
    return (bending ? product.plus(bending.times(D)) : product).timesEach(free);
  };
  return conjugateGradients(hessian, gradient.timesEach(free).times(-1), {
    precondition: rowPreconditioner(at, free, bending?.diagonal),
    tolerance: 0.03,
    limit: 100,
  });
}

/** The Newton direction of J + g from K, where J has the given slope, that keeps zero blocks at zero. */
export function penalisedDirection(
  at: H2Sample,
  { groups, prices }: GroupPenalty,
  K: Matrix,
  slope: Matrix,
): Matrix {
  const norms = groups.norms(K);
  const reciprocals = norms.map((norm) => (norm > 0 ? 1 / norm : 0));
  const bends = reciprocals.map((reciprocal, block) => reciprocal && reciprocal * prices[block]);
  const gradient = groups.addScaled(slope.copy(), K, bends);
  if (groups.count === K.size) return newtonDirection(at, gradient, supportOf(K, groups));

  const U = groups.scale(K, reciprocals);
  return newtonDirection(at, gradient, supportOf(K, groups), {
    times: (D) => groups.scale(D.minus(groups.scale(U, groups.inner(U, D))), bends),
    diagonal: groups.scale(
      U.map((entry) => Math.max(0, 1 - entry ** 2)),
      bends,
    ),
  });
}

/** K + step · D, except that a priced block which would reverse is dropped. */
export function withoutReversals(
  { groups, prices }: GroupPenalty,
  K: Matrix,
  D: Matrix,
  step: number,
): Matrix {
  const moved = K.plus(D, step);
  const stays = groups.inner(moved, K);
  for (let block = 0; block < stays.length; block++)
    stays[block] = Number(stays[block] > 0 || prices[block] === 0);
  return groups.scale(moved, stays);
}
