// Runs a returned controller on the plant, step by step, for every column of [1; z; e].
import { Matrix, largest, rowLengths, stack, zeros } from '../../../linalg/index.ts';
import type { RobustProblem } from './problem.ts';
import { rangesOf } from './terms.ts';

/** u = h + H v on the purified outputs, and the same policy as u = feedforward − K y. */
export interface RobustController {
  h: Matrix;
  H: Matrix;
  feedforward: Matrix;
  K: Matrix;
}

export type Form = 'H' | 'K';

/** The response of w = [x_1; ...; x_N; u_0; ...; u_{N−1}]. */
export function runController(
  problem: RobustProblem,
  controller: RobustController,
  form: Form,
): Matrix {
  const { N, n, m, p, A, B, C, start, pushes, sensed } = problem;
  const [offset, gain] =
    form === 'H' ? [controller.h, controller.H] : [controller.feedforward, controller.K.times(-1)];
  const width = start.columns;
  const signals = zeros(p * N, width);
  const x = [start];
  let model = zeros(n, width).setBlock(0, 0, start.block(0, 0, n, 1));
  const u = A.map((_, t) => {
    const y = C[t].times(x[t]).plus(sensed[t]);
    signals.setBlock(p * t, 0, form === 'H' ? y.minus(C[t].times(model)) : y);
    const known = p * (t + 1);
    const past = new Matrix(known, width, signals.data.subarray(0, known * width));
    const planned = zeros(m, width).setBlock(0, 0, offset.select([t], null).T);
    const input = planned.plus(gain.block(m * t, 0, m, known).times(past));
    x.push(A[t].times(x[t]).plus(B[t].times(input)).plus(pushes[t]));
    model = A[t].times(model).plus(B[t].times(input));
    return input;
  });
  return stack([...x.slice(1), ...u]);
}

/** The largest difference in any state or input, against its range. */
export function mismatch(problem: RobustProblem, w: Matrix, other: Matrix): number {
  const ranges = rangesOf(problem, w);
  // A signal that is held at zero has only rounding for a range.
  const least = 1e-6 * largest(ranges);
  const errors = rowLengths(w.minus(other)).map((error, i) =>
    error === 0 ? 0 : error / Math.max(ranges[i], least),
  );
  const worst = largest(errors);
  return Number.isNaN(worst) ? Infinity : worst;
}
