import { congruence, identity } from '../../../linalg/index.ts';
import { defineMethod } from '../../declaration/index.ts';
import { assess } from '../h2/index.ts';
import { lossResults, pathResults, pathTo } from '../path/index.ts';
import { THESIS } from '../sources.ts';
import { CHECKS } from './checks.ts';
import { deviationsOf } from './deviations.ts';
import { fields } from './fields.ts';
import { pictures, plotOptions } from './pictures.ts';
import { solve } from './solve.ts';

export const addEdges = defineMethod({
  name: 'addEdges',
  title: 'The few edges that hold a network together',
  summary:
    'Adds weighted edges to a directed consensus network $\\dot\\psi = -L\\psi + Gw$, so that its ' +
    'nodes stay near their average despite the noise. The added edges have the Laplacian $K$ and ' +
    "feed $u = -K\\psi$. It minimises the steady value of $E[e'Qe + u'Ru]$, for the deviations " +
    '$e$ from the average, plus $\\gamma$ times the added weight, and keeps the network balanced.',
  sources: [`${THESIS}, section 2.4`],
  notes: [
    'The problem is not convex. The answer is the local optimum that is reached from the design ' +
      'with every candidate.',
    'Balanced weights come in closed loops, so a candidate that lies on no cycle of candidates is never added.',
    'The algorithm is the proximal augmented Lagrangian. We keep the balance with a projector, ' +
      'where the thesis uses a dense basis of the null space.',
    "The thesis's loss of 23.91% on seven nodes is not reproduced: its graph is missing from our " +
      'copy, and the only balanced graph of that size that fits its description loses 22.48%.',
    'Simulation and generated code follow the deviations from the average, since the average itself wanders.',
  ],
  example: { edges: '[1 2; 2 3; 3 4; 4 5; 5 6; 6 1]', gamma: '[0.1 0.5 1]' },
  fields,
  solve,
  results: {
    added: 'The added edges, in rows [from to], in the order of the candidates.',
    addedWeights: 'Their weights.',
    count: 'The number of added edges.',
    K: 'Their Laplacian, for u = -K ψ.',
    ...lossResults,
    plantCost: 'The cost with nothing added.',
    centralCost: 'The cost with every candidate at no price.',
    ...pathResults,
  },
  headline: ['count', 'loss', 'added', 'addedWeights'],
  checks: CHECKS,
  pathTo,
  plotOptions,
  pictures,
  loop(input, { K }) {
    const { plant, U, L } = deviationsOf(input);
    const centring = U.timesTransposed(U);
    // Nothing drives the average of the deviations. Any stable pole will do for it.
    const A = L.plus(identity(L.rows).minus(centring), L.trace() / L.rows).times(-1);
    return {
      kind: 'stationary',
      dt: 0,
      plant: { A, B: centring, noise: congruence(U, plant.noise) },
      controller: { kind: 'gain', K },
      Sigma: congruence(U, assess(plant, K.times(U)).X),
    };
  },
});
