import {
  type Matrix,
  NumericalError,
  cholesky,
  diagonalOf,
  largest,
  qr,
  range,
  scaleColumns,
  solve,
  solveCholesky,
  stack,
  zeros,
} from '../../../linalg/index.ts';
import type { LinearMap } from '../../optimisation/index.ts';

/** Rounding, or an approximate Hessian, can leave H short of definite: then its diagonal is raised. */
function inverseOf(H: Matrix): LinearMap {
  const entries = diagonalOf(H).map(Math.abs);
  const spare = largest(entries) || 1;
  let L = cholesky(H);
  for (let share = 1e-14; !L && share < 1e3; share *= 100) {
    const raised = H.copy();
    entries.forEach((entry, i) => raised.set(i, i, entry + share * (entry || spare)));
    L = cholesky(raised);
  }
  const factor = L;
  if (!factor) throw new NumericalError('The curvature of the cost is out of range.');
  return (b) => solveCholesky(factor, b);
}

/** As `inverseOf` on the null space of E. The entries with least curvature are eliminated. */
function inverseWithin(H: Matrix, E: Matrix): LinearMap {
  if (E.rows === 0) return inverseOf(H);
  const softness = diagonalOf(H).map((curvature) => 1 / Math.sqrt(Math.abs(curvature) || 1));
  const { order } = qr(scaleColumns(E, softness), { thin: true, pivot: true });
  const [basic, rest] = [order.slice(0, E.rows), order.slice(E.rows)];
  if (rest.length === 0) return (b) => zeros(b.rows, 1);
  const T = solve(E.select(null, basic), E.select(null, rest)).times(-1);
  const cross = H.select(basic, rest).plus(H.select(basic, basic).times(T), 0.5);
  const inverse = inverseOf(
    H.select(rest, rest).plus(stack([T, cross]).transposedTimes(stack([cross, T]))),
  );
  return (b) => {
    const d = inverse(b.select(rest, null).plus(T.transposedTimes(b.select(basic, null))));
    return scatter(stack([T.times(d), d]), order, b.rows);
  };
}

function scatter(values: Matrix, places: readonly number[], length: number): Matrix {
  const result = zeros(length, 1);
  places.forEach((place, at) => (result.data[place] = values.data[at]));
  return result;
}

/**
 * Maps g to the d that minimises g'd + d'Hd / 2, moving only the `free` entries of x, with E d = 0,
 * and whatever follows the `m` entries of x.
 */
export function newtonSteps(H: Matrix, m: number, free: readonly number[], E: Matrix): LinearMap {
  const moving = [...free, ...range(H.rows - m).map((extra) => m + extra)];
  const inverse = inverseWithin(
    moving.length === H.rows ? H : H.select(moving, moving),
    zeros(E.rows, moving.length).setBlock(0, 0, E),
  );
  return (g) => scatter(inverse(g.select(moving, null)).times(-1), moving, H.rows);
}
