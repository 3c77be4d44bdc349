import { type Matrix, identity, range, stack, zeros } from '../../../linalg/index.ts';
import type { Policies } from './policies.ts';
import type { RobustProblem } from './problem.ts';

/** The inputs, stacked over time, are offset + gain · signal. */
export interface Law {
  offset: Matrix;
  gain: Matrix;
}

/**
 * The policy `seen` as a law on the measurements y, or on the purified outputs. For those, the
 * filter follows the state less the noise-free model, which neither mu0 nor the inputs move.
 */
export function lawOn(
  signal: 'measured' | 'purified',
  { N, n, m, p, A, B, C, start }: RobustProblem,
  { innovations: { brought, outputs, kicks }, feedback }: Policies,
  seen: Matrix,
): Law {
  const width = 1 + p * N;
  const nu = zeros(seen.columns, width).setBlock(0, 0, identity(1));
  let xhat = zeros(n, width);
  if (signal === 'measured') xhat.setBlock(0, 0, start.block(0, 0, n, 1));
  const inputs = range(N).map((t) => {
    const predicted = C[t].times(xhat);
    for (let i = 0; i < p; i++) {
      const j = brought[p * t + i];
      if (j === undefined) continue;
      const expected = outputs[t]
        .select([i], null)
        .times(nu)
        .plus(predicted.select([i], null));
      const news = zeros(1, width)
        .set(0, 1 + p * t + i, 1)
        .minus(expected);
      nu.setBlock(j, 0, news.times(1 / outputs[t].get(i, j)));
    }
    let u = seen.block(n * N + m * t, 0, m, seen.columns).times(nu);
    if (signal === 'measured' && t > 0) {
      // Zero but for rounding, which an unstable plant would magnify if nothing corrected it.
      const drift = xhat.minus(seen.block(n * (t - 1), 0, n, seen.columns).times(nu));
      u = u.minus(feedback[t].times(drift));
    }
    xhat = A[t].times(xhat).plus(kicks[t].times(nu));
    if (signal === 'measured') xhat = xhat.plus(B[t].times(u));
    return u;
  });
  const law = stack(inputs);
  return { offset: law.block(0, 0, m * N, 1), gain: law.block(0, 1, m * N, p * N) };
}
