import { defineMethod } from '../../declaration/index.ts';
import { pathResults, pathTo } from '../path/index.ts';
import { THESIS } from '../sources.ts';
import { CHECKS } from './checks.ts';
import { fields } from './fields.ts';
import { pictures, plotOptions } from './pictures.ts';
import { solve } from './solve.ts';

export const solveComposite = defineMethod({
  name: 'solveComposite',
  title: 'A best fit that is sparse, low in rank or bounded',
  summary:
    'Minimises $f(x) + g(Tx)$. The smooth cost $f$ is least squares, a quadratic, or the $H_2$ ' +
    'cost of a circulant plant. The penalty $g$ is $\\gamma$ times a weighted sum of absolute ' +
    'values, group norms or singular values, with optional bounds. This covers the LASSO, total ' +
    'variation, low-rank fits and bounded least squares. The problem is convex, and the checks ' +
    'are its optimality conditions, so a solved result is a global optimum.',
  sources: [`${THESIS}, chapters 1 to 5`],
  notes: [
    '`newton` is ours: the method of multipliers with semismooth Newton steps inside. `pal` is ' +
      "the thesis's algorithm 1 with L-BFGS, and `secondOrder` its algorithm 3, with constants " +
      'that we chose, since it gives none.',
    '`secondOrder` needs a strictly convex cost and a transform of full row rank; ' +
      '`proximalGradient` needs the identity as transform; the nuclear norm takes `pal`, `admm` ' +
      'or `proximalGradient`.',
    'The algorithms, the checks and `history` measure in units taken from the data, so scaling ' +
      'the whole problem changes nothing. The flow runs in the units given.',
    'Read zeros from `z`, where they are exact, and not from `transform * x`.',
    'A problem whose transform is an incidence matrix $\\otimes I_2$, with one group for each ' +
      'link, is drawn as robots in the plane.',
    'The thesis prints only plots and timings for these chapters, so no figure of it is reproduced.',
  ],
  example: { A: '[1 0 1; 0 1 1; 1 1 0; 1 2 3]', b: '[1; 0.1; 1; 1.2]', gamma: '[0.01 0.1 1]' },
  fields,
  solve,
  results: {
    x: 'The minimiser.',
    z: 'Tx, with exact zeros and within its bounds.',
    y: 'The multiplier of z = Tx.',
    cost: 'f(x). Polishing leaves x as it is, and puts its own results in `polished`.',
    rawCost: 'The cost before polishing, which here is `cost`.',
    objective: 'The cost plus the penalty of the last solve.',
    count: 'The nonzero entries or groups of z; its rank, for the nuclear norm.',
    polished: 'With `polish`: x, z, y and cost with no penalty on the groups that were kept.',
    trajectory: 'With `times`: x and y of the flow at the last prices, one row for each time.',
    ...pathResults,
  },
  headline: ['objective', 'count', 'x'],
  checks: CHECKS,
  pathTo,
  plotOptions,
  pictures,
});
