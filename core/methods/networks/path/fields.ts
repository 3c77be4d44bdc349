import type { Matrix } from '../../../linalg/index.ts';
import {
  type Field,
  type GivenVector,
  type Size,
  flag,
  number,
  vector,
  wholeNumber,
} from '../../declaration/index.ts';

const reweight = wholeNumber(
  'Extra solves for each gamma, with each weight divided by the norm of its group plus epsilon.',
  { atLeast: 0, atMost: 100 },
);

/** The inputs that every sparse method shares. */
export const pathFields = {
  gamma: vector(
    'gammas',
    'The price of a nonzero group. A list gives a tradeoff curve, solved in the order given.',
    { atLeast: 0 },
  ).default(0),
  reweight: reweight.default(0),
  epsilon: number('The group norm below which reweighting treats a group as zero.', {
    above: 0,
  }).default(1e-3),
};

/** The same, for a method that can choose the gammas itself. */
export const pathOrLossFields = {
  maxLoss: number(
    'Finds the sparsest design that loses at most this share of the cost, as in 0.03, with no need for gamma.',
    { above: 0 },
  ).optional('gamma decides'),
  ...pathFields,
  reweight: reweight.optional('0, or 2 with `maxLoss`'),
};

/** What the manual says of that search. */
export const LOSS_NOTES = [
  'With `maxLoss` the search is ours, and heuristic. It follows a reweighted path in units of its own, and your `gamma` too if you give any. ' +
    'Then it drops, adds and swaps single groups near the limit, for a capped number of steps. It counts the groups that have a price, so `weights` other than 0 only steer the paths.',
  'Its `path` holds the designs that no sparser one beats, all polished, so `rawCost` is `cost` there, and `gamma` only says where the search for a point set out. ' +
    'The checks are those of the chosen point. Solving a picked point again searches within the loss of that point.',
];

export function weightsField(count: Size, group: string): Field<GivenVector, Matrix, false> {
  const help = `Multiplies gamma for each ${group}; 0 makes it free.`;
  return vector(count, help, { atLeast: 0, spread: true }).default(1);
}

export function polishField(byDefault: boolean): Field<boolean, boolean, false> {
  const help = 'Optimise again with no penalty, keeping the zero groups at zero.';
  return flag(help).default(byDefault);
}

/** The plot option that the marker on a tradeoff curve sets. */
export const pathOptions = {
  point: wholeNumber('The entry of the path to show.', { atLeast: 1 }).optional("the design's own"),
};

/** Help for the results that `followPath` adds. */
export const pathResults = {
  gamma: 'The gamma of this design.',
  history: "The algorithm's residual after each step, over all solves for this gamma.",
  path: 'One design for each gamma, with its own status and checks. `pick(design, k)` makes entry k a design of its own.',
  point:
    'The entry of `path` that is repeated at the top level: the last, unless one was picked or searched for.',
};

export const costResults = {
  cost: 'The cost after polishing, with no penalty.',
  rawCost: 'The cost before polishing.',
  objective: 'rawCost plus the penalty of the last solve.',
};

export const lossResults = { ...costResults, loss: 'cost / centralCost - 1.' };
