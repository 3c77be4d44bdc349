import { diagonalOf, eigenvalues } from '../../../linalg/index.ts';
import { type Picture, type ValuesOf, choice } from '../../declaration/index.ts';
import { type Bars, planePicture, polePicture, widened } from '../../pictures/index.ts';
import { signalsOf } from '../../plant/index.ts';
import { PlaneView, planeOptions } from '../shared/ellipses.ts';
import { limitPictures } from '../shared/limits.ts';
import type { AssignInput } from './problem.ts';
import type { AssignResult } from './solve.ts';

export const plotOptions = {
  show: choice(
    ['all', 'plane', 'poles', 'variances'],
    'Which picture to draw; "all" has the variances only if some have limits.',
  ).default('all'),
  ...planeOptions,
};

export function pictures(
  input: AssignInput,
  result: AssignResult | undefined,
  { show, states = [0, 1], sigmas }: ValuesOf<typeof plotOptions>,
): Picture[] {
  const hasPlane = input.A.rows > 1;
  const hasLimits = input.maxVariance.data.some(Number.isFinite);
  const discrete = input.dt > 0;
  const draw = {
    plane: () => (hasPlane ? [covariances(input, result, new PlaneView(states, sigmas))] : []),
    poles: () => [
      polePicture({ discrete, open: eigenvalues(input.A), closed: result?.poles, half: true }),
    ],
    variances: () => limitPictures(input, barsOf(input, result)),
  };
  if (show !== 'all') return widened(draw[show]());
  return [...draw.plane(), ...draw.poles(), ...(hasLimits || !hasPlane ? draw.variances() : [])];
}

function covariances(
  input: AssignInput,
  result: AssignResult | undefined,
  view: PlaneView,
): Picture {
  const { SigmaN } = input;
  const marks = [
    ...(result
      ? [view.mark(result.Sigma, { tone: 'design', filled: true, label: 'Assigned' })]
      : []),
    view.mark(SigmaN, { tone: 'target', dashed: true, label: 'Target', field: 'SigmaN' }),
  ];
  return planePicture(signalsOf('state', input), view.plane, {
    title: `Covariances, at ${view.sigmas}σ`,
    half: true,
    marks,
    handles: [view.handle('Target', 'SigmaN', SigmaN)],
  });
}

function barsOf({ SigmaN }: AssignInput, result?: AssignResult): Bars[] {
  const target: Bars = { variance: diagonalOf(SigmaN), tone: 'target', label: 'Target' };
  if (!result) return [target];
  return [{ variance: result.variance, tone: 'design', label: 'Assigned' }, target];
}
