// Confidence intervals for what is estimated from independent runs.
import gammaincinv from '@stdlib/math-base-special-gammaincinv';
import { normalQuantile } from '../../linalg/index.ts';

export type Interval = readonly [low: number, high: number];

/**
 * What a sampled variance is multiplied by to give the ends of its interval: (R − 1) s²/σ² is
 * chi-squared with R − 1 degrees of freedom. That is exact for Gaussian signals only.
 */
export function varianceFactors(runs: number, confidence: number): Interval {
  const [shape, tail] = [(runs - 1) / 2, (1 - confidence) / 2];
  return [shape / gammaincinv(tail, shape, true), shape / gammaincinv(tail, shape, false)];
}

/** Wilson's score interval with continuity correction, which still holds for a count of zero. */
export function rateInterval(count: number, runs: number, confidence: number): Interval {
  const z = -normalQuantile((1 - confidence) / 2);
  const end = (k: number, sign: number): number =>
    (k + (z * z) / 2 + sign * z * Math.sqrt((k * (runs - k)) / runs + (z * z) / 4)) /
    (runs + z * z);
  return [count === 0 ? 0 : end(count - 0.5, -1), count === runs ? 1 : end(count + 0.5, 1)];
}
