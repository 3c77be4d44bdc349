import { LIMITS } from '../../../limits.ts';
import { defineMethod } from '../../declaration/index.ts';
import { plantOf } from '../../plant/index.ts';
import { CHECKS } from './checks.ts';
import { pictures, plotOptions } from './pictures.ts';
import { INTERVALS } from './plan.ts';
import { fields } from './problem.ts';
import { sampledLoop } from './sampled-loop.ts';
import { solve } from './solve.ts';

export const recedingCovariance = defineMethod({
  name: 'recedingCovariance',
  title: 'Reach a covariance, replan on the way, then hold it',
  summary:
    'Takes the covariance from `Sigma0` to `SigmaN` with the smallest gains: it minimises $\\frac12 \\int \\operatorname{tr}(K^\\top R K)\\,dt$ for $u = -K(t)x$, in a given time or the cheapest one. ' +
    'With `updateTime` it also runs the dual-mode loop, which replans at each sample, and then switches for good to the constant gain that holds `SigmaN`.',
  sources: ['E. Wendel, Receding Horizon Covariance Control, thesis, 2012'],
  notes: [
    "The cost is on the gain, not on the control energy. It therefore depends on the states' units, and it is not convex: shooting finds a local optimum, and `stalled` proves nothing. For the convex problem, use `steerCovariance`.",
    "The thesis has no noise, and W defaults to I, so the thesis's examples need W = 0. Without noise the holding mode is only marginally stable: the error at the switch circles for ever.",
    "The loop switches once a horizon is below 1.5 updateTime, after holding that plan's gain for exactly its horizon. The thesis's own rule would switch at 1.30 in its example, not at the 1.35 that it reports.",
    'A plant that is not controllable is `infeasible` only if the covariance of the motion that no input reaches misses SigmaN.',
    `A free time need not have a minimiser, hence maxT. Shooting takes up to ${LIMITS.shootingStates} states.`,
  ],
  example: {
    A: '[0 1; -1 -0.2]',
    B: '[0; 1]',
    W: '[0 0; 0 0.1]',
    Sigma0: '[1 0; 0 0.5]',
    SigmaN: '[0.1 0; 0 0.2]',
    T: '3',
    updateTime: '0.1',
  },
  plant: { time: 'continuous' },
  aliases: { SigmaTarget: 'SigmaN' },
  fields,
  solve,
  results: {
    T: 'The time of the transfer.',
    cost: "The integral of tr(K'RK)/2.",
    hamiltonian: 'The rate at which the cost falls with T. It is 0 at the cheapest time.',
    costate0: "The costate P at the start. The gain is −R⁻¹B'P.",
    time: `${INTERVALS + 1} evenly spaced times from 0 to T.`,
    K: 'The gain at each of them, for u = −K x.',
    Sigma: 'The covariance at each of them.',
    scan: 'With a free time: the `T` and the `cost` of each plan that the search met, to about four digits.',
    loop: "With updateTime: `time`, `Sigma` and its `divergence` from SigmaN at each sample; `K` for each interval; mode 1's `horizon` at each sample, its `cost`, and its `fallbacks` to an old plan; `switchTime`, `switchSigma`, `switchDivergence`; and mode 2's `holdGain`.",
  },
  headline: ['T', 'cost'],
  checks: CHECKS,
  plotOptions,
  pictures,
  loop: (input, result) => sampledLoop(plantOf(input), result),
});
