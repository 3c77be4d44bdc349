import { Refusal, type Verdict, isSound } from '../../declaration/index.ts';
import { type SteeringContext, steerMarkov } from '../markov/steer.ts';
import {
  type Judged,
  type SteeringResult,
  claimOf,
  distanceOf,
  judge,
  stateCost,
} from '../shared/evaluate.ts';
import { withLeastCost } from '../shared/least-cost.ts';
import { convexConcave } from './convex-concave.ts';
import { type SoftInput, type SoftProblem, toSoftProblem } from './problem.ts';

/** A distance below this share of tr SigmaN is zero, to the solver's accuracy. */
const ON_TARGET = 1e-7;

export interface SoftResult extends SteeringResult {
  distanceSquared: number;
  objective: number;
}

export function steerSoftly(input: SoftInput, context: SteeringContext): SoftResult & Verdict {
  const problem = toSoftProblem(input);
  const { SigmaN, policy } = problem;
  let design =
    policy === 'markov' ? steerMarkov(problem, context) : steerResponses(problem, context);
  const { terminalWeight } = input;
  if (
    policy === 'markov' &&
    !terminalWeight &&
    distanceOf(problem, SigmaN, design) <= ON_TARGET * SigmaN.trace()
  ) {
    design = leastEffortOnTarget(problem, context) ?? design;
  }

  const distanceSquared = distanceOf(problem, SigmaN, design);
  const cost = design.effort + stateCost(input.Q, design);
  return {
    ...design,
    cost,
    distanceSquared,
    objective: terminalWeight ? cost + terminalWeight * distanceSquared : distanceSquared,
  };
}

function steerResponses(problem: SoftProblem, context: SteeringContext): Judged {
  const found = convexConcave(problem, context);
  const design = judge(problem, found);
  return withLeastCost(design, claimOf(problem, design, found.lowerBound));
}

/** A budget that is more than enough leaves the optimum open, and could be wasted on dither. */
function leastEffortOnTarget(problem: SoftProblem, context: SteeringContext): Judged | undefined {
  try {
    const exact = steerMarkov(
      { ...problem, softWeight: undefined, negligible: undefined, exact: true },
      context,
    );
    const checks = exact.checks.filter((check) => !check.name.startsWith('terminal'));
    return isSound(exact) ? { ...exact, checks } : undefined;
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}
