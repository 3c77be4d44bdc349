import { type SteeringContext, steerMarkov } from '../markov/steer.ts';
import { searchResponses } from '../response/search.ts';
import { type Judged, claimOf, judge } from '../shared/evaluate.ts';
import { withLeastCost } from '../shared/least-cost.ts';
import { type SteeringInput, toProblem } from '../shared/problem.ts';
import { settingFor } from '../shared/setting.ts';

export function steer(input: SteeringInput, context: SteeringContext): Judged {
  const problem = toProblem(input);
  if (problem.policy === 'markov') return steerMarkov(problem, context);
  const setting = settingFor(problem);
  const found = searchResponses(setting, context);
  const design = judge(problem, found);
  return withLeastCost(design, claimOf(setting.problem, design, found.lowerBound));
}
