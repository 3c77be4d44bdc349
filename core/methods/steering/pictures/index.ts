import { LIMITS } from '../../../limits.ts';
import { blockDiagonal, largest, maxAbs } from '../../../linalg/index.ts';
import { type Picture, type ValuesOf, choice, invalid } from '../../declaration/index.ts';
import { cloudOptions } from '../../pictures/index.ts';
import type { SteeringResult } from '../shared/evaluate.ts';
import type { SteeringInput, SteeringProblem } from '../shared/problem.ts';
import { bandsPicture, riskPicture } from './by-step.ts';
import { planePicture } from './plane.ts';

/** Below this share of the largest gain, an entry is within the solver's accuracy of zero. */
const FAINT_GAIN = 0.001;

export const steeringPlotOptions = {
  show: choice(
    ['all', 'plane', 'risk', 'inputs', 'states', 'gain'],
    'Which picture to draw.',
  ).default('all'),
  ...cloudOptions,
};

export function steeringPictures(
  input: SteeringInput,
  problem: SteeringProblem,
  result: SteeringResult | undefined,
  { show, states: plane = [0, 1], samples, sigmas }: ValuesOf<typeof steeringPlotOptions>,
): Picture[] {
  const hasPlane = problem.n > 1;
  const wants = (name: typeof show): boolean => show === name || show === 'all';
  const pictures: Picture[] = [];
  if (wants('plane') && hasPlane)
    pictures.push(planePicture(input, problem, result, { plane, sigmas, samples }));
  if (!result) return pictures;

  if (show === 'gain') return [gainPicture(problem, result)];
  const hasRisk = problem.rows.length > 0;
  if (show === 'risk' && !hasRisk)
    throw invalid('show', 'There is no risk to show: the design has no bounds.');
  if (show === 'states' || (wants('plane') && !hasPlane) || (show === 'all' && !hasRisk)) {
    pictures.push(bandsPicture(problem, result, 'state', sigmas));
  }
  if (wants('risk') && hasRisk) pictures.push(riskPicture(problem, result));
  if (wants('inputs')) {
    // A band of z sigma touches an input's limit exactly where that limit binds.
    const z = largest(problem.rows.filter((row) => row.on === 'input').map((row) => row.z));
    pictures.push(bandsPicture(problem, result, 'input', z > 0 ? z : sigmas));
  }
  return pictures.length === 1 ? [{ ...pictures[0], half: false }] : pictures;
}

function gainPicture({ N, n, m }: SteeringProblem, { K, historyGain }: SteeringResult): Picture {
  if (N * m * N * n > LIMITS.drawnGainEntries)
    throw invalid('show', `The gain of ${N} steps is too large to draw.`);
  const H = historyGain ?? (K && blockDiagonal(K));
  if (!H) throw invalid('show', 'There is no gain to show: the design is open loop.');
  const faint = FAINT_GAIN * maxAbs(H);
  const values = H.data.map((value) => (Math.abs(value) < faint ? 0 : value));
  return {
    title: 'The feedback gain',
    caption: `Entries below ${100 * FAINT_GAIN}% of the largest are left blank.`,
    x: { label: `Signal seen (${n} for each step)` },
    y: { label: `Input (${m} for each step)` },
    marks: [{ kind: 'heatmap', rows: H.rows, columns: H.columns, values, label: 'Gain' }],
  };
}
