import { kalman } from '../../../control/index.ts';
import { type Matrix, congruence } from '../../../linalg/index.ts';
import { type Context, type ValuesOf, defineMethod } from '../../declaration/index.ts';
import type { WeightedPlant } from '../../plant/index.ts';
import { feedbackLoop, orInfeasible, weightedPlantOf, requireCentralGain } from '../h2/index.ts';
import {
  LOSS_NOTES,
  type PathMemo,
  lossResults,
  pathOrLossTo,
  pathResults,
  withinLimit,
} from '../path/index.ts';
import { THESIS } from '../sources.ts';
import { checks } from './checks.ts';
import { actuatorFields, sensorFields } from './fields.ts';
import { actuatorsOf, sensorsOf, withKeptNames } from './names.ts';
import { plotOptions, selectionPictures } from './pictures.ts';
import { type Result, selectChannels } from './solve.ts';

const sources = [`${THESIS}, chapter 8`];

const notes = [
  'A large gamma need not leave few candidates. On an undamped or unstable plant the feedback ' +
    'must absorb the noise, and spreading that effort may be cheapest. Set `reweight`, and compare ' +
    'with `truncation`: the relaxation is convex, but the chosen set need not be the best of its size.',
  ...LOSS_NOTES,
  'Optimality is checked against a lower bound from a Riccati equation. If that does not show it, the design is still `solved`, with a message in place of the check.',
  'When `newton` is not shown to be optimal, `sdp` takes over, if $X$ and $Y$ have at most 2000 distinct entries.',
  'If the noise misses some directions, the optimal $X$ may be singular. We then add a trace of noise to every state, from $10^{-10}$ of its variance up; the costs and checks use the noise as given.',
  "In discrete time the noises are given by their covariances in one step. The convex problem then has a matrix $H \\succeq YX^{-1}Y'$ in place of that product. Slack in $H$ stands for a random input, which no gain supplies. There is none if $R + B'PB$ is positive definite at the optimum, with $P$ from the bound's Riccati equation. That can fail when gamma is large, and the sooner the slower the sampling. The gain is then a local optimum at best, and the message says how much lower the least objective may be.",
  '`proximalGradient` and `admm` need an equation that is linear in $X$ and $Y$, so they refuse a discrete plant.',
  'The row norms, and so the selection, depend on the units of the states and the candidates.',
  '`newton` is ours: semismooth Newton steps on a proximal augmented Lagrangian. `admm` keeps $X$ definite by a fading barrier, where the thesis clips eigenvalues. `proximalGradient` does not need the stable $A$ that the thesis asks for, only one in which no two eigenvalues sum to zero.',
  'The thesis prints no values for this chapter, so no figure of it is reproduced.',
];

const results = {
  selected: 'The candidates that are kept, ascending.',
  count: 'How many are kept.',
  rowNorms: 'The norm of each row of Y before polishing.',
  ...lossResults,
  centralCost: 'The cost with every candidate.',
  truncation: 'With `truncation`: selected, count and cost for each set of the greedy baseline.',
  ...pathResults,
};

/** Choosing sensors is choosing the actuators of this plant. */
function dualPlant({ A, C, G, W, V, Q, dt }: ValuesOf<typeof sensorFields>): WeightedPlant {
  return { A: A.T, B: C.T, Q: congruence(G, W), R: V, noise: Q, discrete: dt > 0 };
}

const CHAIN = '[0 0 1 0; 0 0 0 1; -2 1 -0.5 0; 1 -2 0 -0.1]';

export const selectActuators = defineMethod({
  name: 'selectActuators',
  title: 'The few actuators that matter',
  summary:
    'Chooses among the columns of $B$ in $\\dot x = Ax + Bu + Gw$, or in $x_{k+1} = Ax_k + Bu_k + Gw_k$ if `dt` is above 0, ' +
    'and gives the price of omitting ' +
    'the rest. With $X$ the closed-loop covariance, a row of $Y = KX$ vanishes exactly when that ' +
    "actuator is unused. So it minimises $E[x'Qx + u'Ru]$ plus $\\gamma$ times the weighted row " +
    'norms of $Y$, which is convex, and polishes with the LQR gain of the actuators that are kept.',
  sources,
  notes,
  example: { A: CHAIN, B: '[0 0; 0 0; 1 0; 0 1]', gamma: '[0.1 1 3]', reweight: '2' },
  plant: { time: 'either' },
  fields: actuatorFields,
  solve(input: ValuesOf<typeof actuatorFields>, context: Context<Result<{ K: Matrix }>, PathMemo>) {
    const plant = weightedPlantOf(input);
    const central = requireCentralGain(plant);
    const result = selectChannels(input, { plant, central, present: (K) => ({ K }) }, context);
    return withKeptNames(result, actuatorsOf(input));
  },
  results: { K: 'The gain, for u = -K x, with zero rows for the actuators left out.', ...results },
  headline: ['selected', 'loss', 'cost', 'K'],
  checks: [...checks, withinLimit],
  pathTo: pathOrLossTo,
  plotOptions,
  pictures: (input, result, options) =>
    selectionPictures({ ...input, ...actuatorsOf(input) }, result, options),
  loop: (input, { K }) => feedbackLoop(weightedPlantOf(input), K, input.dt),
});

export const selectSensors = defineMethod({
  name: 'selectSensors',
  title: 'The few sensors that matter',
  summary:
    'Chooses among the rows of $C$ for the estimator $\\dot{\\hat x} = A\\hat x + L(y - C\\hat x)$, ' +
    "and gives the price of omitting the rest. The cost is the steady value of $E[e'Qe]$, with " +
    '$e = x - \\hat x$. This is `selectActuators` transposed: it is convex, and polishes with the ' +
    'Kalman filter of the sensors that are kept.',
  sources,
  notes: [
    'In discrete time $L$ is the gain of the predictor $\\hat x_{k+1} = A\\hat x_k + L(y_k - C\\hat x_k)$, as in `kalman`. So $\\hat x_k$ uses the measurements up to $y_{k-1}$, and the cost is that of the error before $y_k$ is used.',
    ...notes,
    'Here $X$ is an observability Gramian, and not the covariance of the error.',
  ],
  example: { A: CHAIN, C: 'eye(4)', gamma: '[0.1 1 3]', reweight: '2' },
  plant: { time: 'either', actuation: null, measurement: 'C', feedthrough: null },
  aliases: { Cm: 'C' },
  fields: sensorFields,
  solve(input: ValuesOf<typeof sensorFields>, context: Context<Result<{ L: Matrix }>, PathMemo>) {
    const central = orInfeasible(() => kalman(input).L.T);
    const result = selectChannels(
      input,
      { plant: dualPlant(input), central, present: (K) => ({ L: K.T }) },
      context,
    );
    return withKeptNames(result, sensorsOf(input));
  },
  results: {
    L: 'The gain of the estimator (in discrete time, the predictor), with zero columns for the sensors left out.',
    ...results,
  },
  headline: ['selected', 'loss', 'cost', 'L'],
  checks: [...checks, withinLimit],
  pathTo: pathOrLossTo,
  plotOptions,
  pictures: (input, result, options) =>
    selectionPictures({ ...input, ...dualPlant(input), ...sensorsOf(input) }, result, options),
});
