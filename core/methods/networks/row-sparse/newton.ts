// A proximal augmented Lagrangian, minimised by semismooth Newton steps that stay on the Lyapunov
// equation. It takes any stabilisable plant, and slows down as the optimal X nears singularity.
import { NumericalError, cholesky, frobeniusNorm, maxAbs } from '../../../linalg/index.ts';
import { SUFFICIENT_FALL, distance, envelope, halving } from '../../optimisation/index.ts';
import { closedLoopIfFinite } from '../h2/index.ts';
import { type Direction, type Point, type Round, newtonDirection } from './newton-direction.ts';
import { residualsOf } from './observations.ts';
import { type Algorithm, type Task, dropLike, gainFrom } from './problem.ts';

const ROUNDS = 30;
/** The rounds in which μ and ρ may be too mild for the error to fall. */
const EARLY_ROUNDS = 7;
const STEPS = 50;
const TOLERANCE = 1e-8;
/** What still counts as converged when rounding keeps the tolerance out of reach. */
const ACCEPTABLE = 1e-6;

/** μ and ρ in the problem's own units. A small μ makes the kinks sharp, so ρ goes far ahead. */
const MU = { first: 2, factor: 1 / 5, last: 1e-8 };
const RHO = { first: 1e4, factor: 10, last: 1e11 };

type Place = Pick<Point, 'X' | 'Y'>;

/**
 * The place on the Lyapunov equation with the gain Y X⁻¹, or `null` unless X > 0. In discrete time
 * the equation is curved, so a step along its tangent leaves it, and X is solved for afresh.
 */
function onEquation(
  { plant }: Task,
  { X, Y }: Place,
): Pick<Point, 'X' | 'Y' | 'K' | 'loop'> | null {
  const K = gainFrom(X, Y);
  if (K === null || !plant.discrete) return K && { X, Y, K };
  const loop = closedLoopIfFinite(plant, K);
  if (!loop?.isStable) return null;
  const steady = loop.solve(plant.noise);
  return cholesky(steady) && { X: steady, Y: K.times(steady), K, loop };
}

/** cost + the envelope of the penalty at Y + μU + λ'r + ρ|r|²/2, or `null` unless X > 0. */
function lagrangian(task: Task, round: Round, near: Place): Point | null {
  const { plant, g, observations } = task;
  const place = onEquation(task, near);
  if (place === null) return null;
  const { X, Y, K } = place;
  const shifted = Y.plus(round.U, round.mu);
  const { z: Z, value: penalty, slope: U } = envelope(g, shifted, round.mu);
  const r = residualsOf(observations, X);
  const objective = plant.Q.inner(X) + plant.R.times(K).inner(Y) + penalty;
  const value = objective + round.multipliers.inner(r) + (round.rho * r.inner(r)) / 2;
  const multipliers = round.multipliers.plus(r, round.rho);
  return { ...place, Z, U, shifted, r, multipliers, objective, value };
}

/** Newton steps until the predicted fall, `decrement`, is below the goal or is lost in rounding. */
function minimise(
  task: Task,
  round: Round,
  from: Place,
  goal: (at: Point) => number,
  goesOn: (at: Point, direction: Direction) => boolean,
): { at: Point; decrement: number } {
  const first = lagrangian(task, round, from);
  if (first === null) throw new NumericalError('The closed-loop covariance is singular.');
  let at = first;
  let decrement = Infinity;
  for (let count = 0, idle = 0; count < STEPS && decrement > goal(at) && idle < 2; count++) {
    const { X, Y, value } = at;
    const direction = newtonDirection(task, round, at);
    if (direction === null) return { at, decrement: Infinity };
    const { dX, dY } = direction;
    decrement = direction.decrement;
    const rounding = 1e-13 * Math.abs(value);
    const next = halving((step) => {
      const trial = lagrangian(task, round, { X: X.plus(dX, step), Y: Y.plus(dY, step) });
      const ceiling = value - SUFFICIENT_FALL * step * direction.decrement + rounding;
      return trial && trial.value <= ceiling ? trial : null;
    }, 40);
    if (next === null) break;
    if (next.value > value - rounding) idle++;
    at = next;
    if (!goesOn(at, direction)) break;
  }
  return { at, decrement };
}

export const newton: Algorithm = (task, start) => {
  const { length, worth } = start;
  const errorOf = ({ Y, Z, r }: Point): number =>
    Math.max(distance(Y, Z) / Math.max(length, frobeniusNorm(Y)), maxAbs(r));
  // Observations can raise the objective far above what the start suggests.
  const sizeOf = (at: Point): number => Math.max(worth, at.objective);
  let { U, multipliers } = start;
  let from: Place = start;
  let [error, idle, rho, solves] = [1, 0, RHO.first, 0];
  const mustStop = (at: Point): boolean =>
    solves > (task.patience ?? Infinity) || task.hasCollapsed(at.X);
  const goesOn = (at: Point, { solves: spent }: Direction): boolean => {
    solves += spent;
    task.watch(errorOf(at));
    return !mustStop(at);
  };

  for (let count = 0; ; count++) {
    const mu = Math.max(MU.first * MU.factor ** count, MU.last);
    const round = { U, multipliers, mu: (mu * length ** 2) / worth, rho: rho * worth };
    const share = Math.max(0.03 * Math.min(error, 0.3) ** 2, 1e-12);
    const goal = (point: Point): number => share * sizeOf(point);
    const { at, decrement } = minimise(task, round, from, goal, goesOn);

    idle = count >= EARLY_ROUNDS && errorOf(at) > 0.9 * error ? idle + 1 : 0;
    error = errorOf(at);
    // Once the observations are well ahead, a larger ρ only turns rounding into multipliers.
    if (maxAbs(at.r) > Math.max(error / 100, TOLERANCE / 10))
      rho = Math.min(rho * RHO.factor, RHO.last);
    [from, U, multipliers] = [at, at.U, at.multipliers];
    const isDone = error <= TOLERANCE && decrement <= 1e-11 * sizeOf(at);
    const isSpent = idle === 3 || count === ROUNDS;
    if (isDone || isSpent || mustStop(at)) {
      const converged = error <= ACCEPTABLE && decrement <= 1e-8 * sizeOf(at);
      return { at: { K: dropLike(task.g, at.K, at.Z), U, multipliers }, converged };
    }
  }
};
