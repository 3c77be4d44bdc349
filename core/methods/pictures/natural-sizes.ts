import { spectrumOf, stationaryCovariance } from '../../control/index.ts';
import {
  type Matrix,
  diagonalOf,
  eigenvalues,
  gram,
  largest,
  moduli,
  shifted,
  sum,
} from '../../linalg/index.ts';
import type { Plant } from '../plant/index.ts';

/** A rate below this share of the fastest is an integrator's, split from 0 by rounding. */
const AT_REST = 1e-5;
/** A variance below this share of the largest is rounding. */
const UNREACHED = 1e-28;

const geometricMean = (values: readonly number[]): number =>
  values.length > 0 ? Math.exp(sum(values.map(Math.log)) / values.length) : 1;

/**
 * A rough standard deviation for each state, from the plant alone: what the noise gives it once all
 * poles are damped at the plant's typical rate. The inputs size a state that the noise misses, and
 * one that nothing moves gets 0. A loop much faster than the plant has other proportions.
 */
export function naturalSizes(plant: Plant): number[] {
  const A = damped(plant);
  const [byNoise, byInputs] = [plant.noise, gram(plant.B)].map((drive) => {
    const variances = diagonalOf(stationaryCovariance(A, drive, plant.discrete));
    const least = UNREACHED * largest(variances);
    return Array.from(variances, (variance) => (variance > least ? Math.sqrt(variance) : 0));
  });
  const ratios = byNoise.map((size, i) => size / byInputs[i]);
  const inputSize = geometricMean(ratios.filter((ratio) => ratio > 0 && ratio < Infinity));
  return byNoise.map((size, i) => size || inputSize * byInputs[i]);
}

function damped({ A, discrete }: Plant): Matrix {
  const rates = Array.from(moduli(eigenvalues(discrete ? shifted(A, -1) : A)));
  const least = AT_REST * largest(rates);
  const rate = geometricMean(rates.filter((own) => own > least));
  const { abscissa, radius } = spectrumOf(A, discrete);
  if (discrete) return A.times(1 / (Math.max(radius, 1) * (1 + Math.max(rate, AT_REST))));
  return shifted(A, -Math.max(abscissa, 0) - rate);
}
