import { diagonalOf, eigenvalues } from '../../../linalg/index.ts';
import { type Mark, type Picture, type ValuesOf, choice } from '../../declaration/index.ts';
import { PlaneView, planeOptions } from '../shared/ellipses.ts';
import { boundaryMark, poleMarks, variancePicture } from '../shared/pictures.ts';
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
  const all = {
    plane: hasPlane ? [planePicture(input, result, new PlaneView(states, sigmas))] : [],
    poles: [polePicture(input, result)],
    variances: [variancesPicture(input, result)],
  };
  if (show !== 'all') return all[show].map((picture) => ({ ...picture, half: false }));
  return [...all.plane, ...all.poles, ...(hasLimits || !hasPlane ? all.variances : [])];
}

function planePicture(
  { SigmaTarget }: AssignInput,
  result: AssignResult | undefined,
  view: PlaneView,
): Picture {
  const marks = [
    ...(result
      ? [view.mark(result.Sigma, { tone: 'design', filled: true, label: 'Assigned' })]
      : []),
    view.mark(SigmaTarget, { tone: 'target', dashed: true, label: 'Target', field: 'SigmaTarget' }),
  ];
  return view.picture(marks, [view.handle('Target', 'SigmaTarget', SigmaTarget)]);
}

function polePicture({ A, dt }: AssignInput, result?: AssignResult): Picture {
  const { re, im } = eigenvalues(A);
  const marks: Mark[] = [
    boundaryMark(dt > 0),
    { kind: 'points', x: re, y: im, symbol: 'cross', tone: 'reference', label: 'Open loop' },
    ...(result ? poleMarks(result.poles) : []),
  ];
  const axes = { x: { label: 'Real part' }, y: { label: 'Imaginary part' } };
  return { title: 'Poles', ...axes, equal: true, half: true, marks };
}

function variancesPicture(
  { maxVariance, SigmaTarget }: AssignInput,
  result?: AssignResult,
): Picture {
  return variancePicture(maxVariance, [
    ...(result ? [{ y: result.variance, tone: 'design', label: 'Assigned' } as const] : []),
    { y: diagonalOf(SigmaTarget), tone: 'target', label: 'Target' },
  ]);
}
