import { type Loosening, defineMethod } from '../../declaration/index.ts';
import { dualityGap } from '../barrier/index.ts';
import { THESIS } from '../sources.ts';
import { CHECKS } from './checks.ts';
import { type Input, fields, rootsOf } from './fields.ts';
import { pictures, plotOptions } from './pictures.ts';
import { solve } from './solve.ts';

function loosenings({ L, count }: Input): Loosening[] {
  return [
    {
      constraint: 'the number of leaders',
      field: 'count',
      current: count,
      loosest: Math.max(count, rootsOf(L).length),
      edits: (value) => [{ field: 'count', set: Math.floor(value) }],
      advice: (value) => `must be at least ${Math.floor(value)}`,
    },
  ];
}

export const selectLeaders = defineMethod({
  name: 'selectLeaders',
  title: 'Leaders for a directed network',
  summary:
    'Chooses `count` leaders, nodes that also hear the reference, so that the consensus network ' +
    '$\\dot\\psi = -(L + \\kappa\\,\\mathrm{diag}(x))\\psi + d$ follows it best under noise; $x_i$ is 1 for ' +
    'a leader and 0 otherwise. Letting $x_i$ take any value between gives a convex problem, and so ' +
    'a lower bound on the cost of every set. That answer is rounded, and then improved by ' +
    'exchanging one leader at a time. `gap` says how far from the best set the result can be.',
  sources: [`${THESIS}, sections 7.3 and 7.4`],
  notes: [
    'A root is a strongly connected group of nodes that listens to nobody outside it. A set of ' +
      'leaders stabilises the network exactly when it has a node in every root.',
    'After `swap` no single exchange helps, but another set may be better. Only `exhaustive`, or a gap of 0, proves a set best.',
    'A large kappa makes the relaxation loose: the gap is then large even for the best set, and rounding alone can be very poor.',
    'The thesis also bounds the cost through an undirected network. That bound can fail if the ' +
      'network is unbalanced, so we swap instead.',
  ],
  example: { L: '[2 -2 0 0; -1 1 0 0; 0 -1 2 -1; 0 0 -1 1]', count: '2' },
  fields,
  solve,
  results: {
    leaders: 'The leaders, in ascending order.',
    cost: 'The squared H2 norm, or the H∞ norm, from d to ψ.',
    lowerBound: 'The cost of the relaxation. No set of this size does better.',
    gap: 'cost / lowerBound - 1.',
    relaxed: 'The weight of each node in the relaxation, from 0 to 1.',
    rounded: 'The `leaders` and `cost` after rounding, before any search.',
    roots: 'The nodes of each root. They are also given when count is too small.',
  },
  headline: ['leaders', 'cost', 'lowerBound', 'gap'],
  checks: [...CHECKS, dualityGap],
  plotOptions,
  pictures,
  loosenings,
});
