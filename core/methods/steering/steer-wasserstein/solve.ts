import { type Matrix, column } from '../../../linalg/index.ts';
import { Refusal, type Verdict, isSound } from '../../declaration/index.ts';
import { type SteeringContext, steerMarkov } from '../markov/steer.ts';
import { type Judged, type SteeringResult, judge, stateCost } from '../shared/evaluate.ts';
import { convexConcave } from './convex-concave.ts';
import { squaredDistance } from './distance.ts';
import { type SoftInput, type SoftProblem, toSoftProblem } from './problem.ts';

/** A distance below this share of tr SigmaN is zero, to the solver's accuracy. */
const ON_TARGET = 1e-7;
const LOCAL = 'The search is local, so a design nearer the target may exist.';

export interface SoftResult extends SteeringResult {
  distanceSquared: number;
  objective: number;
}

export function steerSoftly(input: SoftInput, context: SteeringContext): SoftResult & Verdict {
  const problem = toSoftProblem(input);
  const { N, muN, SigmaN, policy, rows } = problem;
  const distanceOf = ({ mu, Sigma }: { mu: Matrix; Sigma: Matrix[] }): number =>
    squaredDistance(column(mu.getRow(N)), Sigma[N], muN, SigmaN);

  let design =
    policy === 'markov'
      ? steerMarkov(problem, context)
      : judge(problem, convexConcave(problem, context));
  const { terminalWeight } = input;
  if (policy === 'markov' && !terminalWeight && distanceOf(design) <= ON_TARGET * SigmaN.trace()) {
    design = leastEffortOnTarget(problem, context) ?? design;
  }

  const distanceSquared = distanceOf(design);
  const cost = design.effort + stateCost(input.Q, design);
  const isLocal = policy === 'markov' ? rows.length > 0 : policy !== 'openLoop';
  return {
    ...design,
    cost,
    distanceSquared,
    objective: terminalWeight ? cost + terminalWeight * distanceSquared : distanceSquared,
    message: isLocal ? LOCAL : undefined,
  };
}

/** A budget that is more than enough leaves the optimum open, and could be wasted on dither. */
function leastEffortOnTarget(problem: SoftProblem, context: SteeringContext): Judged | undefined {
  try {
    const exact = steerMarkov({ ...problem, softWeight: undefined, exact: true }, context);
    const checks = exact.checks.filter((check) => !check.name.startsWith('terminal'));
    return isSound(exact) ? { ...exact, checks } : undefined;
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}
