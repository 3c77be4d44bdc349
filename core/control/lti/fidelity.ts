// How well one form of a transfer function stands for another, along the frequency axis.
import { complex, EPSILON, largest } from '../../linalg/index.ts';
import { fromFactors, fromPowers, inUnitsOf, logModulus } from './evaluation.ts';
import { asProduct, isZero, type Polynomial } from './polynomial.ts';
import { axisProbes } from './probes.ts';
import { type Factored, type Rational, valueAt } from './rational.ts';
import { type Complex, distance, modulus } from './roots.ts';
import type { StateSpace } from './state-space.ts';
import { scalarTransfer } from './transfer.ts';

/** What rounding typically does to a sum, as a share of the total size of its terms. */
const TYPICAL_ROUNDING = EPSILON / 8;

/** How many roundings of its terms a response from matrices may be off by. */
const MATRIX_ROUNDINGS = 100;

/** The share of the peak response that is lost where the coefficients, rounded, stand for the ratio. */
export function coefficientLoss({ numerator, denominator }: Rational, dt: number): number {
  if (isZero(numerator)) return 0;
  const samples = axisProbes(denominator.roots, dt).map((point) => {
    const [top, bottom] = [numerator, denominator].map((part) => logSizes(part, point));
    const error = Math.max(top.error, top.value + bottom.error - bottom.value);
    return { gain: top.value - bottom.value, error: error - bottom.value };
  });
  if (samples.some(({ error }) => Number.isNaN(error))) return Infinity;
  const peak = largest(samples.map(({ gain }) => gain));
  return Math.exp(largest(samples.map(({ error }) => error)) - peak);
}

/** The logarithms of the size of p by its roots, and of the error to expect from its coefficients. */
function logSizes(p: Polynomial, point: Complex): { value: number; error: number } {
  const byRoots = fromFactors(asProduct(p), point).value;
  const { value, sensitivity } = fromPowers(p.coefficients, point);
  const error = Math.max(
    distance(value, inUnitsOf(byRoots, value)),
    TYPICAL_ROUNDING * sensitivity,
  );
  return { value: logModulus(byRoots), error: logModulus({ ...value, re: error, im: 0 }) };
}

/** The largest difference between two responses, beyond what rounding explains. */
export interface Mismatch {
  /** As a share of the response at the same frequency. */
  relative: number;
  /** As a share of the peak response. */
  ofPeak: number;
}

/** The response of matrices with one input and one output, for factors to be measured against. */
export class AxisResponse {
  private readonly samples: { point: Complex; value: Complex; noise: number }[];

  constructor(G: StateSpace, poles: readonly Complex[], dt: number) {
    const sample = scalarTransfer(G);
    this.samples = axisProbes(poles, dt).map((point) => {
      const { value, terms } = sample(point);
      return { point, value, noise: MATRIX_ROUNDINGS * EPSILON * terms };
    });
  }

  mismatch(path: Factored): Mismatch {
    const sizes = this.samples.map(({ value }) => modulus(value));
    const errors = this.samples.map(({ point, value, noise }) => {
      const error = distance(valueAt(path, point), value) - noise;
      return Number.isNaN(error) ? Infinity : Math.max(error, 0);
    });
    const share = (error: number, size: number): number => error && error / size;
    return {
      relative: largest(errors.map((error, k) => share(error, sizes[k]))),
      ofPeak: share(largest(errors), largest(sizes)),
    };
  }

  /** These roots, with the gain that matches the response at its peak. */
  fitted(zeros: readonly Complex[], poles: readonly Complex[]): Factored {
    const { point, value } = this.samples.reduce((a, b) =>
      modulus(b.value) > modulus(a.value) ? b : a,
    );
    const reciprocal = valueAt({ zeros: poles, poles: zeros, k: 1 }, point);
    return { zeros, poles, k: complex.multiply(value, reciprocal).re };
  }
}
