import { Random, range, semidefiniteFactor } from '../../../linalg/index.ts';
import {
  type Handle,
  type Mark,
  type Picture,
  type Place,
  type Table,
  brief,
  number,
  wholeNumber,
} from '../../declaration/index.ts';
import { canShareAxis, ellipseIn, planePicture } from '../../pictures/index.ts';
import type { Signal } from '../../plant/index.ts';
import type { SpotResult } from './design.ts';
import { evaluate } from './evaluate.ts';
import type { Goal, OpenLoopProblem } from './problem.ts';

const SAMPLE_SEED = 1;

export const spotOptions = {
  samples: wholeNumber('The number of sample points.', { atLeast: 0, atMost: 5000 }).default(300),
  sigmas: number('The size of the ellipses and bands, in standard deviations.', {
    above: 0,
  }).default(2),
};

type Spot = Pick<SpotResult, 'spot' | 'spotMean'>;

export interface SpotView {
  samples: number;
  sigmas: number;
  outputs: readonly Signal[];
  /** What the sample points are. */
  sampled: string;
}

function sampleMarks({ spot, spotMean }: Spot, { samples, sampled }: SpotView): Mark[] {
  if (samples === 0) return [];
  const F = semidefiniteFactor(spot.block(0, 0, 2, 2));
  const offsets = F.times(new Random(SAMPLE_SEED).normalMatrix(F.columns, samples));
  const [x, y] = [0, 1].map((i) => offsets.getRow(i).map((offset) => spotMean[i] + offset));
  return [{ kind: 'points', x, y, radius: 1.3, opacity: 0.5, tone: 'design', label: sampled }];
}

/** The first two outputs at the end, beside what the starting inputs give. */
export function spotPicture(
  problem: OpenLoopProblem,
  { objective }: Goal,
  result: SpotResult,
  view: SpotView,
): Picture {
  const { sigmas, outputs } = view;
  const before = objective === 'none' ? undefined : evaluate(problem, problem.u0);
  const start = before && before.cost < Infinity ? before : undefined;
  const outline = ({ spot, spotMean }: Spot): Mark => ({
    kind: 'ellipses',
    ellipses: [ellipseIn([0, 1], spotMean, spot, sigmas)],
  });
  const marks = sampleMarks(result, view);
  if (start) marks.push({ ...outline(start), tone: 'reference', dashed: true, label: 'Before' });
  marks.push({ ...outline(result), tone: 'design', label: start ? 'After' : 'Spot' });
  const kappa = result.kappa === null ? 'infinite' : brief(result.kappa, 4);
  const widths = [0, 1].map((i) => Math.sqrt(result.spot.get(i, i)));
  return planePicture(outputs, [0, 1], {
    title: `The spot, ${brief(sigmas, 3)}σ`,
    caption: `The cost is ${brief(result.cost, 4)}, and kappa is ${kappa}.`,
    // A round spot must look round, however thin the one before it was.
    equal: canShareAxis(outputs.slice(0, 2), widths),
    half: true,
    marks,
  });
}

export function historyPictures({ history }: SpotResult, { kappaMax }: Goal): Picture[] {
  const x = range(history.cost.length);
  const picture = (label: string, values: readonly (number | null)[], extra: Mark[]): Picture => {
    const y = values.map((value) => value ?? NaN);
    const dots: Mark[] =
      x.length <= 40 ? [{ kind: 'points', x, y, radius: 2.5, tone: 'design' }] : [];
    return {
      title: `${label} during the search`,
      x: { label: 'Iteration', whole: true },
      y: { label, log: !y.some((value) => value <= 0) },
      half: true,
      marks: [...extra, { kind: 'line', x, y, tone: 'design' }, ...dots],
    };
  };
  const style = { tone: 'constraint', dashed: true, label: 'kappaMax', field: 'kappaMax' } as const;
  const limit: Mark[] =
    kappaMax < Infinity ? [{ kind: 'rule', axis: 'y', at: kappaMax, ...style }] : [];
  return [picture('Cost', history.cost, []), picture('Kappa', history.kappa, limit)];
}

/** A number of a table that follows the pointer up and down, between two limits. */
export function upright(
  label: string,
  place: Place,
  [x, value]: readonly [number, number],
  limits: { min?: number; max?: number },
): Handle {
  return {
    kind: 'point',
    label,
    at: [x, value],
    moves: [{ ...place, value, gain: [0, 1], ...limits }],
  };
}

/** Where a table's entry stands in the input, in the form that the user gave. */
export function placeIn(field: string, { form }: Table, step: number, input: number): Place {
  if (form === 'number') return { field };
  return { field, entry: form === 'row' ? [input] : [step, input] };
}

/** A picture that stands alone takes the whole width. */
export function arranged(pictures: Picture[]): Picture[] {
  return pictures.length === 1 ? [{ ...pictures[0], half: false }] : pictures;
}
