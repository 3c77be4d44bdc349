// A proximal augmented Lagrangian, minimised by semismooth Newton steps that stay on the Lyapunov
// equation. It takes any stabilisable plant, and slows down as the optimal X nears singularity.
import { type Matrix, NumericalError, frobeniusNorm, maxAbs } from '../../../linalg/index.ts';
import { SUFFICIENT_FALL, envelope, halving } from '../../optimisation/index.ts';
import { type Point, type Round, newtonDirection } from './newton-direction.ts';
import { residualsOf } from './observations.ts';
import { type Algorithm, type Task, dropLike, gainFrom } from './problem.ts';

const ROUNDS = 30;
const STEPS = 50;
const TOLERANCE = 1e-8;
/** What still counts as converged when rounding keeps the tolerance out of reach. */
const ACCEPTABLE = 1e-6;

/** cost + the envelope of the penalty at Y + μU + λ'r + ρ|r|²/2, or `null` unless X > 0. */
function lagrangian(task: Task, round: Round, X: Matrix, Y: Matrix): Point | null {
  const { plant, g, observations } = task;
  const K = gainFrom(X, Y);
  if (K === null) return null;
  const shifted = Y.plus(round.U, round.mu);
  const { z: Z, value: penalty, slope: U } = envelope(g, shifted, round.mu);
  const r = residualsOf(observations, X);
  const cost = plant.Q.inner(X) + plant.R.times(K).inner(Y);
  const value = cost + penalty + round.multipliers.inner(r) + (round.rho * r.inner(r)) / 2;
  return { X, Y, K, Z, U, shifted, r, multipliers: round.multipliers.plus(r, round.rho), value };
}

/** Newton steps until the predicted fall is below `goal`. It is infinite if they break down. */
function minimise(
  task: Task,
  round: Round,
  from: Pick<Point, 'X' | 'Y'>,
  goal: number,
  onStep: (at: Point) => void,
): { at: Point; decrement: number } {
  const first = lagrangian(task, round, from.X, from.Y);
  if (first === null) throw new NumericalError('The closed-loop covariance is singular.');
  let at = first;
  let decrement = Infinity;
  for (let count = 0; count < STEPS && decrement > goal; count++) {
    const { X, Y, value } = at;
    const direction = newtonDirection(task, round, at);
    if (direction === null) return { at, decrement: Infinity };
    decrement = direction.decrement;
    const next = halving((step) => {
      const trial = lagrangian(task, round, X.plus(direction.dX, step), Y.plus(direction.dY, step));
      const ceiling =
        value - SUFFICIENT_FALL * step * direction.decrement + 1e-13 * Math.abs(value);
      return trial && trial.value <= ceiling ? trial : null;
    }, 40);
    if (next === null) break;
    at = next;
    onStep(at);
  }
  return { at, decrement };
}

export const newton: Algorithm = (task, start) => {
  const { length, worth } = start;
  const errorOf = ({ Y, Z, r }: Point): number =>
    Math.max(frobeniusNorm(Y.minus(Z)) / length, maxAbs(r));
  let round: Round = {
    U: start.U,
    multipliers: start.multipliers,
    mu: length ** 2 / worth,
    rho: 10 * worth,
  };
  let from: Pick<Point, 'X' | 'Y'> = start;
  let [error, idle] = [1, 0];

  for (let count = 1; ; count++) {
    const goal = Math.max(1e-3 * error ** 2, 1e-12) * worth;
    const { at, decrement } = minimise(task, round, from, goal, (step) =>
      task.watch(errorOf(step)),
    );
    const isFrozen = round.rho >= 1e8 * worth;
    idle = isFrozen && errorOf(at) > 0.9 * error ? idle + 1 : 0;
    error = errorOf(at);

    const isDone = error <= TOLERANCE && decrement <= 1e-12 * worth;
    if (isDone || idle === 3 || count === ROUNDS) {
      const design = { K: dropLike(task.g, at.K, at.Z), U: at.U, multipliers: at.multipliers };
      return { at: design, converged: error <= ACCEPTABLE && decrement <= 1e-8 * worth };
    }
    const growth = isFrozen ? 1 : 5;
    round = {
      U: at.U,
      multipliers: at.multipliers,
      mu: round.mu / growth,
      rho: round.rho * growth,
    };
    from = at;
  }
};
