import { type SteeringContext, steerMarkov } from '../markov/steer.ts';
import { searchResponses } from '../response/search.ts';
import { type Judged, judge } from '../shared/evaluate.ts';
import { type SteeringInput, toProblem } from '../shared/problem.ts';
import { settingFor } from '../shared/setting.ts';

const LOCAL =
  'With an exact target and chance constraints, the cost is only known to be a local optimum.';

export function steer(input: SteeringInput, context: SteeringContext): Judged {
  const problem = toProblem(input);
  if (problem.policy !== 'markov')
    return judge(problem, searchResponses(settingFor(problem), context));
  const isLocal = problem.exact && problem.rows.length > 0;
  return { ...steerMarkov(problem, context), message: isLocal ? LOCAL : undefined };
}
