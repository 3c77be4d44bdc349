import { type Matrix, column, range, rowLengths, stack, zeros } from '../../../linalg/index.ts';
import { GrowingBasis, padded, rowOf } from './growing-basis.ts';
import type { RobustProblem } from './problem.ts';

/**
 * The measurements as innovations ν = basis · [1; z; e], whose rows are orthonormal and do not depend
 * on the control. The first is the constant 1. The state is xhat + unseen, where
 *
 *     y_t = C xhat_t + outputs_t ν,   xhat_{t+1} = A xhat_t + B u_t + kicks_t ν,   xhat_0 = mu0.
 *
 * This is a square-root Kalman filter, so nothing in it grows with an unstable plant that is observed.
 */
export interface Innovations {
  basis: Matrix;
  /** The first step at which each is known. */
  steps: number[];
  /** For each output of each step, the innovation that it brings, if it brings any. */
  brought: (number | undefined)[];
  outputs: Matrix[];
  kicks: Matrix[];
  /** Steps 1 to N, stacked. */
  unseen: Matrix;
}

/** What is left of a row, against its size before cancellation, below which it is no news. */
const NO_NEWS = 1e-10;
const ROUNDING = 1e-13;

export function innovationsOf({ p, A, C, start, pushes, sensed }: RobustProblem): Innovations {
  const basis = new GrowingBasis(start.columns);
  basis.add(zeros(1, start.columns).set(0, 0, 1).data, 0);
  const steps = [0];
  const brought: Innovations['brought'] = [];
  const outputs: number[][][] = [];
  const kicks: number[][][] = [];
  const unseen = [start.map((entry, _, j) => (j === 0 ? 0 : entry))];

  A.forEach((_, t) => {
    const lengths = column(rowLengths(unseen[t]));
    const sizesOf = (map: Matrix, added: Matrix): Float64Array =>
      map
        .map(Math.abs)
        .times(lengths)
        .plus(column(rowLengths(added))).data;

    const y = C[t].times(unseen[t]).plus(sensed[t]);
    const ySizes = sizesOf(C[t], sensed[t]);
    outputs[t] = range(p).map((i) => {
      const coordinates = basis.add(rowOf(y, i), NO_NEWS * ySizes[i]);
      brought.push(basis.count > steps.length ? steps.push(t) - 1 : undefined);
      return coordinates;
    });

    const next = A[t].times(unseen[t]).plus(pushes[t]);
    kicks[t] = range(next.rows).map((i) => basis.project(rowOf(next, i)));
    // What rounding leaves of a state that is known exactly must not pass for news later.
    const sizes = sizesOf(A[t], pushes[t]);
    rowLengths(next).forEach((length, i) => {
      if (length <= ROUNDING * sizes[i]) rowOf(next, i).fill(0);
    });
    unseen.push(next);
  });
  return {
    basis: basis.matrix,
    steps,
    brought,
    outputs: outputs.map((rows) => padded(rows, basis.count)),
    kicks: kicks.map((rows) => padded(rows, basis.count)),
    unseen: stack(unseen.slice(1)),
  };
}
