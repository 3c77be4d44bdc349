import { defineMethod } from '../../declaration/index.ts';
import { constraintsMet, dualityGap, loosenLimits, sweepResults } from '../barrier/index.ts';
import { pathTo } from '../path/index.ts';
import { THESIS } from '../sources.ts';
import { LOOP_CHECKS } from './checks.ts';
import { fields } from './fields.ts';
import { pictures, plotOptions } from './pictures.ts';
import { solve } from './solve.ts';

export const symmetricDesign = defineMethod({
  name: 'symmetricDesign',
  title: 'Structured design through the symmetric part',
  summary:
    'Tunes a few numbers $x$, such as link weights, doses or stencil gains, in ' +
    '$\\dot\\psi = (A + F(x))\\psi + d$ with $F(x) = \\sum_k x_k F_k$. It minimises ' +
    "$f(x) + x'Rx + \\gamma \\sum_k w_k |x_k|$ under linear constraints, where $f$ is the squared " +
    '$H_2$ norm or the $H_\\infty$ norm of the symmetric part of the plant. That problem is ' +
    'convex, and its answer is sure to be stable, with a norm of at most $f$, on the real plant. ' +
    'Exactly one of `F`, `Fx`, `edges` and `stencil` says how $x$ acts.',
  sources: [`${THESIS}, chapter 6`],
  notes: [
    'F(x) is added to A as given: x is not a gain with u = -K x.',
    'The bound exceeds the real norm by an amount of second order in the skew part of the plant. ' +
      '`infeasible` means only that no allowed x makes the symmetric part negative definite. For ' +
      'a Metzler A and a diagonal F(x), `positiveDesign` is exact.',
    'Unit noise drives every state and every state is measured. The bound does not survive other ' +
      'weights, so there is no B, C or Q, and a model gives only A and the names of its states.',
    'With `consensus` the common mode, which never decays, is removed before the symmetric part ' +
      'is taken. The bound then holds for unbalanced networks too. The thesis leaves this step out.',
    "With `stencil`, the default R and weights make the penalty the squared Frobenius norm of F(x) plus gamma times the sum of its entries' sizes.",
    "We keep the factor 1/2 of the variance and the penalty x'Rx throughout, where the thesis " +
      "varies both. A barrier Newton method in x alone replaces the thesis's semidefinite programs and ADMM.",
  ],
  example: {
    A: '[-1 0 0 1; 1 -1 0 0; 0 1 -1 0; 0 0 1 -1]',
    edges: '[1 2; 1 3; 2 4]',
    consensus: 'true',
    gamma: '[0.01 0.3 0.7]',
  },
  plant: { time: 'continuous', actuation: null },
  fields,
  solve,
  results: {
    bound: 'f: the squared H2 norm, or the H∞ norm, of the symmetric part.',
    performance: 'The same norm of the real plant.',
    ...sweepResults,
  },
  headline: ['performance', 'bound', 'count', 'x'],
  checks: [...LOOP_CHECKS, constraintsMet, dualityGap],
  pathTo,
  plotOptions,
  pictures,
  loosenings: loosenLimits,
});
