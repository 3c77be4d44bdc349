import { type Matrix, zeros } from '../../../linalg/index.ts';

/**
 * The cubic spline through five or more equally spaced matrices, as a function from 0 to 1. The two
 * pieces at each end are one cubic, as in `spline`.
 */
export function splineThrough(values: readonly Matrix[]): (at: number) => Matrix {
  const last = values.length - 1;
  const second = (k: number): Matrix => values[k - 1].plus(values[k], -2).plus(values[k + 1]);

  // The curvatures obey M[k − 1] + 4 M[k] + M[k + 1] = 6·second(k), and equal `second` at the ends.
  const M = [zeros(0), second(1)];
  const couplings = [0, 0];
  for (let k = 2; k < last - 1; k++) {
    couplings[k] = 1 / (4 - couplings[k - 1]);
    M[k] = second(k)
      .times(6)
      .minus(M[k - 1])
      .times(couplings[k]);
  }
  M[last - 1] = second(last - 1);
  for (let k = last - 2; k >= 2; k--) M[k] = M[k].plus(M[k + 1], -couplings[k]);
  M[0] = M[1].times(2).minus(M[2]);
  M[last] = M[last - 1].times(2).minus(M[last - 2]);

  return (at) => {
    const k = Math.min(Math.max(Math.floor(at * last), 0), last - 1);
    const s = at * last - k;
    const r = 1 - s;
    const [left, right] = [(r ** 3 - r) / 6, (s ** 3 - s) / 6];
    return values[k].map(
      (value, i, j) =>
        r * value +
        s * values[k + 1].get(i, j) +
        left * M[k].get(i, j) +
        right * M[k + 1].get(i, j),
    );
  };
}
