// Why a steering problem has no solution, in the user's terms.
import {
  type Matrix,
  deviationAlong,
  generalisedSymmetricEigenvalues,
  largest,
} from '../../../linalg/index.ts';
import { type Refusal, brief, infeasible } from '../../declaration/index.ts';
import { withUnit } from '../../plant/index.ts';
import { demandOf, levelOf, nameOf, namedSubject } from './names.ts';
import { type Row, type SteeringProblem, hardTarget } from './problem.ts';

/** Tests what no controller can change, and gives the problem without the bounds on the start. */
export function requireAttainableEnds(problem: SteeringProblem): SteeringProblem {
  const { N, mu0, Sigma0, noise, rows, names } = problem;
  const SigmaN = hardTarget(problem);
  const isOnStart = (row: Row): boolean => row.on === 'state' && row.step === 0;
  for (const row of rows.filter(isOnStart)) {
    const { normal, bound, z, index } = row;
    const needed = normal.inner(mu0) + z * deviationAlong(normal, Sigma0);
    if (needed <= bound + 1e-12 * Math.abs(bound)) continue;
    const subject = namedSubject(names, [row]);
    const fault = subject
      ? `“${demandOf(subject, bound)}”: at the start that wall must move out to ${levelOf(subject, needed)}`
      : `state constraint ${index + 1}: its bound at step 0 must be at least ${brief(needed)}`;
    throw infeasible(`The initial distribution already breaks ${fault}.`, 'stateBounds');
  }
  const excess = SigmaN ? largest(generalisedSymmetricEigenvalues(noise[N - 1], SigmaN)) : 0;
  if (SigmaN && excess > 1 + 1e-9) {
    const cause = `The noise of the last step alone is ${tooWide(problem, SigmaN, excess)}`;
    throw infeasible(`${cause}, and no feedback can act on it.`, 'SigmaN');
  }
  return { ...problem, rows: rows.filter((row) => !isOnStart(row)) };
}

/** A state that is too wide by itself is named, since that is the entry of SigmaN to change. */
function tooWide({ N, noise, names }: SteeringProblem, SigmaN: Matrix, excess: number): string {
  const overall = `${brief(excess, 4)} times SigmaN in one direction`;
  const ratios = names.state.map((_, i) => noise[N - 1].get(i, i) / SigmaN.get(i, i));
  const worst = ratios.indexOf(largest(ratios));
  const { name, unit, isNamed } = names.state[worst];
  if (!isNamed || ratios[worst] <= 1) return overall;
  const [found, allowed] = [noise[N - 1], SigmaN].map((S) =>
    withUnit(brief(Math.sqrt(S.get(worst, worst)), 3), unit),
  );
  return `${overall} (a standard deviation of ${found} in ${name}, where ${allowed} is allowed)`;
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
    `${subject} ${listed}. The tightest is ${nameOf(problem.names, tightest)}.`,
    `${tightest.on}Bounds`,
  );
}
