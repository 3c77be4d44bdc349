import { defineMethod } from '../../declaration/index.ts';
import { steeringPictures, steeringPlotOptions } from '../pictures/index.ts';
import { steeringChecks } from '../shared/checks.ts';
import {
  BALCI,
  CART,
  HELD_INPUT,
  WHICH_STEPS,
  steeringAliases,
  steeringResults,
} from '../shared/description.ts';
import { steeringLoop } from '../shared/loop.ts';
import { steeringLoosenings } from '../shared/loosenings.ts';
import { asSteeringInput, fields, toSoftProblem } from './problem.ts';
import { steerSoftly } from './solve.ts';

export const steerWasserstein = defineMethod({
  name: 'steerWasserstein',
  title: 'Steer a Gaussian cloud near a target',
  summary:
    'As `steerCovariance`, but the target need not be met. The squared Wasserstein distance from the final distribution to $\\mathcal N(\\mu_N, \\Sigma_N)$ ' +
    'is added to the cost at the price `terminalWeight`; with `effortBudget` alone, it is made as small as that budget allows.',
  sources: [BALCI],
  notes: [
    HELD_INPUT,
    WHICH_STEPS,
    'With the default policy the problem is one semidefinite program, and the duality gap shows that the optimum is global. With chance constraints that bind, the search is local, and the message says so.',
    "The other policies use the paper's convex–concave procedure. It is local (except for `openLoop`), slow near the target, and takes no chance constraints.",
    'If the budget is enough to reach the target, the design of least effort that does so is returned.',
    'The distance is in the units of the states, so scale them alike.',
  ],
  plant: { time: 'horizon' },
  aliases: steeringAliases,
  example: { ...CART, effortBudget: '5' },
  fields,
  solve: steerSoftly,
  results: {
    distanceSquared: 'The squared Wasserstein distance from the final distribution to the target.',
    objective:
      'cost + terminalWeight · distanceSquared, or the distance alone if there is no weight.',
    ...steeringResults,
  },
  headline: ['distanceSquared', 'effort', 'objective', 'K'],
  checks: steeringChecks,
  plotOptions: steeringPlotOptions,
  pictures: (input, result, options) =>
    steeringPictures(asSteeringInput(input), toSoftProblem(input), result, options),
  loop: (input, result) => steeringLoop(toSoftProblem(input), result),
  loosenings: (input) =>
    steeringLoosenings(asSteeringInput(input)).filter(({ field }) => field !== 'SigmaN'),
});
