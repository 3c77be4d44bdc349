import { type Loosening, brief, defineMethod } from '../../declaration/index.ts';
import { SET_CHECKS } from '../sets/checks.ts';
import { SIZE_LIMITS, SOURCE, EXAMPLE_SYSTEM } from '../sets/text.ts';
import { WALL_ALIASES } from '../system/fields.ts';
import { boundLoosenings } from '../system/loosenings.ts';
import { RUN_CHECKS } from './evaluate.ts';
import { pictures, plotOptions } from './pictures.ts';
import { GIVE } from './plan.ts';
import { type MpcInput, fields, holdOf, readProblem } from './problem.ts';
import { solve } from './solve.ts';
import { MARGIN } from './terminal.ts';

/** The steps keep their length, so T grows with N. */
function longerHorizon(input: MpcInput): Loosening {
  const [{ N }, hold] = [input, holdOf(input)];
  return {
    constraint: 'the horizon',
    field: 'N',
    current: N,
    loosest: N + 30,
    edits: (value) => [
      { field: 'N', set: Math.floor(value) },
      ...(hold ? [{ field: 'T', set: Math.floor(value) * hold }] : []),
    ],
    advice: (value) => {
      const steps = Math.floor(value);
      return `must be at least ${steps}${hold ? ` steps, with T = ${brief(steps * hold)} s` : ''}`;
    },
  };
}

export const safeMpc = defineMethod({
  name: 'safeMpc',
  title: 'Predictive control that stays safe',
  summary:
    'Runs model predictive control on $x^+ = Ax + Bu + c$. At each step it sees the next N modes, minimises the sum of $(x^+ - x_\\text{ref})^\\top Q (x^+ - x_\\text{ref}) + u^\\top R u - \\text{reward}^\\top x^+$ within the walls and the input bounds, and applies the first input. ' +
    'Each plan must end in a controlled invariant set, found as by `invariantSet`, so that once there is one plan there is always a next, even with a horizon of one step.',
  sources: [SOURCE],
  notes: [
    'With a terminal set only step 0 can lack a plan. For ellipsoids and polynomial sets that means that safety cannot be certified; a longer horizon or a larger set may do. With `family="none"` any step can. An `infeasible` run still returns `x`, `u` and `completed`.',
    'The promise is safety on the model as given, with no disturbance. It is not stability or optimality: a larger set does not always give a cheaper run.',
    'With `T`, every mode and transition is continuous, and is sampled exactly over T/N, its drift too. The walls are then kept at the samples, and the cost is still a sum over steps. Q weighs steps 1 to N of each plan.',
    `So that rounding cannot use up the last safe move, the walls of predicted states give by up to ${GIVE} half-widths, and plans end about ${MARGIN} half-widths inside the terminal set where they can, or five times that for a polynomial set.`,
    'Only the last predicted state is put in the invariant set, which suffices; the paper puts all of them there. Where several transitions join the same two modes, the run takes the first.',
    SIZE_LIMITS,
  ],
  example: { ...EXAMPLE_SYSTEM, x0: '[0 0]', xRef: '[3.5 0]', N: '2', steps: '20' },
  plant: { time: 'horizon' },
  aliases: WALL_ALIASES,
  fields,
  solve,
  results: {
    x: 'The states, one row for each of steps 0 to `completed`.',
    u: 'The inputs, one row per step.',
    completed: 'The number of steps that were taken.',
    cost: 'The sum of the stage costs along the run.',
    sets: 'The terminal sets, one per mode, as `invariantSet` returns them.',
  },
  headline: ['cost', 'completed'],
  checks: [...RUN_CHECKS, ...SET_CHECKS],
  plotOptions,
  pictures,
  loosenings: (input) => [longerHorizon(input), ...boundLoosenings(readProblem(input).system)],
});
