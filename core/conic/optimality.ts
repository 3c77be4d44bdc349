// How far an iterate is from being the optimum, as one relative error.
import type { Assessment } from './assessment.ts';
import type { Equilibrated } from './equilibrate.ts';
import { Feasibility } from './feasibility.ts';
import { sizesInCones } from './membership.ts';
import {
  type ConicPoint,
  type ConicProblem,
  type Settings,
  hasCost,
  placeCones,
} from './problem.ts';

/** A cost below this share of its unit counts as zero, unless it is more than the caller neglects. */
const NEGLIGIBLE_COST = 1e-3;
/** A strict solve still tries to tell this share of a negligible cost from zero. */
export const FAINT_COST = 1e-9;
/** The share of a variable's price that the multipliers of a finished solve may leave unbalanced. */
const UNBALANCED = 1e-3;

/** `point` gives the iterate in the original units, which takes time. */
export type ErrorMeasure = (assessment: Assessment, point: () => ConicPoint) => number;

/** The accuracy at which the search may end, once progress is slow. */
export function goodEnough({ strict, acceptable, tolerance }: Settings): number {
  return Math.max(strict ? acceptable / 10 : acceptable, tolerance);
}

/** In the original units. Below it, the gap is judged against it and not against the cost. */
export function negligibleCost({ costUnit }: Equilibrated, settings: Settings): number {
  return Math.min(NEGLIGIBLE_COST * costUnit, settings.negligibleCost);
}

/** The largest of the relative residuals and the relative gap; more, where a strict solve has doubts. */
export function errorMeasure(scaled: Equilibrated, settings: Settings): ErrorMeasure {
  const { strict, acceptable } = settings;
  const negligible = negligibleCost(scaled, settings) / scaled.costUnit;
  const usual = ({ primalResidual, dualResidual, gap, costSize }: Assessment): number =>
    Math.max(primalResidual, dualResidual, gap / Math.max(costSize, negligible));
  /** The errors of an iterate that is no answer, and of one that is but deserves more work. */
  const [refused, unfinished] = [2 * acceptable, acceptable / 2];

  const ofFeasiblePoint: ErrorMeasure = (assessment, point) => {
    const feasibility = new Feasibility(scaled, point().x);
    // With no cost, any interior point is an answer. The later ones are better centred.
    if (feasibility.isInterior) return Math.min(assessment.primalResidual, goodEnough(settings));
    return Math.max(usual(assessment), feasibility.isWitness ? 0 : refused);
  };

  const ofOptimum: ErrorMeasure = (assessment, point) => {
    const error = usual(assessment);
    if (error > acceptable) return error;
    const at = point();
    if (!new Feasibility(scaled, at.x).isWithin(acceptable)) return refused;
    if (!balancesPrices(scaled.original, at)) return Math.max(error, unfinished);
    const fineGap = assessment.gap / Math.max(assessment.costSize, FAINT_COST * negligible);
    return Math.max(error, Math.min(fineGap, unfinished));
  };

  if (!strict) return usual;
  return hasCost(scaled.original) ? ofOptimum : ofFeasiblePoint;
}

/** A price too slight to show in the norm of P x + q + A'z can still matter, over a long way. */
function balancesPrices({ P, q, A, cones }: ConicProblem, { x, z }: ConicPoint): boolean {
  const byVariable = A.T;
  const [slope, slopeTerms] = [P.times(x), P.termSizes(x)];
  const pull = byVariable.times(z);
  const pullTerms = byVariable.termSizes(sizesInCones(placeCones(cones), z));
  return q.every((price, j) => {
    const terms = Math.abs(price) + slopeTerms[j] + pullTerms[j];
    return price === 0 || Math.abs(price + slope[j] + pull[j]) <= UNBALANCED * terms;
  });
}
