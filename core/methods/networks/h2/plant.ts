import { NoSolutionError, type RiccatiSolution, lqr } from '../../../control/index.ts';
import { Matrix, diagonalOf, scaleRows } from '../../../linalg/index.ts';
import { infeasible } from '../../declaration/index.ts';
import type { LinearMap } from '../../optimisation/index.ts';
import { type WeightedPlant, plantOf } from '../../plant/index.ts';

export function weightedPlantOf(
  input: Parameters<typeof plantOf>[0] & Record<'Q' | 'R', Matrix>,
): WeightedPlant {
  return { ...plantOf(input), Q: input.Q, R: input.R };
}

/** The plant with the listed inputs only. */
export function withInputs(plant: WeightedPlant, kept: readonly number[]): WeightedPlant {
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

/** The LQR design in the plant's kind of time. S is a cross weight. */
export function regulatorOf(plant: WeightedPlant, S?: Matrix): RiccatiSolution {
  return lqr({ ...plant, S, dt: Number(plant.discrete) });
}

export function requireCentralGain(plant: WeightedPlant): Matrix {
  return orInfeasible(() => regulatorOf(plant).K);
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
