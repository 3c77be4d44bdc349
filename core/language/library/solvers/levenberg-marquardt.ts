import {
  EPSILON,
  type Matrix,
  column,
  diagonal,
  fromRows,
  isFinite,
  leastSquares,
  range,
  scaleColumns,
  stack,
  vectorNorm,
  zeros,
} from '../../../linalg/index.ts';

type Residual = (x: Float64Array) => Float64Array;

function jacobian(f: Residual, x: Float64Array, fx: Float64Array): Matrix {
  const slopes = Array.from(x, (entry, j) => {
    const step = Math.sqrt(EPSILON) * Math.max(Math.abs(entry), 1);
    return f(x.with(j, entry + step)).map((value, i) => (value - fx[i]) / step);
  });
  return fromRows(slopes).T;
}

/**
 * A local minimum of ‖f(x)‖, by Gauss–Newton steps with Marquardt's damping and a Jacobian from
 * differences. It need not be a root: the caller looks at the residual.
 */
export function levenbergMarquardt(
  f: Residual,
  start: Float64Array,
  maxIterations: number,
): { x: Float64Array; residual: Float64Array } {
  let [x, residual] = [start, f(start)];
  let damping = 1e-3;
  for (let iteration = 0; iteration < maxIterations && vectorNorm(residual) > 0; iteration++) {
    const J = jacobian(f, x, residual);
    if (!isFinite(J)) break;
    const scales = range(x.length).map((j) => 1 / (vectorNorm(J.getColumn(j)) || 1));
    const right = stack([column(residual), zeros(x.length, 1)]);
    const from = x;
    for (; x === from && damping < 1e16; damping *= 4) {
      const damped = stack([
        scaleColumns(J, scales),
        diagonal(scales.map(() => Math.sqrt(damping))),
      ]);
      const step = leastSquares(damped, right).data;
      const trial = from.map((entry, j) => entry - scales[j] * step[j]);
      const value = f(trial);
      if (vectorNorm(value) < vectorNorm(residual))
        [x, residual, damping] = [trial, value, Math.max(damping / 40, 1e-30)];
    }
    if (x === from) break;
  }
  return { x, residual };
}
