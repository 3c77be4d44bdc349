import {
  type Matrix,
  diagonalOf,
  largest,
  scaleBoth,
  shifted,
  symmetricEigenvalues,
} from '../../../linalg/index.ts';
import type { GroupPenalty } from '../../optimisation/index.ts';
import { type H2Sample, leftProduct } from '../h2/index.ts';
import { type Labels, meansBy } from '../path/index.ts';
import { type Grouping, perBlock } from './units.ts';

const STEPS = 1000;

/** One number for each group, such that their diagonal matrix dominates M. */
function dominatingDiagonal(M: Matrix, labels: Labels): Float64Array {
  const means = meansBy(labels, diagonalOf(M)).map((mean) => (mean > 0 ? mean : 1e-12));
  const scales = labels.of.map((group) => 1 / Math.sqrt(means[group]));
  const top = largest(symmetricEigenvalues(scaleBoth(M, scales, scales))) || 1;
  return means.map((mean) => top * mean);
}

/**
 * The Z = K + D that minimises ⟨∇J, D⟩ + tr(D'R D X) + g(K + D), roughly, by FISTA with restarts.
 * The model's curvature 2 R D X is the exact Hessian at the LQR gain and needs no Lyapunov solve.
 */
export function minimiseModel(at: H2Sample, g: GroupPenalty, grouping: Grouping): Matrix {
  const { x: K, gradient, plant } = at;
  const X = shifted(at.X, 1e-12 * at.X.trace());
  const curvatures = perBlock(
    dominatingDiagonal(plant.R, grouping.inputGroups),
    dominatingDiagonal(X, grouping.stateGroups),
  ).map((product) => 2 * product);
  const steps = curvatures.map((curvature) => 1 / curvature);
  const timesTwoR = leftProduct(plant.R.times(2));

  let [Z, ahead] = [K, K];
  let [momentum, goal] = [0, 0];
  for (let count = 0; count < STEPS; count++) {
    const slope = count === 0 ? gradient : gradient.plus(timesTwoR(ahead.minus(K)).times(X));
    const next = g.prox(ahead.minus(g.groups.scale(slope, steps)), steps);
    const move = next.minus(ahead);
    const push = g.groups.scale(move, curvatures);
    const advance = next.minus(Z);
    momentum = push.inner(advance) < 0 ? 0 : momentum + 1;
    [Z, ahead] = [next, next.plus(advance, momentum / (momentum + 3))];
    const moved = push.inner(move);
    if (count === 0) goal = 1e-4 * moved;
    if (moved <= goal) break;
  }
  return Z;
}
