// The gain that holds a covariance, and how far its effort may be from the least.
import {
  type Matrix,
  congruence,
  frobeniusNorm,
  identity,
  largest,
  requireCholesky,
  smallest,
} from '../../../linalg/index.ts';
import { invalid } from '../../declaration/index.ts';
import { pushes } from '../../units/index.ts';
import { familyMember } from '../shared/family.ts';
import { holdingGain } from '../shared/holding.ts';
import { type PricedPlant, whitened } from '../shared/covariance.ts';
import { whyNotOrthogonal } from './problem.ts';

/** An effort below this share of the terms that cancel in it need not be told from zero. */
const NEGLIGIBLE = 1e-8;

/** `selector` is skew in continuous time, and else U. `saving` is the share of the effort that another might save. */
export function selectedGain(
  plant: PricedPlant,
  Sigma: Matrix,
  selector?: Matrix,
): { K: Matrix; saving: number } {
  if (!plant.discrete) {
    const K = holdingGain(plant, Sigma, selector);
    return { K, saving: savingBySkew(plant, Sigma, K) };
  }
  const { A, B, R, noise } = plant;
  const U = selector ?? identity(B.columns);
  const fault = whyNotOrthogonal(U);
  if (fault) {
    const needed = 'U must stay orthogonal without the inputs that only repeat earlier ones';
    throw invalid('U', `${needed}, but then ${fault}.`);
  }
  const { K, effort } = familyMember({ A, B, P: Sigma.minus(noise), Q: Sigma, R }, U);
  const spent = R.inner(congruence(K, Sigma));
  return {
    K,
    saving: Math.abs(spent - effort.least) / (Math.max(spent, NEGLIGIBLE * effort.size) || 1),
  };
}

/** The effort is least exactly when R K B is symmetric. This is about what one entry of skew could save. */
function savingBySkew(plant: PricedPlant, Sigma: Matrix, K: Matrix): number {
  const { R } = plant;
  const { A, B, noise } = whitened(plant, requireCholesky(Sigma));
  const strengths = pushes(B, new Float64Array(B.rows).fill(1)).map((push) => push ** 2);
  const rate = frobeniusNorm(A) + frobeniusNorm(noise);
  const size = rate ** 2 * smallest(strengths.map((strength, j) => R.get(j, j) / strength));
  const pull = R.times(K).times(plant.B);
  const savings = pull
    .minus(pull.T)
    .map((slope, i, j) => slope ** 2 / (R.get(i, i) * strengths[j] + R.get(j, j) * strengths[i]));
  const spent = R.inner(congruence(K, Sigma));
  return largest([0, ...savings.data]) / (Math.max(spent, NEGLIGIBLE * size) || 1);
}
