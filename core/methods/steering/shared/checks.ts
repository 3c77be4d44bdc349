// The checks that the hard and the soft target share.
import { CHECK_LIMITS, defineCheck, limitTimes } from '../../declaration/index.ts';
import { DUALITY_GAP } from './least-cost.ts';

const { conicExcess, linearExcess, residual, varianceRatio } = CHECK_LIMITS;

export const TERMINAL_MEAN = defineCheck(
  'terminal mean',
  linearExcess,
  "The largest error in the final mean, against that state's range.",
);

export const TERMINAL_COVARIANCE = defineCheck(
  'terminal covariance',
  {
    relation: 'at most',
    formula: `${varianceRatio.formula}, or ${conicExcess.formula} for an exact target`,
    at: (exact: boolean) => (exact ? conicExcess : varianceRatio).at(),
  },
  'The largest ratio of the final variance to the target, in any direction; for an exact target, its distance from 1.',
);

export const EFFORT = defineCheck(
  'effort',
  limitTimes('effortBudget', varianceRatio),
  'The effort, against the budget.',
);

export const CHANCES = {
  state: defineCheck(
    'state chance constraints',
    linearExcess,
    'The worst z·sigma − margin at any wall, against the range of that margin and sigma over the horizon.',
  ),
  input: defineCheck(
    'input chance constraints',
    linearExcess,
    'The worst z·sigma − margin at any input limit, against the range of that margin and sigma over the horizon.',
  ),
};

export const SEMIDEFINITE = defineCheck(
  'covariances positive semidefinite',
  residual,
  'The most negative eigenvalue of any covariance, against its trace.',
);

export const terminalChecks = [TERMINAL_MEAN, TERMINAL_COVARIANCE];
export const steeringChecks = [EFFORT, CHANCES.state, CHANCES.input, SEMIDEFINITE, DUALITY_GAP];
