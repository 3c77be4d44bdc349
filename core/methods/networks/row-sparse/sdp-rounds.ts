import { spectrumOf } from '../../../control/index.ts';
import {
  type Matrix,
  diagonal,
  diagonalOf,
  range,
  unlessItBreaksDown,
} from '../../../linalg/index.ts';
import type { Ending } from '../../optimisation/index.ts';
import { assess } from '../h2/index.ts';
import { type Design, type Task, startFrom } from './problem.ts';
import { refit } from './refit.ts';
import { type Guess, solveConicForm } from './sdp.ts';
import type { NoiseGuard } from './singular-noise.ts';

/**
 * The noise that each round adds to every state, as a share of its variance. It keeps the gain
 * stable where the optimal X is singular, and moves the objective by about as much.
 */
const TRACES = [1e-10, 1e-9, 1e-7, 1e-5];
/** The share of each variance that is added to a guess, so that no direction is stretched too far. */
const SPARE = +(process.env.SP ?? 1e-4);

/** K without the unused channels, but for those that stabilise a mode which the noise misses. */
function pruned({ plant: { A, B }, g }: Task, K: Matrix, used: Float64Array): Matrix {
  const keeping = (kept: Float64Array): Matrix => g.groups.scale(K, kept);
  const stabilises = (kept: Float64Array): boolean =>
    spectrumOf(A.minus(B.times(keeping(kept))), false).isStable;
  if (stabilises(used)) return keeping(used);
  const kept = used.map(() => 1);
  for (const channel of range(used.length)) {
    if (used[channel] === 0 && stabilises(kept.with(channel, 0))) kept[channel] = 0;
  }
  return keeping(kept);
}

/** The designs of the conic form. Each round is posed in the units of the answer before it. */
export function* conicDesigns(
  task: Task,
  guard: NoiseGuard,
  from: Design,
): Generator<Ending<Design>> {
  const { plant } = task;
  const rate = -assess(plant, from.K).abscissa;
  let guess: Guess = startFrom({ ...task, plant: guard.fading.at(1) ?? plant }, from);
  for (const trace of TRACES) {
    const variances = diagonal(diagonalOf(guess.X));
    const noisy = { ...task, plant: { ...plant, V: plant.V.plus(variances, trace * rate) } };
    const regular = { ...guess, X: guess.X.plus(variances, SPARE) };
    const answer = unlessItBreaksDown(() => solveConicForm(noisy, from.K, regular));
    if (!answer) return;
    const { design, used, converged } = answer;
    const K = refit(task, pruned(task, design.K, used));
    yield { at: { ...design, K }, converged };
    if (used.includes(0)) yield { at: { ...design, K: refit(task, design.K) }, converged: false };
    guess = answer;
  }
}
