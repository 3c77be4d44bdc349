import { complex, type ComplexMatrix } from '../../linalg/index.ts';
import { FrequencyResponse } from '../frequency.ts';
import type { Complex } from './roots.ts';
import type { StateSpace } from './state-space.ts';

/** G at any point, including its improper part. Exactly at a pole the entries are infinite. */
export function transferFunction(G: StateSpace): (point: Complex) => ComplexMatrix {
  const proper = new FrequencyResponse(G);
  return (point) => {
    let value = proper.evaluate(point);
    let power = point;
    for (const rate of G.rates ?? []) {
      value = complex.plus(value, complex.times(complex.fromReal(rate), power));
      power = complex.multiply(power, point);
    }
    return value;
  };
}
