// The algorithms of Zare et al. They eliminate X through the Lyapunov equation of A itself, so no
// two eigenvalues of A may sum to zero, and they crawl when A is lightly damped.
import { Lyapunov } from '../../../control/index.ts';
import { type Matrix, congruence, frobeniusNorm, maxAbs } from '../../../linalg/index.ts';
import {
  type Ending,
  LazySample,
  type Penalty,
  type Secant,
  type Sample,
  type Smooth,
  balancingFactor,
  envelope,
  lbfgs,
  proximalGradient,
  sampleAt,
} from '../../optimisation/index.ts';
import { plusTranspose } from '../h2/index.ts';
import { residualsOf, spread } from './observations.ts';
import {
  type Algorithm,
  type Design,
  type Start,
  type Task,
  dropLike,
  gainFrom,
} from './problem.ts';

const TOLERANCE = 1e-7;
/** The inner steps of one solve, over all its rounds. */
const STEP_BUDGET = 30_000;

/** The observations take a stiffer penalty than the copy does: it halves the steps, or better. */
const DATA_LEAD = 100;

interface Eliminated extends Sample {
  K: Matrix;
  r: Matrix;
}

/** The smooth part tr(Q X) + ⟨R K, Y⟩ + λ'r + ρ|r|²/2, as a function of Y alone. */
function smoothPart(
  { plant: { B, Q, R, noise: V }, observations }: Task,
  open: Lyapunov,
  multipliers: Matrix,
  rho: number,
): Smooth<Eliminated> {
  return (Y) => {
    const X = open.solve(V.minus(plusTranspose(B.times(Y))));
    const K = gainFrom(X, Y);
    if (K === null) return null;
    const [r, RK] = [residualsOf(observations, X), R.times(K)];
    const value = Q.inner(X) + RK.inner(Y) + multipliers.inner(r) + (rho * r.inner(r)) / 2;
    const sample = new LazySample(Y, value, () => {
      const onX = Q.minus(congruence(K.T, R)).plus(spread(observations, multipliers.plus(r, rho)));
      return RK.minus(B.transposedTimes(open.solveAdjoint(onX))).times(2);
    });
    return Object.assign(sample, { K, r });
  };
}

/** Multipliers for the observations, with proximal gradient inside. With none it is just that. */
export const multipliersOutside: Algorithm = (task, start) => {
  const { length, worth } = start;
  const open = new Lyapunov(task.plant.A);
  let { Y, K, U, multipliers } = start;
  let [rho, lastError, budget] = [worth, Infinity, STEP_BUDGET];
  let accuracy = multipliers.size > 0 ? 0.1 : TOLERANCE;
  const watch = (residual: number): void => {
    budget--;
    task.watch((residual * length) / worth);
  };

  for (let round = 0; round < 60 && budget > 0; round++) {
    const f = smoothPart(task, open, multipliers, rho);
    const tolerance = (accuracy * worth) / length;
    const { at, converged } = proximalGradient(f, task.g, sampleAt(f, Y), {
      tolerance,
      limit: budget,
      watch,
    });
    [Y, K, U, multipliers] = [at.x, at.K, at.gradient.times(-1), multipliers.plus(at.r, rho)];
    const error = maxAbs(at.r);
    if (Math.max(error, accuracy) <= TOLERANCE) return { at: { K, U, multipliers }, converged };
    if (error > Math.max(lastError / 4, TOLERANCE) && rho < 1e6 * worth) rho *= 5;
    [lastError, accuracy] = [error, Math.max(TOLERANCE, accuracy / 5)];
  }
  return { at: { K, U, multipliers }, converged: false };
};

/** f plus the Moreau envelope of g at Y + μU. */
function coupled(f: Smooth<Eliminated>, g: Penalty, U: Matrix, mu: number): Smooth<Eliminated> {
  return (Y) => {
    const smooth = f(Y);
    if (smooth === null) return null;
    const { value, slope } = envelope(g, Y.plus(U, mu), mu);
    const { K, r } = smooth;
    return { x: Y, K, r, value: smooth.value + value, gradient: smooth.gradient.plus(slope) };
  };
}

/**
 * The penalty acts on a copy Z of Y, and L-BFGS minimises over Y. The proximal augmented
 * Lagrangian lets Z follow Y meanwhile; ADMM holds it still.
 */
function split(task: Task, start: Start, holdsCopy: boolean): Ending<Design> {
  const { g } = task;
  const { length, worth } = start;
  const open = new Lyapunov(task.plant.A);
  let { Y, K, U, multipliers } = start;
  let Z = Y;
  let [rho, accuracy, lastError, budget] = [10 * worth, 0.1, Infinity, STEP_BUDGET];
  let converged = false;
  const secants: Secant[] = [];

  for (; budget > 0 && !converged; budget -= 10) {
    const [mu, previous] = [(DATA_LEAD * length ** 2) / rho, Z];
    const held: Penalty = { value: () => 0, prox: () => previous };
    const L = coupled(smoothPart(task, open, multipliers, rho), holdsCopy ? held : g, U, mu);
    const inner = lbfgs(L, sampleAt(L, Y), {
      tolerance: (accuracy * worth) / length,
      secants,
      onStep({ gradient, r }) {
        budget--;
        task.watch(Math.max((frobeniusNorm(gradient) * length) / worth, maxAbs(r)));
      },
    });
    [Y, K] = [inner.at.x, inner.at.K];
    ({ z: Z, slope: U } = envelope(g, Y.plus(U, mu), mu));
    multipliers = multipliers.plus(inner.at.r, rho);

    const primal = Math.max(maxAbs(inner.at.r), frobeniusNorm(Y.minus(Z)) / length);
    const dual = holdsCopy ? (frobeniusNorm(Z.minus(previous)) * length) / (mu * worth) : 0;
    converged = inner.converged && Math.max(primal, dual, accuracy) <= TOLERANCE;
    const slow = primal > Math.max(lastError / 4, TOLERANCE) ? 5 : 1;
    rho = Math.min(rho * (holdsCopy ? balancingFactor(primal, dual) : slow), 1e8 * worth);
    const wanted = holdsCopy ? Math.min(accuracy, 0.1 * Math.max(primal, dual)) : accuracy / 5;
    [lastError, accuracy] = [primal, Math.max(TOLERANCE, wanted)];
  }
  return { at: { K: dropLike(g, K, Z), U, multipliers }, converged };
}

export const proximalLagrangianSplit: Algorithm = (task, start) => split(task, start, false);
export const alternatingSplit: Algorithm = (task, start) => split(task, start, true);
