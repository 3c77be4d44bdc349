import { complex, type ComplexMatrix, type Matrix } from '../../linalg/index.ts';
import { FrequencyResponse, LARGEST_UNREDUCED } from '../frequency.ts';
import type { Complex } from './roots.ts';
import type { StateSpace } from './state-space.ts';

/** A response that is this small a share of its terms has lost too much to the reduction of A. */
const CANCELLED = 1e-5;

/** Above this order, a point costs too much without the reduction. */
const LARGEST_RETRIED = 150;

interface Sample<Value, Terms> {
  value: Value;
  /** The total size of the terms that the value is the sum of. Its rounding is a share of this. */
  terms: Terms;
}

/** G at any point, including its improper part. Exactly at a pole the entries are infinite. */
export function transferFunction(G: StateSpace): (point: Complex) => ComplexMatrix {
  const sample = sampler(G);
  return (point) => sample(point).value;
}

/** The same for one input and one output, with the size of the terms. */
export function scalarTransfer(G: StateSpace): (point: Complex) => Sample<Complex, number> {
  const sample = sampler(G);
  return (point) => {
    const { value, terms } = sample(point);
    return { value: complex.entry(value, 0, 0), terms: terms.get(0, 0) };
  };
}

function sampler(G: StateSpace): (point: Complex) => Sample<ComplexMatrix, Matrix> {
  const n = G.A.rows;
  const quick = new FrequencyResponse(G);
  // Far down a steep roll-off, the digits depend on the zeros and the small entries of A.
  const mayRetry = n > LARGEST_UNREDUCED && n <= LARGEST_RETRIED;
  const careful = mayRetry ? new FrequencyResponse(G, { reduce: false }) : undefined;
  return (point) => {
    let { value, terms } = quick.evaluateWithTerms(point);
    if (careful && complex.abs(value).data.some((size, k) => size < CANCELLED * terms.data[k])) {
      ({ value, terms } = careful.evaluateWithTerms(point));
    }
    let power = point;
    for (const rate of G.rates ?? []) {
      const term = complex.times(complex.fromReal(rate), power);
      value = complex.plus(value, term);
      terms = terms.plus(complex.abs(term));
      power = complex.multiply(power, point);
    }
    return { value, terms };
  };
}
