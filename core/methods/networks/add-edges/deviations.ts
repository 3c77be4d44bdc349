import { type Matrix, congruence } from '../../../linalg/index.ts';
import { deviationBasis, laplacian } from '../graph/index.ts';
import type { WeightedPlant } from '../../plant/index.ts';
import type { Input } from './fields.ts';

/**
 * The network's deviations from its average, in the orthonormal basis U. Added edges with the
 * Laplacian K act on this plant as the gain K U.
 */
export function deviationsOf({ edges, G, W, Q, R }: Input): {
  plant: WeightedPlant;
  U: Matrix;
  L: Matrix;
} {
  const U = deviationBasis(R.rows);
  const L = laplacian(R.rows, edges);
  const A = U.transposedTimes(L).times(U).times(-1);
  return {
    plant: {
      A,
      B: U.T,
      Q: congruence(U.T, Q),
      R,
      noise: congruence(U.transposedTimes(G), W),
      discrete: false,
    },
    U,
    L,
  };
}
