// Actuators that push as others do, or not at all, and sensors that tell nothing new.
import {
  type Matrix,
  congruence,
  diagonal,
  identity,
  leastSquares,
  maxAbs,
  range,
  rank,
  reciprocals,
  scaleBoth,
  scaleColumns,
  scaleRows,
  solvePositiveDefinite,
  vectorNorm,
} from '../../../linalg/index.ts';
import { unitAlong } from '../../units/index.ts';

/** Columns of unit length that are dependent to within this are dependent. */
const DEPENDENT = 1e-12;

/** The inputs u = spread·v do the work of v on the columns `kept`, at the least price. */
export interface Allocation {
  kept: number[];
  spread: Matrix;
}

/** Factors that give each column a length of 1. */
export const unitWeights = (M: Matrix): number[] =>
  range(M.columns).map((j) => 1 / (vectorNorm(M.getColumn(j)) || 1));

/** With rows and columns of one size, so that their units do not decide a rank. */
function evened(M: Matrix): { even: Matrix; weights: number[] } {
  const sizes = range(M.rows).map((i) => maxAbs(M.select([i], null)) || 1);
  const rows = scaleRows(M, reciprocals(sizes));
  const weights = unitWeights(rows);
  return { even: scaleColumns(rows, weights), weights };
}

/** The columns that are not combinations of those before them. */
export function independentColumns(M: Matrix): number[] {
  const { even } = evened(M);
  const all = range(M.columns);
  if (rank(even, DEPENDENT) === M.columns) return all;
  const kept: number[] = [];
  for (const j of all) {
    if (rank(even.select(null, [...kept, j]), DEPENDENT) > kept.length) kept.push(j);
  }
  return kept;
}

/** With B = B(:, kept) Γ, the least u'Ru has spread = R⁻¹Γ'(Γ R⁻¹ Γ')⁻¹. */
function allocate(B: Matrix, R: Matrix): Allocation {
  const kept = independentColumns(B);
  if (kept.length === B.columns) return { kept, spread: identity(B.columns) };
  const { even, weights } = evened(B);
  const shares = leastSquares(even.select(null, kept), even);
  const keptWeights = kept.map((j) => weights[j]);
  const Gamma = scaleBoth(shares, keptWeights, reciprocals(weights));
  const cheap = solvePositiveDefinite(R, Gamma.T);
  return { kept, spread: solvePositiveDefinite(Gamma.times(cheap).symmetrised(), cheap.T).T };
}

/** The plant with independent inputs v. A gain K for it is spread·K for the plant that was given. */
export function withIndependentInputs<Given extends Record<'B' | 'R', Matrix>>(
  given: Given,
): Allocation & { plant: Given } {
  const { kept, spread } = allocate(given.B, given.R);
  const plant = { ...given, B: given.B.select(null, kept), R: congruence(spread.T, given.R) };
  return { kept, spread, plant };
}

/** blend·y equals the independent readings `kept`, and draws on each sensor against its own size. */
export function blendSensors(
  C: Matrix,
  stateUnits: Float64Array,
): { kept: number[]; blend: Matrix } {
  const sizes = range(C.rows).map((i) => unitAlong(C.getRow(i), stateUnits) ** 2);
  const { kept, spread } = allocate(C.T, diagonal(sizes));
  return { kept, blend: spread.T };
}
