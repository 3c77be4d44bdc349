import { LIMITS } from '../../../limits.ts';
import { blockDiagonal, largest, range } from '../../../linalg/index.ts';
import { type Picture, type ValuesOf, choice, invalid } from '../../declaration/index.ts';
import { cloudOptions } from '../../pictures/index.ts';
import type { SteeringResult } from '../shared/evaluate.ts';
import type { SteeringInput, SteeringProblem } from '../shared/problem.ts';
import { bandPictures } from './bands.ts';
import { feedbackPicture } from './feedback.ts';
import { journeyPicture } from './journey.ts';
import { pairedOrWhole } from './layout.ts';
import { riskPicture } from './risk.ts';

export const steeringPlotOptions = {
  show: choice(
    ['all', 'plane', 'risk', 'inputs', 'states', 'gain'],
    'Which picture to draw. "states" draws each state against time, or just the two of states.',
  ).default('all'),
  ...cloudOptions,
};

export function steeringPictures(
  input: SteeringInput,
  problem: SteeringProblem,
  result: SteeringResult | undefined,
  { show, states, samples, sigmas }: ValuesOf<typeof steeringPlotOptions>,
): Picture[] {
  if (show === 'gain') return result ? [policyPicture(problem, result)] : [];
  const [hasPlane, hasRisk] = [problem.n > 1, problem.rows.length > 0];
  if (show === 'risk' && result && !hasRisk)
    throw invalid('show', 'There is no risk to show: the design has no bounds.');

  const wants = (name: typeof show): boolean => show === name || show === 'all';
  const scene = { input, problem, result };
  const pictures: Picture[] = [];
  if (wants('plane') && hasPlane) {
    const plane = states ?? [0, 1];
    pictures.push(journeyPicture(input, problem, result, { plane, sigmas, samples }));
  }
  if (show === 'states' || (wants('plane') && !hasPlane) || (show === 'all' && !hasRisk)) {
    const entries = show === 'states' ? states : undefined;
    pictures.push(...bandPictures(scene, { on: 'state', sigmas, entries }));
  }
  if (wants('risk') && result && hasRisk) pictures.push(riskPicture(problem, result));
  if (wants('inputs')) {
    // A band of z sigma touches an input's limit exactly where that limit binds.
    const z = largest(problem.rows.filter((row) => row.on === 'input').map((row) => row.z));
    pictures.push(...bandPictures(scene, { on: 'input', sigmas: z > 0 ? z : sigmas }));
  }
  return pairedOrWhole(pictures);
}

function policyPicture(
  problem: SteeringProblem,
  { K, historyGain, Sigma }: SteeringResult,
): Picture {
  const { N, n, m, names } = problem;
  if (N * m * N * n > LIMITS.drawnGainEntries)
    throw invalid('show', `The gain of ${N} steps is too large to draw.`);
  const H = historyGain ?? (K && blockDiagonal(K));
  if (!H) throw invalid('show', 'There is no gain to show: the design is open loop.');
  const widest = range(n).map((i) => Math.sqrt(largest(Sigma.map((step) => step.get(i, i)))));
  const seen = { noun: 'Signal seen', signals: names.state };
  return feedbackPicture(problem, { title: 'The feedback gain', H, seen, sizes: widest });
}
