import { type Context, type Verdict, defineMethod } from '../../declaration/index.ts';
import { HELD_INPUT, WHICH_STEPS } from '../shared/description.ts';
import { outputChecks } from './checks.ts';
import { type OutputInput, outputFields } from './fields.ts';
import { outputLoop } from './loop.ts';
import { outputLoosenings } from './loosenings.ts';
import { outputPictures, outputPlotOptions } from './pictures.ts';
import { toOutputProblem } from './problem.ts';
import { type OutputMemo, type OutputResult, assign } from './solve.ts';

function solve(input: OutputInput, context: Context<never, OutputMemo>): OutputResult & Verdict {
  return assign(toOutputProblem(input), context);
}

export const assignOutputCovariance = defineMethod({
  name: 'assignOutputCovariance',
  title: 'LQR weights from variance limits',
  summary:
    'You set how large the variance of each output $y = Cx$ of $x_{k+1} = A x_k + B u_k + G w_k$ may be at each step. ' +
    "It finds the feedback $u_k = -K_k x_k$ of least expected cost $\\sum_{k<N} u_k' R u_k + x_{k+1}' Q x_{k+1}$ that keeps those limits, " +
    'and the time-varying weights for which that feedback is the ordinary LQR. ' +
    'A weight is zero where its limit is slack, and elsewhere the rate at which the cost falls as the limit rises.',
  sources: [
    'V. Arya, R. Goyal, M. Majji and J. L. Junkins, Design of LQR Weighting Matrices for Time Varying Output Covariance Assignment, 2021',
  ],
  notes: [
    "`C` is the bounded outputs here, so a model's C is the measurement `Cm`, and needs `V`. If it is the identity and there is no `V`, the state itself is measured. An output that is simply a state carries that state's name.",
    `${HELD_INPUT} \`V\` stays the covariance of one sample.`,
    WHICH_STEPS,
    "The default, Newton's method on the weights, is ours. Its time is proportional to N, and its duality gap proves the optimum.",
    'The paper\'s iteration, `"caws"`, multiplies each weight by its variance over its limit. It tests only the limits, so from a large `initialWeight` it stops at a needlessly costly design: compare `cost` with `lowerBound`. Its matrix form, and a floor under the weights, are ours.',
    'The paper assumes that the state is known. With `Cm`, the gain acts on the estimate of a Kalman filter, after the measurement of the same step.',
    'With `exact`, weights can be negative: effort is then spent to raise a variance.',
    'Where a limit is met at many steps in a row, neighbouring weights trade off, and are less sharply determined than the gain and the cost.',
    "The paper's gain has the opposite sign, and its N counts one input fewer.",
  ],
  plant: { time: 'horizon', measurement: 'Cm', measuredAs: 'measurement' },
  aliases: { SigmaU: 'inputCovariance' },
  example: {
    A: '[1 0.2; 0 1]',
    B: '[0.02; 0.2]',
    N: '25',
    W: '[0.0001 0; 0 0.004]',
    Sigma0: '[0.1 0; 0 0.05]',
    maxVariance: '[0.15 0.06]',
  },
  fields: outputFields,
  solve,
  results: {
    cost: "The expected sum of u'Ru over steps 0 to N − 1 and x'Qx over steps 1 to N.",
    lowerBound: 'No controller that keeps the limits costs less.',
    K: 'The gain at each step, for u = −K x, or on the estimate of x.',
    L: "The filter's gain at each step, for xhat ← xhat + L (y − Cm xhat). Only with Cm.",
    dither: 'The covariance of noise that the controller adds. Only exact limits can need any.',
    outputWeight: "At steps 1 to N. K is the LQR gain for the state weight Q + C' outputWeight C.",
    inputWeight: 'What is added to the diagonal of R, a row per step from 0.',
    Sigma: 'The covariance of the state at steps 0 to N.',
    variance: 'The variance of each output, a row per step from 1.',
    inputCovariance: 'The covariance of the input at steps 0 to N − 1.',
    inputVariance: 'The variance of each input, a row per step from 0.',
    worstRatio: 'The largest variance over its limit; for a covariance limit, in any direction.',
    iterations: 'The number of Newton steps or sweeps; 0 if the plain regulator keeps the limits.',
    history: 'The cost, the lowerBound and the number of violations at each iteration.',
  },
  headline: ['cost', 'lowerBound', 'worstRatio', 'K'],
  checks: outputChecks,
  plotOptions: outputPlotOptions,
  pictures: outputPictures,
  loop: (input, result) => outputLoop(toOutputProblem(input), result),
  loosenings: outputLoosenings,
});
