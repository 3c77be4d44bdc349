import { zeros } from '../../../linalg/index.ts';
import type { FiniteLoop } from '../../simulation/finite-runs.ts';
import { gainOnStates } from './controller.ts';
import type { SteeringResult } from './evaluate.ts';
import type { SteeringProblem } from './problem.ts';

export function steeringLoop(problem: SteeringProblem, result: SteeringResult): FiniteLoop {
  const { N, n, m, A, B, noise, policy, rows } = problem;
  const { feedforward: v, K, dither, historyGain, mu, Sigma } = result;
  const reference = mu.block(0, 0, N, n);
  return {
    kind: 'finite',
    plant: A.map((_, k) => ({ A: A[k], B: B[k], noise: noise[k] })),
    controller: historyGain
      ? { kind: 'history', v, reference, H: gainOnStates(problem, policy, historyGain) }
      : { kind: 'scheduled', v, reference, K: K ?? A.map(() => zeros(m, n)), dither },
    mu,
    Sigma,
    constraints: rows,
  };
}
