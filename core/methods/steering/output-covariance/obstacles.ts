// Limits that no feedback can affect, in the user's terms.
import {
  type Matrix,
  congruence,
  generalisedSymmetricEigenvalues,
  isFinite,
  largest,
} from '../../../linalg/index.ts';
import { type Refusal, brief, infeasible } from '../../declaration/index.ts';
import type { Estimate } from './filter.ts';
import { type Bound, type OutputProblem, isOnInput, nameOf } from './problem.ts';

/** Refuses a limit below its floor, and leaves out those that the inputs cannot reach and that hold. */
export function boundsInReach(
  problem: OutputProblem,
  estimate: Estimate,
  reach: Matrix[],
): Bound[] {
  const { A, noise, Sigma0, exact, tolerance, sensor, names } = problem;
  const uncontrolled = [Sigma0];
  A.forEach((step, k) => uncontrolled.push(congruence(step, uncontrolled[k]).plus(noise[k])));
  const unforeseen = estimate.error.map((error, k) => error.plus(estimate.news[k]));

  return problem.bounds.filter((bound) => {
    if (isOnInput(bound)) return true;
    const { step, field, rows } = bound;
    if (congruence(rows, reach[step]).trace() === 0) {
      const ratios = ratiosTo(bound, uncontrolled[step]);
      const worst = ratios.find((ratio) => (exact ? Math.abs(ratio - 1) : ratio - 1) > tolerance);
      if (worst === undefined) return false;
      const cause = `the inputs cannot reach that output by then, and its variance is ${brief(worst)} times the limit`;
      throw infeasible(`No controller meets ${nameOf(names, bound)}: ${cause}.`, field);
    }
    const floor = largest(ratiosTo(bound, unforeseen[step]));
    if (floor <= 1 + tolerance) return true;
    const source = sensor ? 'what the filter cannot foresee' : 'the noise of the step before';
    const cause = `${source} is alone ${brief(floor)} times the limit, and no feedback can act on it`;
    throw infeasible(`No controller meets ${nameOf(names, bound)}: ${cause}.`, field);
  });
}

export function conflictAt({ names }: OutputProblem, bound: Bound, exact: boolean): Refusal {
  const demand = exact ? 'meets the limits exactly' : 'meets the limits';
  return infeasible(
    `No controller ${demand}. The tightest is ${nameOf(names, bound)}.`,
    bound.field,
  );
}

/** Variance over limit in each principal direction, the largest first. */
export function ratiosTo({ rows, limit }: Bound, covariance: Matrix): number[] {
  const Y = congruence(rows, covariance);
  if (!isFinite(Y)) return [Infinity];
  if (Y.size === 1) return [Y.data[0] / limit.data[0]];
  return [...generalisedSymmetricEigenvalues(Y, limit)].reverse();
}
