import { LIMITS } from '../../../limits.ts';
import { type Complex, type ComplexMatrix, type Matrix, complex } from '../../../linalg/index.ts';
import {
  type ValuesOf,
  type Verdict,
  choice,
  defineMethod,
  flag,
  invalid,
  number,
  wholeNumber,
} from '../../declaration/index.ts';
import { polePicture } from '../../pictures/index.ts';
import { complexMatrix } from '../complex-fields.ts';
import { ZARE } from '../sources.ts';
import { chebyshevGrid } from './chebyshev.ts';
import { checkIncompressible, incompressible } from './checks.ts';
import {
  type FlowModel,
  forcedCovariance,
  inEnergyCoordinates,
  nodalModel,
  slowestPoleOf,
} from './model.ts';
import { isOnProfile, profilePictures } from './pictures.ts';

const fields = {
  points: wholeNumber('The number of nodes between the walls.', {
    atLeast: 3,
    atMost: LIMITS.channelPoints,
  }).default(11),
  reynolds: number('The Reynolds number.', { above: 0 }).default(1000),
  kx: number('The wavenumber along the flow.').default(0),
  kz: number('The wavenumber across the flow, parallel to the walls.').default(1),
  coordinates: choice(
    ['energy', 'nodal'],
    'The state: scaled so that its squared norm is the kinetic energy, or the values at the nodes.',
  ).default('energy'),
  statistics: flag(
    'Also compute the covariance of the forced flow, if the flow is stable.',
  ).default(true),
};

type Gapped = (number | null)[][];

interface Result extends FlowModel {
  y: number[];
  quadrature: number[];
  slowestPole: Complex;
  outputCovariance?: ComplexMatrix;
  observed?: { re: Gapped; im: Gapped };
}

function solve(input: ValuesOf<typeof fields>): Result & Verdict {
  if (input.kx ** 2 + input.kz ** 2 === 0) {
    throw invalid(
      'kz',
      'kx and kz must not both be zero: such a disturbance is only a change of the mean flow.',
    );
  }
  const grid = chebyshevGrid(input.points);
  const nodal = nodalModel(grid, input);
  const model = input.coordinates === 'energy' ? inEnergyCoordinates(nodal, grid) : nodal;

  const result = {
    ...model,
    y: grid.y,
    quadrature: grid.quadrature,
    slowestPole: slowestPoleOf(nodal),
    checks: [checkIncompressible(model.C, grid, input)],
  };
  if (!input.statistics) return result;
  if (result.slowestPole.re >= 0)
    return { ...result, message: 'This flow is unstable, so it has no steady statistics.' };

  const outputCovariance = forcedCovariance(model);
  const profiles = (part: Matrix): Gapped =>
    part
      .to2DArray()
      .map((row, i) => row.map((entry, j) => (isOnProfile(i, j, input.points) ? entry : null)));
  const observed = { re: profiles(outputCovariance.re), im: profiles(outputCovariance.im) };
  return { ...result, outputCovariance, observed };
}

export const channelFlow = defineMethod({
  name: 'channelFlow',
  title: 'A model of the flow in a channel',
  summary:
    'Builds the linear model of small disturbances to the flow $U = 1 - y^2$ between walls at ' +
    '$y = \\pm 1$, for one pair of wavenumbers, by Chebyshev collocation. The state holds the ' +
    'wall-normal velocity and vorticity, and the output the velocities $[u; v; w]$. It also makes ' +
    'synthetic statistics by forcing the flow with coloured noise, as data for `completeCovariance`.',
  sources: [
    ZARE,
    'S. A. Orszag, Accurate solution of the Orr–Sommerfeld stability equation, Journal of Fluid Mechanics, 1971',
  ],
  notes: [
    'The paper leaves the discretisation and the scaling of the state open. Both are our choice, ' +
      'and completion is far harder in nodal coordinates.',
    "At a Reynolds number of 10000 with kx = 1 and kz = 0, 64 points give Orszag's unstable pole, $0.00373967 - 0.23752649i$.",
  ],
  example: { points: '11', reynolds: '1000' },
  fields,
  solve,
  results: {
    A: 'The complex dynamics matrix.',
    C: 'From the state to the velocities [u; v; w] at the nodes.',
    y: 'The nodes, descending.',
    quadrature: 'Their Clenshaw–Curtis weights.',
    slowestPole: 'The pole with the largest real part.',
    outputCovariance: 'The covariance of the velocities under the forcing.',
    observed: 'Its one-point correlations uu, vv, ww and uv, with the rest unknown.',
  },
  headline: ['slowestPole'],
  checks: [incompressible],
  plotOptions: {
    compare: complexMatrix(
      ['p', 'p'],
      'Another covariance of the velocities, to draw over the profiles.',
    ).optional(),
  },
  pictures(_, result, { compare }) {
    if (!result) return [];
    const { A, C, y, outputCovariance } = result;
    if (compare && compare.re.rows !== C.re.rows) {
      throw invalid(
        'compare',
        `compare must be ${C.re.rows}×${C.re.rows}, but it is ${compare.re.shape}.`,
      );
    }
    if (outputCovariance) return profilePictures(y, outputCovariance, compare);
    // The damping spans decades, so a picture to scale would be a line.
    return [polePicture({ discrete: false, open: complex.eigenvalues(A), equal: false })];
  },
});
