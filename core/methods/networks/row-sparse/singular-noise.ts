// When the noise misses some directions, the best feedback may confine it further, so that the
// optimal X is singular. The algorithms need X > 0, and jam there short of the optimum.
import { type Matrix, cholesky, diagonal, diagonalOf, largest } from '../../../linalg/index.ts';
import type { WeightedPlant } from '../../plant/index.ts';
import { assess } from '../h2/index.ts';

/** The noise that is added to each state, as a share of what it has. The objective errs by about the last. */
const TRACES = [1e-2, 1e-4, 1e-6, 1e-8, 1e-10];
/** X has collapsed if, in some direction, it is below this share of the starting covariance. */
const COLLAPSE = 1e-3;

export interface NoiseGuard {
  startsSingular: boolean;
  hasCollapsed: (X: Matrix) => boolean;
  /** The plant with ever less noise added to every state. Each optimum starts the next solve. */
  fading: WeightedPlant[];
  /** The plant with enough of that noise to give every state a size. */
  regular: WeightedPlant;
}

/** K is the stabilising gain at the start. */
export function guardAgainstSingularNoise(plant: WeightedPlant, K: Matrix): NoiseGuard {
  const { X: start, margin } = assess(plant, K);
  const widest = largest(diagonalOf(start)) || 1;
  const variances = diagonalOf(start).map((variance) =>
    variance > 1e-15 * widest ? variance : widest,
  );
  const extra = diagonal(variances).times(margin);
  if (cholesky(plant.noise.plus(extra, -1e-7)))
    return { startsSingular: false, hasCollapsed: () => false, fading: [], regular: plant };
  const startsSingular = cholesky(start.plus(diagonal(variances), -1e-10)) === null;
  const fading = TRACES.map((trace) => ({ ...plant, noise: plant.noise.plus(extra, trace) }));
  return {
    startsSingular,
    hasCollapsed: (X) => startsSingular || cholesky(X.plus(start, -COLLAPSE)) === null,
    fading,
    regular: fading[1],
  };
}
