import { LIMITS } from '../../../limits.ts';
import { type Matrix, zeros } from '../../../linalg/index.ts';
import { invalid } from '../../declaration/index.ts';
import type { FiniteLoop } from '../../simulation/finite-runs.ts';
import type { OutputController } from './checks.ts';
import type { OutputProblem } from './problem.ts';

export function outputLoop(
  problem: OutputProblem,
  { K, L, dither, Sigma }: OutputController & { Sigma: Matrix[] },
): FiniteLoop {
  const { N, n, m, A, B, noise, sensor } = problem;
  const v = zeros(N, m);
  const reference = zeros(N, sensor?.Cm[0].rows ?? n);
  if (sensor && dither) {
    throw invalid('exact', 'A controller with both a filter and dither cannot be run as a loop.');
  }
  return {
    kind: 'finite',
    plant: A.map((_, k) => {
      return { A: A[k], B: B[k], noise: noise[k], C: sensor?.Cm[k], V: sensor?.V[k] };
    }),
    controller:
      sensor && L
        ? { kind: 'history', v, reference, H: gainOnMeasurements(problem, sensor.Cm, K, L) }
        : { kind: 'scheduled', v, reference, K, dither },
    mu: zeros(N + 1, n),
    Sigma,
    constraints: [],
  };
}

/** The filter and the gain as one law, u = −H y. */
function gainOnMeasurements(
  { N, n, m, A, B }: OutputProblem,
  Cm: Matrix[],
  K: Matrix[],
  L: Matrix[],
): Matrix {
  const r = Cm[0].rows;
  if (N * m * N * r > LIMITS.matrixEntries) {
    throw invalid(
      'N',
      `A filter of ${N} steps is too long to write as a gain on its measurements.`,
    );
  }
  const H = zeros(N * m, N * r);
  let estimate = zeros(n, N * r);
  for (let k = 0; k < N; k++) {
    estimate = estimate.minus(L[k].times(Cm[k].times(estimate))).setBlock(0, k * r, L[k]);
    const feedback = K[k].times(estimate);
    H.setBlock(k * m, 0, feedback);
    estimate = A[k].times(estimate).minus(B[k].times(feedback));
  }
  return H;
}
