import { defineMethod } from '../../declaration/index.ts';
import { constraintsMet, dualityGap, loosenLimits, sweepResults } from '../barrier/index.ts';
import { pathTo } from '../path/index.ts';
import { THESIS } from '../sources.ts';
import { LOOP_CHECKS } from './checks.ts';
import { fields } from './fields.ts';
import { pictures, plotOptions } from './pictures.ts';
import { solve } from './solve.ts';

export const positiveDesign = defineMethod({
  name: 'positiveDesign',
  title: 'Doses for a positive system',
  summary:
    'Finds the doses $x$ that best damp $\\dot\\psi = (A + \\mathrm{diag}(F_x x))\\psi + Bd$ with the ' +
    'output $C\\psi$, for populations, heat, flows or consensus: $A$ has no negative entry off its ' +
    'diagonal, and $B$ and $C$ have none at all. Its $H_2$ and $H_\\infty$ norms $f$ are then convex ' +
    "in $x$ itself, so the minimum of $f(x) + x'Rx + \\gamma \\sum_k w_k |x_k|$ under caps, a budget " +
    'and other linear constraints is global, with no conservatism.',
  sources: [`${THESIS}, chapter 7`],
  notes: [
    "A model's inputs are the disturbances d. The doses act through `Fx`.",
    'R is 1 by default, so a problem with only a budget sets it to 0. The budget is a limit, ' +
      'sum(x) ≤ budget, where the thesis spends it all.',
    'With `count`, every choice of entries is tried if there are at most 40. Otherwise reweighted ' +
      "l1 chooses them (the thesis's algorithm 5, with our constants), and a better choice may exist.",
    'For the norm `power`, no dose that varies in time does better than the best constant one. ' +
      '`schedule` lets you try: within the constraints and with gamma = 0, `scheduleCost` is never below `cost`.',
    "A barrier Newton method replaces the thesis's proximal gradient and subgradient methods. It is " +
      'smooth at the kinks of the H∞ norm, where the optimum often lies.',
  ],
  example: { A: '[1 1 0; 0 0.5 0.2; 0.1 0 -1]', R: '0', budget: '4' },
  plant: { time: 'continuous', measurement: 'C' },
  fields,
  solve,
  results: {
    performance: 'f, the norm that is minimised.',
    h2Squared: 'The squared H2 norm from d to the output, whichever norm is minimised.',
    hinf: 'The H∞ norm, likewise.',
    scheduleCost:
      "With `schedule`: the mean of |Cψ|² + x'Rx in the periodic steady state, for the worst constant unit d. Absent (null) if the cycle is unstable.",
    ...sweepResults,
  },
  headline: ['cost', 'h2Squared', 'hinf', 'x'],
  checks: [...LOOP_CHECKS, constraintsMet, dualityGap],
  pathTo,
  plotOptions,
  pictures,
  loosenings: loosenLimits,
});
