import type { Matrix } from '../../../linalg/index.ts';
import { type Context, type Verdict, defineMethod } from '../../declaration/index.ts';
import { type OpenLoopMemo, type SpotResult, conclude, designOpenLoop } from '../shared/design.ts';
import { SEARCH_CHECKS } from '../shared/evaluate.ts';
import { goalOf } from '../shared/fields.ts';
import { openLoopLoosenings } from '../shared/loosenings.ts';
import { OPEN_LOOP_SOURCE, SEARCH_NOTES, SPOT_RESULTS, WARNING } from '../shared/text.ts';
import { type OpenLoopInput, boxNames, openLoopFields } from './fields.ts';
import { openLoopPictures, openLoopPlotOptions } from './pictures.ts';
import { frozenLoop, toProblem } from './plant.ts';

export type OpenLoopResult = SpotResult & { u: Matrix; gradient: Matrix };

function solve(
  input: OpenLoopInput,
  context: Context<never, OpenLoopMemo>,
): OpenLoopResult & Verdict {
  const design = designOpenLoop(toProblem(input), goalOf(input), context);
  const { u, result, model, trial, verdict, shortfall } = design;
  return conclude({ u, ...result, gradient: model.inputGradient(trial, 1) }, verdict, shortfall);
}

export const steerOpenLoop = defineMethod({
  name: 'steerOpenLoop',
  title: 'Steer an ensemble to a round spot, without feedback',
  summary:
    'Finds one bounded input sequence for a whole ensemble of states under $x_{t+1} = f_t(u_t)\\,x_t + g_t(u_t)$, where $f = A + \\sum_i u_i A_{u,i}$ and $g = b + B u$, or any two functions. ' +
    "Because the input multiplies the state, it shapes the covariance. The expected cost $\\sum_{t<N} (x_t' Q x_t + u_t' R u_t) + x_N' Q_N x_N$ is minimised " +
    "while the spot $S = C \\Sigma_N C'$ stays nearly round: $\\kappa = \\lambda_{\\max}(S) / \\lambda_{\\min}(S) \\le \\kappa_{\\max}$. " +
    WARNING,
  sources: [OPEN_LOOP_SOURCE],
  notes: [
    ...SEARCH_NOTES,
    'A model gives A, B and the C of the spot; `Au` is added to it. With `T`, each step is the exact motion under its held input, and the cost is still a sum over steps. Q weighs steps 0 to N − 1.',
    "The paper weights outputs: its Q and P are `Q = C'*Q*C` and `QN = C'*P*C` here.",
    'The functions `f` and `g` cannot be given in JSON. They are differentiated by central differences of a millionth of the range, and never called outside the bounds, so `gradient` leaves out their slope in a fixed input.',
  ],
  example: {
    N: '8',
    A: '[1 0.4; -0.4 0.84]',
    Au: '[0 0; -0.4 -0.16]',
    B: '[0; 0.1]',
    Sigma0: '[3 0; 0 0.5]',
    uMin: '-0.8',
    uMax: '0.8',
    R: '1',
    kappaMax: '1.2',
  },
  plant: { time: 'horizon', measurement: 'C' },
  fields: openLoopFields,
  solve,
  results: {
    u: 'The inputs, a row per step.',
    cost: 'The expected cost.',
    ...SPOT_RESULTS,
    mu: 'The mean at steps 0 to N, a row per step.',
    Sigma: 'The covariance at steps 0 to N.',
    gradient: 'The slope of the cost in each input, a row per step.',
  },
  headline: ['cost', 'kappa', 'spot', 'u'],
  checks: SEARCH_CHECKS,
  plotOptions: openLoopPlotOptions,
  pictures: openLoopPictures,
  loop: frozenLoop,
  openLoop: true,
  loosenings: (input) => openLoopLoosenings(input, boxNames(input), input.uMin, input.uMax),
});
