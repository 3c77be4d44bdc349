import { NoSolutionError, lqr } from '../../../control/index.ts';
import { Matrix, congruence, diagonalOf, scaleRows } from '../../../linalg/index.ts';
import { infeasible } from '../../declaration/index.ts';
import type { LinearMap } from '../../optimisation/index.ts';

/** x' = A x + B u + noise of covariance V, with the cost E[x'Qx + u'Ru]. */
export interface Plant {
  A: Matrix;
  B: Matrix;
  Q: Matrix;
  R: Matrix;
  V: Matrix;
}

export function plantOf({ A, B, G, W, Q, R }: Omit<Plant, 'V'> & { G: Matrix; W: Matrix }): Plant {
  return { A, B, Q, R, V: congruence(G, W) };
}

/** The plant with the listed inputs only. */
export function withInputs(plant: Plant, kept: readonly number[]): Plant {
  return { ...plant, B: plant.B.select(null, kept), R: plant.R.select(kept, kept) };
}

/** Runs a Riccati design, and reports a problem without a solution as infeasible. */
export function orInfeasible<Design>(design: () => Design): Design {
  try {
    return design();
  } catch (error) {
    throw error instanceof NoSolutionError ? infeasible(error.message) : error;
  }
}

export function requireCentralGain(plant: Plant): Matrix {
  return orInfeasible(() => lqr(plant).K);
}

export function isDiagonal({ data, columns }: Matrix): boolean {
  return data.every((entry, k) => entry === 0 || k % (columns + 1) === 0);
}

/** D ↦ M D, with no matrix product when M is diagonal, as weights mostly are. */
export function leftProduct(M: Matrix): LinearMap {
  if (!isDiagonal(M)) return (D) => M.times(D);
  const entries = diagonalOf(M);
  return entries.every((entry) => entry === entries[0])
    ? (D) => D.times(entries[0])
    : (D) => scaleRows(D, entries);
}

/** M + M' */
export function plusTranspose({ rows: n, data }: Matrix): Matrix {
  const result = new Float64Array(n * n);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++)
      result[i * n + j] = result[j * n + i] = data[i * n + j] + data[j * n + i];
  }
  return new Matrix(n, n, result);
}
