import { LIMITS } from '../../../limits.ts';
import {
  type ComplexVector,
  type Matrix,
  congruence,
  diagonalOf,
  eigenvalues,
  largest,
  moduli,
} from '../../../linalg/index.ts';
import { type Context, Refusal, type Verdict, brief, invalid } from '../../declaration/index.ts';
import { TYPED, assignResidual } from '../shared/holding.ts';
import { divergence, pricedPlant } from '../shared/covariance.ts';
import { withIndependentInputs } from '../shared/redundancy.ts';
import { SLACK } from '../shared/rules.ts';
import { checksOf, excess, optimalityOf } from './checks.ts';
import { selectedGain } from './gain.ts';
import { nearestAssignable } from './nearest.ts';
import { type AssignInput, toRules } from './problem.ts';

/** A target that fits to this is taken as it is. Any other is moved, so that the result is exact. */
const EXACT = 1e-9;

export interface AssignResult {
  assignable: boolean;
  assignResidual: number;
  Sigma: Matrix;
  variance: Float64Array;
  divergence: number;
  K: Matrix;
  effort: number;
  poles: ComplexVector;
  attracting: boolean;
}

export function solve(
  input: AssignInput,
  context: Pick<Context, 'progress'>,
): AssignResult & Verdict {
  const given = pricedPlant(input);
  const { A, B, R, discrete } = given;
  const { SigmaN: target, skew, U } = input;
  if (discrete ? skew : U) {
    const message = 'skew is for continuous time and U for discrete time, which dt chooses.';
    throw invalid(discrete ? 'skew' : 'U', message);
  }
  const { plant, kept, spread } = withIndependentInputs(given);
  const rules = toRules(input);

  const residual = assignResidual(plant, target);
  const test = { assignable: residual <= TYPED, assignResidual: residual };
  const misfit = Math.max(residual, excess(rules, target));
  if (misfit > TYPED && !input.nearest) {
    const found = test.assignable
      ? 'SigmaN is assignable, but it breaks maxVariance or the constraints.'
      : `SigmaN is not assignable: its residual is ${brief(residual, 3)}, above ${TYPED}.`;
    const advice = 'Set nearest=true for the nearest covariance that a gain can hold.';
    throw new Refusal('infeasible', `${found} ${advice}`, 'SigmaN', test);
  }
  if (misfit > EXACT && A.rows > LIMITS.nearestCovarianceStates) {
    const limit = `the search for the nearest assignable covariance takes at most ${LIMITS.nearestCovarianceStates}`;
    throw invalid('A', `The problem is too large: A has ${A.rows} states, and ${limit}.`);
  }
  const { Sigma, gap } =
    misfit <= EXACT
      ? { Sigma: target, gap: undefined }
      : nearestAssignable(plant, rules, target, context);
  const distance = divergence(Sigma, target);

  const selector = (skew ?? U)?.select(kept, kept);
  const selected = selectedGain(plant, Sigma, selector);
  const K = spread.times(selected.K);
  const optimality = optimalityOf(distance, {
    gap,
    saving: selector ? undefined : selected.saving,
  });
  const poles = eigenvalues(A.minus(B.times(K)));
  const size = largest(moduli(poles));
  const attracting = discrete ? size < 1 - SLACK : largest(poles.re) < -SLACK * size;
  const caveats = [
    misfit > TYPED &&
      'No gain can hold the target as asked, so Sigma is the nearest covariance that one can.',
    !attracting && 'The loop is only marginally stable: it keeps Sigma, but does not return to it.',
    ...optimality.caveats,
  ];
  return {
    ...test,
    Sigma,
    variance: diagonalOf(Sigma),
    divergence: distance,
    K,
    effort: R.inner(congruence(K, Sigma)),
    poles,
    attracting,
    checks: [...checksOf(given, rules, K, Sigma), ...optimality.checks],
    message: caveats.filter(Boolean).join(' ') || undefined,
  };
}
