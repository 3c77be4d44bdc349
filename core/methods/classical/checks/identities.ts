import type { SampledPlant } from '../../../control/index.ts';
import {
  balance,
  balancingScales,
  diagonalOf,
  eigenvalues,
  frobeniusNorm,
  largest,
  reciprocals,
  scaleBoth,
  scaleRows,
  scaleSimilar,
  sum,
  unitOf,
  type ComplexVector,
  type Matrix,
} from '../../../linalg/index.ts';
import { CHECK_LIMITS, type Check, defineCheck } from '../../declaration/index.ts';
import { minus, plus, relativeResidual, relativeTo } from './residual.ts';

const trace = defineCheck(
  'trace',
  CHECK_LIMITS.residual,
  'How far their sum is from the trace of A, relative to its size.',
);
const traceOfSquare = defineCheck(
  'traceOfSquare',
  CHECK_LIMITS.residual,
  'The same for their squares and the square of A.',
);

export const EIGENVALUE_CHECKS = [trace, traceOfSquare];

/** Σ λ = tr A and Σ λ² = tr A², in the balanced units that give the eigenvalues their accuracy. */
export function eigenvalueChecks(A: Matrix, values: ComplexVector): Check[] {
  const { matrix } = balance(A);
  const unit = unitOf(matrix);
  const M = matrix.times(1 / unit);
  const [re, im] = [values.re, values.im].map((part) => part.map((value) => value / unit));
  const size = frobeniusNorm(M);
  const squares = sum(re.map((real, i) => real ** 2 - im[i] ** 2));
  return [
    trace.judge(relativeTo(sum(re) - sum(diagonalOf(M)), size)),
    traceOfSquare.judge(relativeTo(squares - M.inner(M.T), size ** 2)),
  ];
}

// Wider than a residual's limit: the exponential of a matrix far from normal is ill-conditioned.
const commutation = defineCheck(
  'commutation',
  CHECK_LIMITS.agreement,
  'How far the exponential is from commuting with A, relative to the size of both.',
);
const exponentialTrace = defineCheck(
  'trace',
  CHECK_LIMITS.agreement,
  'How far its trace is from the sum of the exponentials of the eigenvalues.',
);

export const EXPONENTIAL_CHECKS = [commutation, exponentialTrace];

/** AE = EA and tr E = Σ exp(λ), in balanced units. */
export function exponentialChecks(exponent: Matrix, exponential: Matrix): Check[] {
  const scales = balancingScales(exponent, 1);
  const [A, E] = [exponent, exponential].map((M) => scaleSimilar(M, scales));
  const { re, im } = eigenvalues(A);
  const expected = sum(re.map((real, i) => Math.exp(real) * Math.cos(im[i])));
  const size = frobeniusNorm(E) * Math.max(1, largest(balance(A).blockNorms));
  return [
    commutation.judge(relativeResidual([plus(A, E), minus(E, A)])),
    exponentialTrace.judge(relativeTo(sum(diagonalOf(E)) - expected, size)),
  ];
}

const heldInput = defineCheck(
  'input',
  CHECK_LIMITS.residual,
  'The relative residual of A Bd = (Ad - I) B, where Ad and Bd are the results.',
);
const sampledNoise = defineCheck(
  'noise',
  CHECK_LIMITS.residual,
  "The relative residual of A Wd + Wd A' = Ad W Ad' - W.",
);

export const SAMPLING_CHECKS = [...EXPONENTIAL_CHECKS, heldInput, sampledNoise];

/** Each integral is checked by what its integrand's derivative integrates to. */
export function samplingChecks(plant: SampledPlant, dt: number, result: SampledPlant): Check[] {
  const scales = balancingScales(plant.A.times(dt), 1);
  const weights = reciprocals(scales);
  const [{ A, B, W }, sampled] = [plant, result].map((model) => ({
    A: scaleSimilar(model.A, scales),
    B: scaleRows(model.B, weights),
    W: scaleBoth(model.W, weights, weights),
  }));
  const E = sampled.A;
  const input = [plus(A, sampled.B), minus(E, B), plus(B)];
  const noise = [plus(A, sampled.W), plus(sampled.W, A.T), minus(E, W, E.T), plus(W)];
  return [
    ...exponentialChecks(A.times(dt), E),
    heldInput.judge(relativeResidual(input)),
    sampledNoise.judge(relativeResidual(noise)),
  ];
}
