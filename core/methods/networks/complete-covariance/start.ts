// The gain to start from. It also gives the solver its units, so its variances should be near the data.
import { NoSolutionError, lqr } from '../../../control/index.ts';
import {
  type Matrix,
  NumericalError,
  congruence,
  diagonal,
  diagonalOf,
  frobeniusNorm,
  identity,
  largest,
  range,
  smallest,
} from '../../../linalg/index.ts';
import { chooseUnits, fromUnits } from '../../units/index.ts';
import type { WeightedPlant } from '../../plant/index.ts';
import { assess, requireCentralGain } from '../h2/index.ts';

/** The misfit that is near enough. Added weight leads away from the least feedback, so none is preferred. */
const NEAR = { plain: 1e3, weighted: 30 };
/** The multiples of the added weight that are tried. */
const SHARES = [1e-10, 1e-8, 1e-6, 1e-4, 1e-2, 1, 1e2, 1e4];

function gainOrNull(plant: WeightedPlant): Matrix | null {
  try {
    return lqr(plant).K;
  } catch (error) {
    if (error instanceof NoSolutionError || error instanceof NumericalError) return null;
    throw error;
  }
}

/** A definite weight, with which each state and each known variance costs about what holds it. */
function weightOnAll(
  { A, B, R, noise: V }: WeightedPlant,
  C: Matrix,
  variances: readonly number[],
): Matrix {
  const rate = frobeniusNorm(A) || 1;
  const units = chooseUnits({
    A: [A],
    B: [B],
    R: [R],
    variances: diagonalOf(V.times(1 / rate)),
    rate,
    stateGroups: range(A.rows).fill(0),
  });
  const onOutputs = diagonal(
    variances.map((variance) => (variance > 0 ? units.cost / variance : 0)),
  );
  return congruence(C.T, onOutputs).plus(fromUnits(units, 'stateWeight', identity(A.rows)), 1e-4);
}

/** The worst ratio to an observed variance. Falling short counts less, since that is soon mended. */
function misfitOf(X: Matrix, C: Matrix, variances: readonly number[]): number {
  const ratios = diagonalOf(congruence(C, X)).map((found, j) =>
    variances[j] > 0 ? Math.abs(found) / variances[j] : 1,
  );
  return Math.max(largest(ratios), smallest(ratios) ** -0.25) || Infinity;
}

/**
 * The LQR gain. If there is none, or it is far from the data, the states get more weight: the
 * least that brings it near, or else what brings it nearest. An unknown variance is NaN.
 */
export function startingGain(
  plant: WeightedPlant,
  C: Matrix,
  variances: readonly number[],
): Matrix {
  const weight = weightOnAll(plant, C, variances);
  let best: { K: Matrix; misfit: number } | undefined;
  for (const share of [0, ...SHARES]) {
    const K = gainOrNull({ ...plant, Q: plant.Q.plus(weight, share) });
    if (K === null) continue;
    const misfit = misfitOf(assess(plant, K).X, C, variances);
    if (!best || misfit < best.misfit / 2) best = { K, misfit };
    if (best.misfit <= (share === 0 ? NEAR.plain : NEAR.weighted)) break;
  }
  return best?.K ?? requireCentralGain({ ...plant, Q: plant.Q.plus(weight) });
}
