import { eigenvalues, moduli, sum } from '../../../linalg/index.ts';
import { type Picture, choice, defineMethod } from '../../declaration/index.ts';
import { polePicture, widened } from '../../pictures/index.ts';
import { signalsOf } from '../../plant/index.ts';
import { attempt } from '../shared/judge.ts';
import { limitPictures, shownStates, trueBars } from '../shared/limits.ts';
import { runPictures } from '../shared/run-pictures.ts';
import { type AssessInput, fields } from './fields.ts';
import { loopOf } from './loop.ts';
import { type Assessment, CHECKS, solve } from './solve.ts';

function noisyRun(input: AssessInput, result?: Assessment, shown?: number[]): Picture[] {
  if (!result?.Sigma) return [];
  const speeds = moduli(result.poles);
  const rate = Math.exp(sum(speeds.map(Math.log)) / speeds.length);
  const loop = { ...loopOf(input), Sigma: result.Sigma };
  return runPictures({ loop, rate, states: signalsOf('state', input), shown });
}

export const assess = defineMethod({
  name: 'assess',
  title: 'Judge a gain or a controller of your own',
  summary:
    'Closes the loop with a gain $u = -Kx$ or $u = -Ky$, such as one from `lqr` or `place`, or with a dynamic controller, and finds its poles, true variances, effort and margins. ' +
    'The result is a design like any other: it can be overlaid, pinned, simulated and exported.',
  sources: ['P. Seiler, A. Packard and P. Gahinet, An Introduction to Disk Margins, 2020'],
  notes: [
    'Feedback is negative: u is minus the output of the controller, as for K, for the `controller` of `robustDisk`, and in `feedback(plant, controller)`. `reg` and `lqgreg` have the minus inside, so give theirs with `sign=1`. The results `K` and `controller` are always for negative feedback.',
    'K acts on the states if it has a column for each, whatever outputs the model has, and on the outputs if it has one for each of those. If both fit and the outputs are not the states, `reads` must say which. A controller reads the outputs if they fit, and else the states.',
    "The margins are taken at the plant's input, one loop at a time with the others closed. They do not cover changes in several inputs at once.",
    'A loop that is not stable, or that breaks `maxVariance`, is `stalled`: this controller fails its checks, and nothing is proved about others. An unstable loop keeps its poles.',
    'In continuous time W and V are intensities. An input to which V passes straight through, as under any constant gain, then has an infinite variance.',
  ],
  example: { A: '[0 1; -2 -0.1]', B: '[0; 1]', W: '[0.1 0; 0 0.1]', K: '[3 2]' },
  plant: { time: 'either', measurement: 'C', feedthrough: 'D' },
  aliases: { Cm: 'C' },
  fields,
  solve,
  results: {
    K: 'The gain, for u = −K x or u = −K y. Absent for a controller with states.',
    controller:
      'For one with states, A, B, C and D: the derivative of v, or the next v, is A v + B y, and u = −(C v + D y).',
    poles: 'The poles of the closed loop.',
    Sigma: "The steady covariance of the plant's state.",
    variance: 'Its diagonal.',
    inputVariance: 'The steady variance of each input.',
    effort: "The effort, E[u'Ru].",
    gainMargin:
      'For each input, the factor on its gain that is nearest to instability: below 1 if that is a loss of gain.',
    phaseMargin:
      'For each input, the lag in degrees that is nearest to instability: negative if that is a lead.',
    diskMargin:
      'For each input, the balanced disk margin α: the loop stands any factor (2 + δ)/(2 − δ) with |δ| < α.',
  },
  headline: ['effort', 'gainMargin', 'phaseMargin', 'diskMargin', 'K', 'controller'],
  checks: CHECKS,
  plotOptions: {
    show: choice(
      ['all', 'poles', 'variances', 'run'],
      'Which picture to draw; "all" leaves out the noisy run.',
    ).default('all'),
    states: shownStates,
  },
  pictures(input, result, { show, states: shown }) {
    const discrete = input.dt > 0;
    const draw = {
      poles: () => [
        polePicture({ discrete, open: eigenvalues(input.A), closed: result?.poles, half: true }),
      ],
      variances: () =>
        limitPictures(input, result?.variance ? [trueBars(result.variance)] : [], { shown }),
      run: () => noisyRun(input, result, shown),
    };
    return show === 'all' ? [...draw.poles(), ...draw.variances()] : widened(draw[show]());
  },
  readsStates: (input) => attempt(() => loopOf(input))?.plant.C === undefined,
  loop: (input, { Sigma }) => ({ ...loopOf(input), Sigma }),
});
