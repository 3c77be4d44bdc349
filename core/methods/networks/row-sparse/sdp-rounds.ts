// The conic form is only as exact as its units are apt, so it is solved again in those of its answer.
import {
  type Matrix,
  diagonal,
  diagonalOf,
  maxAbs,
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
 * `trace` is the noise that is added to every state, as a share of its variance. It keeps the gain
 * stable where the optimal X is singular, and moves the objective by about as much. `whitening` is
 * the share of the correlations that the states are freed of. With none, A and B stay sparse.
 */
const ROUNDS = [
  { trace: 1e-10, whitening: 0 },
  { trace: 1e-10, whitening: 1 - 1e-4 },
  { trace: 1e-9, whitening: 1 - 1e-4 },
  { trace: 1e-7, whitening: 1 - 1e-4 },
  { trace: 1e-5, whitening: 1 - 1e-4 },
];

/** The mismatch that dropping a channel may leave. */
const HARMLESS = 1e-7;

/**
 * K without the unused channels. One that seems unused may yet stabilise a mode which the noise
 * misses, or hold a small variance, so if they cannot all go they are tried one by one.
 */
function pruned(task: Task, K: Matrix, used: Float64Array): Matrix {
  const { groups } = task.g;
  const ifHarmless = (gain: Matrix, kept: Float64Array): Matrix | undefined => {
    const fit = refit(task, groups.scale(gain, kept));
    return fit && maxAbs(fit.r) <= HARMLESS ? fit.K : undefined;
  };
  const atOnce = ifHarmless(K, used);
  if (atOnce) return atOnce;
  const whole = refit(task, K);
  if (!whole || maxAbs(whole.r) > HARMLESS)
    return (refit(task, groups.scale(K, used)) ?? whole)?.K ?? K;
  const all = used.map(() => 1);
  return range(used.length)
    .filter((channel) => used[channel] === 0)
    .reduce((gain, channel) => ifHarmless(gain, all.with(channel, 0)) ?? gain, whole.K);
}

/** The designs of each round: with the channels that the optimum uses, and then with all. */
export function* conicDesigns(
  task: Task,
  guard: NoiseGuard,
  from: Design,
): Generator<Ending<Design>> {
  const { plant } = task;
  const rate = -assess(plant, from.K).abscissa;
  let guess: Guess = startFrom({ ...task, plant: guard.regular }, from);
  for (const { trace, whitening } of ROUNDS) {
    const variances = diagonal(diagonalOf(guess.X));
    const noisy = { ...task, plant: { ...plant, V: plant.V.plus(variances, trace * rate) } };
    const eased = { ...guess, X: guess.X.times(whitening).plus(variances, 1 - whitening) };
    const answer = unlessItBreaksDown(() => solveConicForm(noisy, from.K, eased));
    if (!answer && whitening > 0) return;
    if (!answer) continue;
    const { design, used, converged } = answer;
    yield { at: { ...design, K: pruned(task, design.K, used) }, converged };
    const whole = used.includes(0) && refit(task, design.K);
    if (whole) yield { at: { ...design, K: whole.K }, converged };
    guess = answer;
  }
}
