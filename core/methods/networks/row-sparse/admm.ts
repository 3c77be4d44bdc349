// ADMM between X and Y, coupled by h = A X + X A' - B Y - Y'B' + V. It takes any A, but no
// observations. A fading barrier keeps X definite, where the thesis clips its eigenvalues.
import { Lyapunov } from '../../../control/index.ts';
import {
  type Matrix,
  cholesky,
  congruence,
  diagonalOf,
  frobeniusNorm,
  identity,
  solveCholesky,
  sum,
} from '../../../linalg/index.ts';
import {
  type Sample,
  type Smooth,
  backtrack,
  conjugateGradients,
  proximalGradient,
  sampleAt,
} from '../../optimisation/index.ts';
import type { WeightedPlant } from '../../plant/index.ts';
import { plusTranspose } from '../h2/index.ts';
import type { Algorithm } from './problem.ts';

const ROUNDS = 5000;
/** Of the Hessian in X, over all rounds. */
const PRODUCTS = 500_000;
const TOLERANCE = 1e-7;

/** The multiplier P of h = 0, the step μ, and the weight of -log det X. */
interface Coupling {
  P: Matrix;
  mu: number;
  barrier: number;
}

type WithInverse = Sample & { inverse: Matrix; curvature: Matrix };

function imbalance({ A, B, noise: V }: WeightedPlant, X: Matrix, Y: Matrix): Matrix {
  return plusTranspose(A.times(X).minus(B.times(Y))).plus(V);
}

function overX(plant: WeightedPlant, Y: Matrix, { P, mu, barrier }: Coupling): Smooth<WithInverse> {
  const { A, Q, R } = plant;
  return (X) => {
    const factor = cholesky(X);
    if (factor === null) return null;
    const inverse = solveCholesky(factor, identity(X.rows)).symmetrised();
    const effort = congruence(inverse.timesTransposed(Y), R);
    const h = imbalance(plant, X, Y).plus(P, mu);
    const logDeterminant = 2 * sum(diagonalOf(factor).map(Math.log));
    return {
      x: X,
      value: Q.plus(effort).inner(X) + h.inner(h) / (2 * mu) - barrier * logDeterminant,
      gradient: Q.minus(effort)
        .plus(plusTranspose(h.times(A)), 1 / mu)
        .plus(inverse, -barrier),
      inverse,
      curvature: effort.plus(inverse, barrier / 2),
    };
  };
}

/** Newton's method with conjugate gradients, until X changes by less than 1%. */
function minimiseOverX(
  plant: WeightedPlant,
  X: Matrix,
  Y: Matrix,
  coupling: Coupling,
  onProduct: () => void,
): WithInverse {
  const { A } = plant;
  const f = overX(plant, Y, coupling);
  let at = sampleAt(f, X);
  for (let count = 0; count < 10; count++) {
    const { inverse, curvature, gradient } = at;
    const hessian = (D: Matrix): Matrix => {
      onProduct();
      const ofCoupling = plusTranspose(A.times(D)).times(A);
      return plusTranspose(
        curvature
          .times(D)
          .times(inverse)
          .plus(ofCoupling, 1 / coupling.mu),
      );
    };
    const step = conjugateGradients(hessian, gradient.times(-1), { tolerance: 0.03, limit: 400 });
    at = backtrack(f, at, step) ?? at;
    if (frobeniusNorm(inverse.times(step)) < 0.01) break;
  }
  return at;
}

function overY(plant: WeightedPlant, { x: X, inverse }: WithInverse, { P, mu }: Coupling): Smooth {
  const BT = plant.B.T;
  return (Y) => {
    const h = imbalance(plant, X, Y).plus(P, mu);
    const RK = plant.R.times(Y).times(inverse);
    const gradient = RK.plus(BT.times(h), -1 / mu).times(2);
    return { x: Y, value: RK.inner(Y) + h.inner(h) / (2 * mu), gradient };
  };
}

export const alternatingOnLyapunov: Algorithm = ({ plant, g, watch }, start) => {
  const { A, B, Q, R, noise: V } = plant;
  const { length, worth, multipliers } = start;
  let { X, Y, K, U } = start;
  let P = new Lyapunov(A.minus(B.times(K))).solveAdjoint(Q.plus(congruence(K.T, R)));
  const mu = V.inner(V) / worth;
  let [error, barrier, products] = [1, Infinity, 0];

  for (let round = 0; round < ROUNDS && products < PRODUCTS && error > TOLERANCE; round++) {
    barrier = Math.min(barrier, (0.1 * error * worth) / A.rows);
    const coupling = { P, mu, barrier };
    const covariance = minimiseOverX(plant, X, Y, coupling, () => products++);
    const [f, previous] = [overY(plant, covariance, coupling), Y];
    const tolerance = (0.05 * error * worth) / length;
    X = covariance.x;
    const { at } = proximalGradient(f, g, sampleAt(f, Y), { tolerance, limit: 200 });
    [Y, U] = [at.x, at.gradient.times(-1)];
    K = Y.times(covariance.inverse);

    const h = imbalance(plant, X, Y);
    P = P.plus(h, 1 / mu);
    const dual = frobeniusNorm(B.times(Y.minus(previous))) / (mu * frobeniusNorm(P) || 1);
    const primal = frobeniusNorm(h) / frobeniusNorm(V);
    error = Math.max(primal, dual);

    watch(error);
  }
  return { at: { K, U, multipliers }, converged: error <= TOLERANCE };
};
