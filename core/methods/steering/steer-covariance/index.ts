import { type Context, type Verdict, defineMethod } from '../../declaration/index.ts';
import { steeringPictures, steeringPlotOptions } from '../pictures/index.ts';
import { steeringFields } from '../shared/fields.ts';
import { steeringLoop } from '../shared/loop.ts';
import { steeringLoosenings } from '../shared/loosenings.ts';
import { type SteeringInput, toProblem } from '../shared/problem.ts';
import type { MarkovMemo } from '../markov/search.ts';
import { type CovarianceResult, steer } from './solve.ts';

function solve(
  input: SteeringInput,
  context: Context<never, MarkovMemo>,
): CovarianceResult & Verdict {
  return steer(toProblem(input), context);
}

export const steerCovariance = defineMethod({
  name: 'steerCovariance',
  title: 'Steer a Gaussian cloud to a target',
  summary:
    'Carries $x_0 \\sim \\mathcal N(\\mu_0, \\Sigma_0)$ through $x_{k+1} = A x_k + B u_k + G w_k$ to a target mean and covariance in $N$ steps, ' +
    "at the least expected cost $\\sum_{k<N} x_k' Q x_k + u_k' R u_k$. Walls on the state and limits on the input hold with the chances that you set. " +
    'The default controller is $u_k = v_k - K_k (x_k - \\mu_k)$.',
  sources: [
    'K. Okamoto, M. Goldshtein and P. Tsiotras, Optimal Covariance Control for Stochastic Systems Under Chance Constraints, 2018',
    'I. M. Balci and E. Bakolas, Covariance Control of Discrete-Time Gaussian Linear Systems Using Affine Disturbance Feedback Control Policies, 2021',
  ],
  notes: [
    'The default `markov` policy is later work (Liu, Rapakoulias and Tsiotras). It reaches the same cost as feedback on the whole history, in time proportional to N.',
    'With `markov`, chance constraints are met by a short sequence of semidefinite programs, each of them safe. The result is the global optimum, except with `terminal="exact"`, where it is a local one.',
    'Equations (21) to (23) of Okamoto, Goldshtein and Tsiotras have a wrong sign, which is corrected here. Convexity needs each risk to be at most 0.5.',
    'Table I of Balci and Bakolas does not follow from the system that they print; only its trend is reproduced. Their γ is `memory` − 1.',
  ],
  example: {
    A: '[1 0.2; 0 1]',
    B: '[0.02; 0.2]',
    N: '20',
    W: '[0.0001 0; 0 0.0001]',
    mu0: '[-3 0]',
    Sigma0: '[0.1 0; 0 0.02]',
    muN: '[0 0]',
    SigmaN: '[0.01 0; 0 0.01]',
  },
  fields: steeringFields,
  solve,
  results: {
    cost: "The expected sum of x'Qx + u'Ru over steps 0 to N − 1.",
    effort: "The expected sum of u'Ru.",
    v: 'The feedforward input, a row per step.',
    K: 'The gain at each step, for u = v − K (x − mu). Only with policy "markov".',
    dither: 'The covariance of noise that the controller adds. Only an exact target can need any.',
    historyGain: 'H, for u_k = v_k − Σ H_kj signal_j. With the other feedback policies.',
    mu: 'The mean at steps 0 to N, a row per step.',
    Sigma: 'The covariance at steps 0 to N.',
    inputCovariance: 'The covariance of the input at each step.',
    stateViolation: 'The chance of crossing each wall, a row per step from 0.',
    inputViolation: 'The chance of breaking each input limit, a row per step from 0.',
    riskBound: 'The sum of those chances, which bounds the chance that any is broken.',
    iterations: 'The number of conic programs solved.',
  },
  headline: ['cost', 'effort', 'riskBound', 'K'],
  checks: {
    'terminal mean': "The largest error in the final mean, against that state's range.",
    'terminal covariance':
      'The largest ratio of the final variance to the target, in any direction; for an exact target, its distance from 1.',
    effort: 'The effort, against the budget.',
    'state chance constraints': "The worst z·sigma − margin at any wall, against that wall's size.",
    'input chance constraints':
      "The worst z·sigma − margin at any input limit, against that limit's size.",
    'covariances positive semidefinite':
      'The most negative eigenvalue of any covariance, against its trace.',
  },
  plotOptions: steeringPlotOptions,
  pictures: (input, result, options) => steeringPictures(input, toProblem(input), result, options),
  loop: (input, result) => steeringLoop(toProblem(input), result),
  loosenings: steeringLoosenings,
});
