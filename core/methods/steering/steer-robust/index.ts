import { type Context, type Verdict, defineMethod } from '../../declaration/index.ts';
import { HELD_INPUT, WHICH_STEPS, resultAliases } from '../shared/description.ts';
import { robustChecks } from './checks.ts';
import { type RobustInput, robustFields } from './fields.ts';
import { robustLoop } from './loop.ts';
import { robustLoosenings } from './loosenings.ts';
import { robustPictures, robustPlotOptions } from './pictures.ts';
import { toRobustProblem } from './problem.ts';
import { type RobustMemo, type RobustResult, steerRobustly } from './solve.ts';

function solve(input: RobustInput, context: Context<never, RobustMemo>): RobustResult & Verdict {
  return steerRobustly(toRobustProblem(input), context);
}

export const steerRobust = defineMethod({
  name: 'steerRobust',
  title: 'Steer through noise and bounded disturbances',
  summary:
    'The plant $x_{t+1} = A x_t + B u_t + B_d d_t + G e_t$ meets noise $e$ of known covariance, and a disturbance $d$ of which only bounds are known. ' +
    'Only $y_t = C x_t + D_d d_t + D_w e_t + n_t$ is measured. It finds an affine feedback on all past measurements that keeps your limits on means, mean squares and covariances for every such disturbance, ' +
    "at the least expected cost $\\sum_{t<N} u_t' R u_t + x_{t+1}' Q x_{t+1}$. " +
    'The controller is $u = h + Hv$, where the purified output $v$ is $y$ less the output of a noise-free model that is given the same inputs.',
  sources: [
    'G. Kotsalis, G. Lan and A. Nemirovski, Convex Optimization for Finite Horizon Robust Covariance Control of Linear Stochastic Systems',
  ],
  notes: [
    `${HELD_INPUT} The disturbance is held like the input, \`V\` stays the covariance of one sample, and \`Dw\` and \`noiseCovariance\` are refused.`,
    WHICH_STEPS,
    'With no `uncertainty` this is covariance steering by output feedback. With no noise, one ball and no `specs` it is finite-horizon H∞ control. The noise need not be Gaussian.',
    'Linear and covariance limits are exact. Mean and mean square limits, and the worst cost, are exact for one ball and otherwise safe. An `infeasible` then proves only that no controller exists at κ times `rho`, where κ = 3 ln 6K for K balls, and 2 ln(8 Σ f) for spectral pieces of sizes f.',
    'The duality gap shows that the objective is the least; with several balls, the least that can be certified in this way.',
    'There are about m p N²/2 unknowns, and a disturbance couples them all. Up to 10 steps follow a slider, and 20 steps with two inputs and two outputs take seconds.',
    'K can be unstable on its own, and so magnify rounding, where H is sound. With a plant that grows a billionfold over the horizon it is the other way round. `checkedForm` says which to run.',
    'The loop that is simulated or exported has the noise but no disturbance, and cannot have `Dw` or `noiseCovariance`.',
    "The paper's aircraft example is infeasible as printed, and its inequality (32) has a wrong sign, which is corrected here.",
  ],
  plant: { time: 'horizon', measurement: 'C' },
  aliases: { Cm: 'C', ...resultAliases },
  example: {
    A: '[1.05 0.3; -0.1 0.9]',
    B: '[0.1; 0.5]',
    N: '6',
    Bd: '[0.3; 0.2]',
    C: '[1 0]',
    V: '0.02',
    W: '[0.01 0; 0 0.02]',
    mu0: '[1 0]',
    uncertainty: 'struct("norm", "box", "radius", 0.4)',
    specs: 'struct("kind", "meanSquare", "steps", 6, "bound", 0.9)',
  },
  fields: robustFields,
  solve,
  results: {
    worstCost: 'No disturbance makes the expected cost larger.',
    nominalCost: 'The expected cost with no disturbance.',
    boundScale:
      'The least factor on all bounds but the linear ones: as the objective, or when it is why the problem is infeasible.',
    specValues:
      "For each entry of specs, its worst value by step and then by row. A covariance's is its largest ratio to the bound.",
    h: 'The nominal input, a row per step.',
    H: 'The gain on the purified outputs, for u = h + H v with u and v stacked over time.',
    feedforward: 'The offset of the law on the measurements, a row per step.',
    K: 'The gain on the measurements, for u = feedforward − K y with u and y stacked over time.',
    conversionError:
      "How far the two laws' closed loops differ through rounding, against each signal's range.",
    checkedForm:
      'The law that every result comes from: "H", unless rounding spoils it and not "K".',
    mu: 'The mean with no disturbance at steps 0 to N, a row per step.',
    muRadius: "The most that a disturbance can move each state's mean, a row per step from 0.",
    Sigma: 'The covariance of the state at steps 0 to N.',
    inputCovariance: 'The covariance of the input at steps 0 to N − 1.',
  },
  headline: ['worstCost', 'nominalCost', 'boundScale', 'specValues'],
  checks: robustChecks,
  plotOptions: robustPlotOptions,
  pictures: robustPictures,
  loop: robustLoop,
  loosenings: robustLoosenings,
});
