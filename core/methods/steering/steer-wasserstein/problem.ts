import { type Matrix, zeros } from '../../../linalg/index.ts';
import { type ValuesOf, invalid, number, symmetric, vector } from '../../declaration/index.ts';
import { signalFields } from '../../plant/index.ts';
import { constraintFields, startFields } from '../shared/fields.ts';
import { type SteeringInput, type SteeringProblem, toProblem } from '../shared/problem.ts';

/** With no weight, the effort only breaks ties: all the budget is worth this share of tr SigmaN. */
const TIE_BREAK = 1e-9;
/** A squared distance below this share of tr SigmaN has its duality gap judged against that share. */
const NEAR = 1e-3;

export const fields = {
  ...startFields,
  muN: vector('n', 'The mean of the target.'),
  SigmaN: symmetric('n', 'definite', 'The covariance of the target.'),
  terminalWeight: number('The price of the squared distance to the target.', { above: 0 }).optional(
    'the least distance within effortBudget',
  ),
  ...constraintFields,
  ...signalFields,
};

export type SoftInput = ValuesOf<typeof fields>;

export interface SoftProblem extends SteeringProblem {
  SigmaN: Matrix;
  softWeight: number;
}

export function asSteeringInput(input: SoftInput): SteeringInput {
  return { ...input, terminal: 'bound' };
}

/** Without `terminalWeight`, Q plays no part. */
export function toSoftProblem(input: SoftInput): SoftProblem {
  const { SigmaN, terminalWeight, effortBudget, policy } = input;
  const problem = { ...toProblem(asSteeringInput(input)), SigmaN };
  if (problem.rows.length > 0 && policy !== 'markov') {
    throw invalid(
      'policy',
      `Bounds with a soft target need policy "markov", but policy is "${policy}".`,
    );
  }
  if (terminalWeight) return { ...problem, softWeight: terminalWeight };
  if (!effortBudget) {
    throw invalid(
      'terminalWeight',
      'Give terminalWeight, effortBudget or both: the distance needs a price.',
    );
  }
  const Q = new Array<Matrix>(problem.N).fill(zeros(problem.n));
  const whole = effortBudget / TIE_BREAK;
  return { ...problem, Q, softWeight: whole / SigmaN.trace(), negligible: NEAR * whole };
}
