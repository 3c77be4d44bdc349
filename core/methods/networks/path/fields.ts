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

/** The inputs that every sparse method shares. */
export const pathFields = {
  gamma: vector(
    'gammas',
    'The price of a nonzero group. A list gives a tradeoff curve, solved in the order given.',
    { atLeast: 0 },
  ).default(0),
  reweight: wholeNumber(
    'Extra solves for each gamma, with each weight divided by the norm of its group plus epsilon.',
    { atLeast: 0, atMost: 100 },
  ).default(0),
  epsilon: number('The group norm below which reweighting treats a group as zero.', {
    above: 0,
  }).default(1e-3),
};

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
  point: 'The entry of `path` that is repeated at the top level: the last, unless one was picked.',
};

export const costResults = {
  cost: 'The cost after polishing, with no penalty.',
  rawCost: 'The cost before polishing.',
  objective: 'rawCost plus the penalty of the last solve.',
};

export const lossResults = { ...costResults, loss: 'cost / centralCost - 1.' };
