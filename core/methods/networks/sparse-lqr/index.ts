import { defineMethod } from '../../declaration/index.ts';
import { feedbackLoop, weightedPlantOf } from '../h2/index.ts';
import { LOSS_NOTES, lossResults, pathOrLossTo, pathResults, withinLimit } from '../path/index.ts';
import { THESIS } from '../sources.ts';
import { checks } from './checks.ts';
import { fields } from './fields.ts';
import { pictures, plotOptions } from './pictures.ts';
import { solve } from './solve.ts';

export const sparseLqr = defineMethod({
  name: 'sparseLqr',
  title: 'A controller with few links',
  summary:
    'Finds gains $u = -Kx$ with few nonzero entries or blocks for $\\dot x = Ax + Bu + Gw$, or ' +
    'for $x_{k+1} = Ax_k + Bu_k + Gw_k$ if `dt` is above 0, and ' +
    'what they lose against the LQR gain. It minimises the steady value of ' +
    "$E[x'Qx + u'Ru]$ plus $\\gamma$ times the weighted norms of the blocks of $K$, then polishes " +
    'the gains that remain. A list of $\\gamma$ gives the tradeoff curve; $\\gamma = 0$ with a ' +
    '`pattern` is fixed-structure design. With `maxLoss` it searches for the sparsest gain within that loss.',
  sources: [
    `${THESIS}, sections 1.3, 1.5 and 2.5`,
    'F. Lin, M. Fardad and M. R. Jovanović, Design of optimal sparse feedback gains via the alternating direction method of multipliers, IEEE Transactions on Automatic Control, 2013',
  ],
  notes: [
    'The problem is not convex. The answer is the local optimum that is reached from the LQR ' +
      'gain along the path, so it can depend on the list of gamma.',
    'The plain penalty also shrinks the large gains and selects poorly. Set `reweight` to about ' +
      '3, with gamma spaced logarithmically.',
    ...LOSS_NOTES,
    'The default groups price each entry. One state group prices whole rows (inputs), and one ' +
      'input group whole columns (states). `weights` with a zero diagonal makes local feedback free.',
    "A gain's size, and so its price, depends on the units of its state and input; `weights` " +
      'corrects for that.',
    "In discrete time $W$ is the covariance of one step's noise, the cost is that of one step, and $\\gamma = 0$ gives the discrete LQR gain. Every algorithm takes both kinds of time, with $R + B'PB$ in place of $R$ in its metric, where $P$ is the cost to go.",
    '`newton` is ours: a proximal step in the metric $2RDX$, then a Newton step on the nonzero blocks. Where that is slow, as on a stiff plant, it goes on with damped proximal Newton steps on the exact Hessian, for up to 500 nonzero gains.',
    "`pal` uses L-BFGS where the thesis uses proximal gradient, and corrects the thesis's Huber term, which should be divided by $\\mu$.",
    'If the noise or $Q$ misses a mode, the cost does not see it, and may fall all the way to the ' +
      'edge of stability. `newton` then adds noise and weight of $10^{-6}$ to every state, as a ' +
      'barrier, and says so; `stationary` is then for that problem, and the costs for yours. The ' +
      'other algorithms end `stalled`. For a firmer margin, add more noise and weight yourself.',
  ],
  example: {
    A: '[0 0 1 0; 0 0 0 1; -2 1 0 0; 1 -2 0 0]',
    B: '[0 0; 0 0; 1 0; 0 1]',
    gamma: '[0.001 0.01 0.1]',
    reweight: '3',
  },
  plant: { time: 'either' },
  fields,
  solve,
  results: {
    K: 'The gain, for u = -K x, after polishing.',
    count: 'The number of nonzero blocks.',
    density: 'The share of the entries of K that are nonzero.',
    rawK: 'The gain before polishing.',
    ...lossResults,
    centralCost: 'The cost of the LQR gain, which ignores `pattern`.',
    ...pathResults,
  },
  headline: ['loss', 'density', 'cost', 'K'],
  checks: [...checks, withinLimit],
  pathTo: pathOrLossTo,
  plotOptions,
  pictures,
  loop: (input, { K }) => feedbackLoop(weightedPlantOf(input), K, input.dt),
});
