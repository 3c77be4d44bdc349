// The conic form is only as exact as its units are apt, so it is solved again in those of its answer.
import {
  Random,
  diagonal,
  diagonalOf,
  scaleBoth,
  unlessItBreaksDown,
} from '../../../linalg/index.ts';
import type { Ending } from '../../optimisation/index.ts';
import type { WeightedPlant } from '../../plant/index.ts';
import { assess } from '../h2/index.ts';
import { type Design, type Task, startFrom } from './problem.ts';
import { isClose, pruned } from './prune.ts';
import { refit } from './refit.ts';
import { type Guess, solveConicForm } from './sdp.ts';
import type { NoiseGuard } from './singular-noise.ts';

interface Round {
  /** Whether the states are freed of their correlations. If not, A and B stay sparse. */
  whitened?: boolean;
  /**
   * The noise that is added to every state, as a share of its variance. It keeps the gain stable
   * where the optimal X is singular, and moves the objective by about as much.
   */
  trace: number;
  /**
   * A random price on the correlations. The cheapest way to give variance to a state that the noise
   * misses is to leave it undamped, which no stable loop does. Once it is correlated with the rest,
   * the noise reaches it. That moves the objective by about the square of the tilt.
   */
  tilt?: number;
}

const ROUNDS: Round[] = [
  { trace: 1e-10 },
  { whitened: true, trace: 1e-10 },
  { whitened: true, trace: 1e-10, tilt: 1e-2 },
  { whitened: true, trace: 1e-7 },
  { whitened: true, trace: 1e-5 },
  { whitened: true, trace: 1e-10, tilt: 0.3 },
];

/** The share of each variance that whitening leaves alone, so that it stretches no direction too far. */
const SPARE = 1e-4;
/** The plant that a round solves for. `rate` is that of the slowest mode to expect. */
function disturbed(
  plant: WeightedPlant,
  { trace, tilt = 0 }: Round,
  guess: Guess,
  rate: number,
): WeightedPlant {
  const variances = diagonalOf(guess.X);
  const perDeviation = variances.map((variance) => variance ** -0.5);
  const random = new Random(1);
  const prices = guess.X.map((_, i, j) => (i === j ? 0 : random.normal() / variances.length));
  return {
    ...plant,
    noise: plant.noise.plus(diagonal(variances), trace * rate),
    Q: plant.Q.plus(
      scaleBoth(prices.symmetrised(), perDeviation, perDeviation),
      tilt * guess.worth,
    ),
  };
}

/** The designs of each round: with the channels that the optimum uses, and then with all. */
export function* conicDesigns(
  task: Task,
  guard: NoiseGuard,
  from: Design,
): Generator<Ending<Design>> {
  const rate = assess(task.plant, from.K).margin;
  const mayNeedTilt = task.observations.equations.length > 0 && guard.fading.length > 0;
  let guess: Guess = startFrom({ ...task, plant: guard.regular }, from);
  for (const round of ROUNDS.filter(({ tilt }) => mayNeedTilt || !tilt)) {
    const plant = disturbed(task.plant, round, guess, rate);
    const variances = diagonal(diagonalOf(guess.X));
    const X = round.whitened ? guess.X.plus(variances, SPARE) : variances;
    const answer = unlessItBreaksDown(() =>
      solveConicForm({ ...task, plant }, from.K, { ...guess, X }),
    );
    if (!answer && round.whitened && !round.tilt) return;
    if (!answer) continue;
    const { design, used, converged } = answer;
    const sparse = pruned(task, design.K, used);
    // An unstable design still brings its multipliers, and so a bound.
    yield { at: { ...design, K: (sparse ?? design).K }, converged };
    const whole = used.includes(0) && refit(task, design.K);
    if (whole) yield { at: { ...design, K: whole.K }, converged };
    if (round.tilt && isClose(sparse)) return;
    if (!round.tilt) guess = answer;
  }
}
