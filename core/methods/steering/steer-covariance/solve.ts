import { type Context, type Verdict } from '../../declaration/index.ts';
import { type MarkovMemo, MarkovSearch } from '../markov/search.ts';
import { searchResponses } from '../response/search.ts';
import type { Design } from '../shared/controller.ts';
import { type SteeringResult, evaluate } from '../shared/evaluate.ts';
import { guessGains } from '../shared/guess.ts';
import { planMean } from '../shared/mean-plan.ts';
import { requireAttainableEnds } from '../shared/obstacles.ts';
import type { SteeringProblem } from '../shared/problem.ts';
import { chooseUnits } from '../shared/units.ts';

export interface CovarianceResult extends SteeringResult {
  iterations: number;
}

export function steer(
  given: SteeringProblem,
  context: Context<never, MarkovMemo>,
): CovarianceResult & Verdict {
  const problem = requireAttainableEnds(given);
  const units = chooseUnits(problem);
  const setting = { problem, units, plan: planMean(problem, units) };
  const judge = ({ controller, iterations, stalled }: Design): CovarianceResult & Verdict => {
    return { ...evaluate(given, controller), iterations, stalled, message: caveat(given) };
  };
  if (problem.policy !== 'markov') return judge(searchResponses(setting, context));

  const first = judge(new MarkovSearch(setting, guessGains(setting), context).run());
  if (!first.K || (!first.stalled && first.checks.every((check) => check.passed))) return first;
  // A poor guess costs digits, and the gains just found are a far better one.
  return judge(new MarkovSearch(setting, first.K, { ...context, warmStart: undefined }).run());
}

function caveat({ exact, rows }: SteeringProblem): string | undefined {
  if (!exact || rows.length === 0) return undefined;
  return 'With an exact target and chance constraints, the cost is only known to be a local optimum.';
}
