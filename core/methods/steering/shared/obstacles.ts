// Why a steering problem has no solution, in the user's terms.
import { deviationAlong, generalisedSymmetricEigenvalues, largest } from '../../../linalg/index.ts';
import { type Refusal, brief, infeasible } from '../../declaration/index.ts';
import { type Row, type SteeringProblem, hardTarget, nameOf } from './problem.ts';

/** Tests what no controller can change, and gives the problem without the bounds on the start. */
export function requireAttainableEnds(problem: SteeringProblem): SteeringProblem {
  const { N, mu0, Sigma0, noise, rows } = problem;
  const SigmaN = hardTarget(problem);
  const isOnStart = (row: Row): boolean => row.on === 'state' && row.step === 0;
  for (const { normal, bound, z, index } of rows.filter(isOnStart)) {
    const needed = normal.inner(mu0) + z * deviationAlong(normal, Sigma0);
    if (needed <= bound + 1e-12 * Math.abs(bound)) continue;
    const message = `The initial distribution already breaks state constraint ${index + 1}`;
    throw infeasible(
      `${message}: its bound at step 0 must be at least ${brief(needed)}.`,
      'stateBounds',
    );
  }
  const excess = SigmaN ? largest(generalisedSymmetricEigenvalues(noise[N - 1], SigmaN)) : 0;
  if (excess > 1 + 1e-9) {
    const cause = `The noise of the last step alone is ${brief(excess, 4)} times SigmaN in one direction`;
    throw infeasible(`${cause}, and no feedback can act on it.`, 'SigmaN');
  }
  return { ...problem, rows: rows.filter((row) => !isOnStart(row)) };
}

/** `tightest` is the row that resists most, if the rows have a part in the conflict. */
export function conflict(problem: SteeringProblem, tightest?: Row): Refusal {
  const { policy, exact, budget, muN, softWeight } = problem;
  const SigmaN = hardTarget(problem);
  const hasAim = softWeight === undefined && muN.data.some((value) => !Number.isNaN(value));
  const subject = policy === 'markov' ? 'No controller' : `No controller of policy "${policy}"`;
  const demands = [
    tightest && 'meets the chance constraints',
    hasAim && (tightest ?? budget) && 'reaches muN',
    SigmaN && (exact ? 'ends exactly at SigmaN' : 'ends within SigmaN'),
    budget && 'stays within effortBudget',
  ].filter((demand) => typeof demand === 'string');
  const listed = new Intl.ListFormat('en-GB').format(demands);
  if (!tightest) return infeasible(`${subject} ${listed}.`, budget ? 'effortBudget' : 'SigmaN');
  return infeasible(
    `${subject} ${listed}. The tightest is ${nameOf(tightest)}.`,
    `${tightest.on}Bounds`,
  );
}
