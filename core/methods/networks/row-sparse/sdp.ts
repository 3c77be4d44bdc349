import { Program, product, symmetricBlocks, total } from '../../../conic/index.ts';
import {
  diagonalOf,
  largest,
  reciprocals,
  scaleBoth,
  scaleColumns,
  diagonal,
} from '../../../linalg/index.ts';
import { independentEquations, unreachableData } from './dependence.ts';
import { equationMatrix } from './observations.ts';
import { type Algorithm, gainFrom } from './problem.ts';

/** An interior-point method leaves no exact zeros: a channel below this share of the largest is dropped. */
const NEGLIGIBLE = 1e-5;

/**
 * The conic form: minimise tr(Q X) + tr(R T) + Σ price · t with [T Y; Y' X] ⪰ 0 and |rows of Y| ≤ t.
 * The states and inputs are in units in which the start has variances and costs near 1.
 */
export const semidefinite: Algorithm = ({ plant, observations, width, g, watch }, start) => {
  const { A, B, Q, R, V } = plant;
  const [n, m] = [B.rows, B.columns];
  const { length, worth, U, multipliers } = start;
  const x = diagonalOf(start.X).map(Math.sqrt);
  const u = diagonalOf(R).map((weight) => Math.sqrt(worth / (m * weight)));
  const perX = reciprocals(x);

  const program = new Program();
  const [X, Y, T] = [program.symmetric(n), program.matrix(m, n), program.symmetric(m)];
  program.requireSemidefinite(symmetricBlocks([[T, Y], [X]]));
  const drift = product(scaleBoth(A, perX, x), X).minus(product(scaleBoth(B, perX, u), Y));
  program.requireEqual(drift.plusTranspose(), scaleBoth(V, perX, perX).times(-1));
  const C = scaleColumns(observations.C, x);
  for (const equation of independentEquations({ plant, observations, width }, start.K)) {
    program.requireEqual(X.inner(equationMatrix(C, equation)), equation.value);
  }
  const rows = product(diagonal(u), Y, diagonal(x)).times(1 / length);
  const penalties = Array.from(g.prices).flatMap((price, channel) => {
    if (price === 0) return [];
    const bound = program.scalar();
    program.requireNormAtMost(rows.block(channel * width, 0, width, n), bound);
    return bound.times(price * length);
  });
  const cost = total([X.inner(scaleBoth(Q, x, x)), T.inner(scaleBoth(R, u, u)), ...penalties]);
  const solution = program.minimise(cost.times(1 / worth), {
    tolerance: 1e-10,
    onIteration: ({ accuracy }) => watch(accuracy),
  });

  if (solution.status === 'infeasible' && observations.equations.length > 0) {
    throw unreachableData();
  }
  const gain = gainFrom(solution.value(X), solution.value(Y));
  if (gain === null) return { at: start, converged: false };
  const norms = g.groups.norms(solution.value(rows));
  const least = NEGLIGIBLE * Math.max(largest(norms), 0.01);
  const kept = norms.map((norm, channel) => Number(norm > least || g.prices[channel] === 0));
  const K = g.groups.scale(scaleBoth(gain, u, perX), kept);
  return { at: { K, U, multipliers }, converged: solution.accuracy <= 1e-6 };
};
