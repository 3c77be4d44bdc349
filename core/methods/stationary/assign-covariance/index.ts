import { LIMITS } from '../../../limits.ts';
import { type Loosening, defineMethod } from '../../declaration/index.ts';
import { plantOf } from '../../plant/index.ts';
import { TYPED } from '../shared/holding.ts';
import { REACH, numberLoosening, varianceLoosenings } from '../shared/loosenings.ts';
import { CHECKS } from './checks.ts';
import { pictures, plotOptions } from './pictures.ts';
import { type AssignInput, fields, sizeOf } from './problem.ts';
import { solve } from './solve.ts';

function loosenings(input: AssignInput): Loosening[] {
  const { constraints = [], SigmaN } = input;
  const bounds = constraints.flatMap((constraint, k) =>
    (['min', 'max'] as const).flatMap((side) => {
      const current = constraint[side];
      if (current === undefined) return [];
      const reach = REACH * Math.max(Math.abs(current), sizeOf(constraint, SigmaN));
      const loosest = side === 'max' ? current + reach : current - reach;
      const field = `constraints{${k + 1}}.${side}`;
      return [numberLoosening(`the ${side} of constraint ${k + 1}`, field, current, loosest)];
    }),
  );
  return [...varianceLoosenings(input), ...bounds];
}

export const assignCovariance = defineMethod({
  name: 'assignCovariance',
  title: 'Hold a covariance with a constant gain',
  summary:
    'Tests whether a constant gain $u = -Kx$ can hold the covariance `SigmaN`. If none can, it finds the nearest covariance that one can hold, in relative entropy and within any constraints. ' +
    'Of all the gains that hold the result, it returns the one of least effort, or the one that `skew` or `U` selects.',
  sources: ['E. Wendel, Receding Horizon Covariance Control, thesis, 2012'],
  notes: [
    "The thesis has no noise and works in continuous time; noise and discrete time are ours. W defaults to I, so the thesis's examples need W = 0.",
    'The test is exact, and the nearest covariance is the unique optimum of a convex problem. Where `nearest` or `leastEffort` cannot be shown, the message says so in place of the check. Constraints must leave some room: bounds that only one covariance meets count as `infeasible`.',
    'Without noise the holding loop is only marginally stable, not stable as the thesis claims: an error in the covariance circles for ever. `attracting` tells the two apart.',
    'Redundant actuators share their work at the least effort. In `skew` and `U`, the rows and columns of an input that only repeats earlier ones are ignored.',
    `The search for the nearest covariance takes up to ${LIMITS.nearestCovarianceStates} states.`,
  ],
  example: {
    A: '[0 1; -1 -0.2]',
    B: '[0; 1]',
    W: '[0.02 0; 0 0.1]',
    SigmaN: '[0.1 0; 0 0.2]',
  },
  plant: { time: 'either' },
  aliases: { SigmaTarget: 'SigmaN' },
  fields,
  solve,
  results: {
    assignable: `Whether a gain can hold SigmaN: whether assignResidual is at most ${TYPED}, so that five typed digits pass.`,
    assignResidual:
      "The part of the target's Lyapunov equation that no input reaches, free of units.",
    Sigma: 'The covariance that is held.',
    variance: 'Its diagonal.',
    divergence: 'The relative entropy of Sigma to SigmaN.',
    K: 'The gain, for u = −K x.',
    effort: "The effort, tr(R K Sigma K').",
    poles: 'The poles of the closed loop.',
    attracting: 'Whether the loop is strictly stable, so that every covariance tends to Sigma.',
  },
  headline: ['assignable', 'divergence', 'effort', 'Sigma', 'K'],
  checks: CHECKS,
  plotOptions,
  pictures,
  loop(input, { K, Sigma }) {
    const { A, B, noise } = plantOf(input);
    const controller = { kind: 'gain', K } as const;
    return { kind: 'stationary', dt: input.dt, plant: { A, B, noise }, controller, Sigma };
  },
  loosenings,
});
