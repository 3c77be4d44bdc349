import {
  type Matrix,
  column,
  diagonalOf,
  largest,
  ones,
  reciprocals,
  scaleBoth,
  shifted,
  symmetricEigenvalues,
  zeros,
} from '../../../linalg/index.ts';
import { type GroupPenalty, accumulate } from '../../optimisation/index.ts';
import { type H2Sample, isDiagonal, leftProduct } from '../h2/index.ts';
import { type Labels, meansBy } from '../path/index.ts';
import { type Grouping, perBlock } from './units.ts';

const STEPS = 1000;

/** X, made definite where the noise misses a direction. */
export function metricOf({ X }: H2Sample): Matrix {
  return shifted(X, 1e-12 * (X.trace() || 1));
}

/** One number for each group, such that their diagonal matrix dominates M. */
function dominatingDiagonal(M: Matrix, labels: Labels): Float64Array {
  const means = meansBy(labels, diagonalOf(M)).map((mean) => (mean > 0 ? mean : 1e-12));
  const scales = labels.of.map((group) => 1 / Math.sqrt(means[group]));
  const scaled = scaleBoth(M, scales, scales);
  const top = largest(isDiagonal(M) ? diagonalOf(scaled) : symmetricEigenvalues(scaled)) || 1;
  return means.map((mean) => top * mean);
}

/** The squared length of the step from `ahead`, and its product with the change from `last`. */
function measureMove(
  metric: Float64Array,
  ahead: Float64Array,
  last: Float64Array,
  next: Float64Array,
): { moved: number; agreement: number } {
  let [moved, agreement] = [0, 0];
  for (let k = 0; k < metric.length; k++) {
    const move = next[k] - ahead[k];
    moved += metric[k] * move * move;
    agreement += metric[k] * move * (next[k] - last[k]);
  }
  return { moved, agreement };
}

/**
 * The Z = K + D that minimises ⟨∇J, D⟩ + stiffness · tr(D'R̃ D X) + g(K + D), roughly, by FISTA with restarts.
 * The model's curvature 2 R̃ D X is the exact Hessian at the LQR gain and needs no Lyapunov solve.
 */
export function minimiseModel(
  at: H2Sample,
  g: GroupPenalty,
  grouping: Grouping,
  stiffness: number,
): Matrix {
  const { x: K, gradient, inputPrice } = at;
  const X = metricOf(at);
  const twoR = inputPrice.times(2 * stiffness);
  const curvatures = perBlock(
    dominatingDiagonal(twoR, grouping.inputGroups),
    dominatingDiagonal(X, grouping.stateGroups),
  );
  const steps = reciprocals(curvatures);
  const timesTwoR = leftProduct(twoR);

  const downhill = column(steps).times(-1).data;
  const metric = g.groups.scale(ones(K.rows, K.columns), curvatures).data;

  // FISTA's extrapolated point, and its offset from K, are updated in place.
  const [ahead, offset] = [K.copy(), zeros(K.rows, K.columns)];
  let Z = K;
  let [momentum, goal] = [0, 0];
  for (let count = 0; count < STEPS; count++) {
    const slope = count === 0 ? gradient.copy() : timesTwoR(offset).times(X);
    if (count > 0) accumulate(slope, gradient, 1);
    const next = g.prox(g.groups.addScaled(ahead.copy(), slope, downhill), steps);
    const { moved, agreement } = measureMove(metric, ahead.data, Z.data, next.data);
    momentum = agreement < 0 ? 0 : momentum + 1;
    const share = momentum / (momentum + 3);
    for (let k = 0; k < metric.length; k++) {
      ahead.data[k] = next.data[k] + share * (next.data[k] - Z.data[k]);
      offset.data[k] = ahead.data[k] - K.data[k];
    }
    Z = next;
    if (count === 0) goal = 1e-2 * moved;
    if (moved <= goal) break;
  }
  return Z;
}
