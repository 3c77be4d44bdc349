import { Matrix, complex } from '../../../linalg/index.ts';
import { defineMethod } from '../../declaration/index.ts';
import { feedbackLoop } from '../h2/index.ts';
import { costResults, pathResults, pathTo } from '../path/index.ts';
import { ZARE } from '../sources.ts';
import { checks } from './checks.ts';
import { fields } from './fields.ts';
import { modelOf } from './model.ts';
import { pictures, plotOptions } from './pictures.ts';
import { solve } from './solve.ts';

export const completeCovariance = defineMethod({
  name: 'completeCovariance',
  title: 'The least change that makes a model fit its statistics',
  summary:
    'Given a model $\\dot x = Ax + Bu + Gw$ and some measured entries of the covariance of $Cx$, ' +
    'finds the least feedback $u = -Kx$, through the fewest channels, that reproduces them. That ' +
    'fills in the other entries and points at the couplings that the model lacks. It minimises ' +
    '$E[x^*Qx + u^*Ru]$ plus $\\gamma$ times the weighted row norms of $Y = K\\Sigma$, which is ' +
    'convex. Any matrix may be complex.',
  sources: [ZARE],
  notes: [
    'A fit is not a proof: many models share the observed entries, and this is the nearest.',
    'Each known entry is matched relative to its own two standard deviations. A tolerance on the ' +
      'norm of all the data, as in the paper, lets the small entries go and can end far from the optimum.',
    "`newton` is ours: semismooth Newton steps on a proximal augmented Lagrangian. The paper's " +
      '`mm`, `pal` and `admm` need an $A$ in which no eigenvalue mirrors another in the imaginary ' +
      'axis. We subtract the gradient where its proximal step adds it.',
    'Optimality is checked against a lower bound from a Riccati equation. If that does not show it, the design is still `solved`, with a message in place of the check.',
    'When `newton` is not shown to be optimal, `sdp` takes over, if $\\Sigma$ and $Y$ have at most ' +
      '2000 distinct entries, as with 36 real states and as many channels.',
    '`infeasible` means that no feedback comes within the tolerance of `observed entries`: some ' +
      'combination of the entries cannot be moved at all, or, up to that size, the cone solver has a ' +
      'certificate. Without such a proof, unmet data are `stalled`.',
    'If an observed variance is of a state that the noise misses, the least feedback may leave that state undamped. The answer is then a stable loop near that limit, with a very slow pole. Noise on every state avoids it.',
    'A complex problem that becomes real when some coordinates are multiplied by $i$ is solved in ' +
      'that form, which is several times faster. Simulation and generated code take each complex state as its real and imaginary parts, in turn.',
    'On `channelFlow`, `newton` is practical up to about 21 points. At 31 it had not converged after two minutes.',
    'The paper prints only run times and colour maps, so no figure of it is reproduced.',
  ],
  example: {
    A: '[-1 1 0; 0 -1 1; 0 0 -1]',
    observed: '[0.9 NaN NaN; NaN 0.6 NaN; NaN NaN 0.5]',
    gamma: '1',
  },
  plant: { time: 'continuous', measurement: 'C' },
  fields,
  solve,
  results: {
    K: 'The feedback, u = -K x, with zero rows for the channels left out.',
    Sigma: 'The covariance of the states under K.',
    outputCovariance: 'C Sigma C*: the completed covariance.',
    selected: 'The channels that are kept, ascending.',
    count: 'How many are kept.',
    rowNorms: 'The norm of each row of Y before polishing.',
    ...costResults,
    ...pathResults,
  },
  headline: ['selected', 'cost', 'outputCovariance'],
  checks,
  pathTo,
  plotOptions,
  pictures,
  loop(input, { K }) {
    const { A, B, Q, R, V } = modelOf(input);
    if (K instanceof Matrix)
      return feedbackLoop({ A: A.re, B: B.re, Q: Q.re, R: R.re, noise: V.re, discrete: false }, K);
    const { embed } = complex;
    const plant = {
      A: embed(A),
      B: embed(B),
      Q: embed(Q),
      R: embed(R),
      noise: embed(V).times(0.5),
      discrete: false,
    };
    return feedbackLoop(plant, embed(K));
  },
});
