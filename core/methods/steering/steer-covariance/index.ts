import { defineMethod } from '../../declaration/index.ts';
import { steeringPictures, steeringPlotOptions } from '../pictures/index.ts';
import { steeringChecks, terminalChecks } from '../shared/checks.ts';
import {
  BALCI,
  CART,
  HELD_INPUT,
  OKAMOTO,
  WHICH_STEPS,
  steeringAliases,
  steeringResults,
} from '../shared/description.ts';
import { steeringFields } from '../shared/fields.ts';
import { steeringLoop } from '../shared/loop.ts';
import { steeringLoosenings } from '../shared/loosenings.ts';
import { toProblem } from '../shared/problem.ts';
import { steer } from './solve.ts';

export const steerCovariance = defineMethod({
  name: 'steerCovariance',
  title: 'Steer a Gaussian cloud to a target',
  summary:
    'Carries $x_0 \\sim \\mathcal N(\\mu_0, \\Sigma_0)$ through $x_{k+1} = A x_k + B u_k + G w_k$ to a target mean and covariance in $N$ steps, ' +
    "at the least expected cost $\\sum_{k<N} x_k' Q x_k + u_k' R u_k$. Walls on the state and limits on the input hold with the chances that you set. " +
    'The default controller is $u_k = v_k - K_k (x_k - \\mu_k)$.',
  sources: [OKAMOTO, BALCI],
  notes: [
    HELD_INPUT,
    WHICH_STEPS,
    'The default `markov` policy is later work (Liu, Rapakoulias and Tsiotras). It reaches the same cost as feedback on the whole history, in time proportional to N.',
    'With `markov`, chance constraints are met by Newton\'s method on their prices, which is ours, or by a short sequence of semidefinite programs, each of them safe. The optimum is global, except with chance constraints and `terminal="exact"`, where it may be a local one.',
    'The duality gap shows that the cost is the least for the policy. Where it cannot, the design still keeps its constraints, and the message says so.',
    '`infeasible` rests on a certificate of the cone solver, on a lower bound on the effort that exceeds the budget, or on a lower bound on the cost that is still rising at 1e10 times the cost of moving the state by one deviation with every input. Constraints that miss by a few parts in a million, or only through an exact target, may end as `stalled`.',
    'Equations (21) to (23) of Okamoto, Goldshtein and Tsiotras have a wrong sign, which is corrected here. Convexity needs each risk to be at most 0.5.',
    'Table I of Balci and Bakolas does not follow from the system that they print; only its trend is reproduced. Their γ is `memory` − 1.',
  ],
  plant: { time: 'horizon' },
  aliases: steeringAliases,
  example: CART,
  fields: steeringFields,
  solve: steer,
  results: steeringResults,
  headline: ['cost', 'effort', 'riskBound', 'K'],
  checks: [...terminalChecks, ...steeringChecks],
  plotOptions: steeringPlotOptions,
  pictures: (input, result, options) => steeringPictures(input, toProblem(input), result, options),
  loop: (input, result) => steeringLoop(toProblem(input), result),
  loosenings: steeringLoosenings,
});
