import { congruence, zeros } from '../../../linalg/index.ts';
import { brief, invalid } from '../../declaration/index.ts';
import type { FiniteLoop } from '../../simulation/finite-runs.ts';
import type { RobustInput } from './fields.ts';
import { correlatingField, inSteps } from './sampling.ts';
import type { RobustResult } from './solve.ts';

/** An error in K beyond this would show in a simulation. */
const MOST_ERROR = 1e-3;

/** The loop under the noise alone, with no disturbance. */
export function robustLoop(input: RobustInput, result: RobustResult): FiniteLoop {
  const { N, A, B, C, G, W, V } = inSteps(input);
  const { feedforward, K, mu, Sigma, checkedForm, conversionError } = result;
  const correlated = correlatingField(input);
  if (correlated) {
    throw invalid(
      correlated,
      `A loop has independent white noises, so it cannot have ${correlated}.`,
    );
  }
  if (checkedForm === 'H' && conversionError > MOST_ERROR) {
    const cause = `K is off by ${brief(conversionError, 2)} of a signal's range`;
    throw invalid(
      'objective',
      `This design cannot be run as a gain on its measurements: ${cause}.`,
    );
  }
  return {
    kind: 'finite',
    plant: A.map((_, t) => ({ A: A[t], B: B[t], noise: congruence(G[t], W[t]), C: C[t], V: V[t] })),
    controller: { kind: 'history', v: feedforward, reference: zeros(N, C[0].rows), H: K },
    mu,
    Sigma,
    constraints: [],
  };
}
