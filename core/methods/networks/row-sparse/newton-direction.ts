// The unknown is D = dY - K dX, in which the cost's Hessian is 2 R̃ D X⁻¹. In the symbols of h2/loop.ts:
//   ℒ(dX) = B D Φ' + Φ D'B',   dY = D + K dX,
// and a gradient (Gx, Gy) pulls back to Gy - 2 B'PΦ, where ℒ*(P) + Gx + (K'Gy + Gy'K)/2 = 0.
// D is held in the eigenbasis of X, which keeps row norms and makes X⁻¹ diagonal; dX and P are
// held in the Schur coordinates of F.
import type { Lyapunov } from '../../../control/index.ts';
import {
  type Matrix,
  congruence,
  largest,
  scaleColumns,
  symmetricEigen,
  zeros,
} from '../../../linalg/index.ts';
import { type LinearMap, accumulate, conjugateGradients } from '../../optimisation/index.ts';
import {
  closedLoop,
  inputPriceOf,
  leftProduct,
  plusTranspose,
  timesTransition,
  timesTransitionTransposed,
} from '../h2/index.ts';
import { dataCurvature, rowCurvature } from './curvature.ts';
import { equationMatrix, spread } from './observations.ts';
import type { Task } from './problem.ts';

/** What is fixed while the Lagrangian is minimised. */
export interface Round {
  U: Matrix;
  multipliers: Matrix;
  mu: number;
  rho: number;
}

/** The Lagrangian at (X, Y). U and the multipliers are those that the next round would take. */
export interface Point {
  X: Matrix;
  Y: Matrix;
  K: Matrix;
  /** The loop under K, if it has been factorised. */
  loop?: Lyapunov;
  /** Y + μU, and its proximal point */
  shifted: Matrix;
  Z: Matrix;
  /** The residuals of the observations */
  r: Matrix;
  U: Matrix;
  multipliers: Matrix;
  /** The value, but for the terms in r */
  objective: number;
  value: number;
}

/** The maps between D and the changes that it causes, for the eigenvectors E of X. */
interface Tangent {
  /** -dX */
  response: LinearMap;
  /** dY, given D and its response */
  changeOfY: (D: Matrix, response: Matrix) => Matrix;
  /** -2 B'PΦ for a gradient in X */
  pullX: LinearMap;
  /** The gradient in D, with the P that it came through */
  pull: (onY: Matrix, onX?: Matrix) => { onD: Matrix; P: Matrix };
}

function tangentAt(loop: Lyapunov, inputs: Matrix, gain: Matrix, E: Matrix): Tangent {
  const dualT = loop.basis.dual.T;
  const [B, K] = [dualT.times(inputs), gain.times(loop.basis.V)];
  const [minusTwoBT, halfKT] = [B.T.times(-2), K.T.times(0.5)];
  const [fromDual, fromBasis] = [dualT.times(E), loop.basis.V.transposedTimes(E)];
  const [toDual, toBasis] = [fromDual.T, fromBasis.T];
  const pullP: LinearMap = (P) => timesTransition(loop, minusTwoBT.times(P)).times(fromDual);
  return {
    response(D) {
      const push = timesTransitionTransposed(loop, D.times(toDual));
      return loop.solveInBasis(plusTranspose(B.times(push)));
    },
    changeOfY: (D, response) => D.minus(K.times(response).times(fromBasis)),
    pullX: (onX) => pullP(loop.solveAdjointInBasis(onX)),
    pull(onY, onX) {
      const through = plusTranspose(halfKT.times(onY.times(toBasis)));
      const P = loop.solveAdjointInBasis(onX ? through.plus(onX) : through);
      const onD = pullP(P);
      accumulate(onD, onY, 1);
      return { onD, P };
    },
  };
}

export interface Direction {
  dX: Matrix;
  dY: Matrix;
  /** The predicted fall. */
  decrement: number;
  /** The Lyapunov solves that it took. */
  solves: number;
}

/** The Newton step, roughly; `null` if rounding has cost the stability. */
export function newtonDirection(
  { plant, g, observations }: Task,
  { mu, rho }: Round,
  { X, K, loop = closedLoop(plant, K), shifted, U, multipliers }: Point,
): Direction | null {
  const { B, Q, R } = plant;
  if (!loop.isStable) return null;
  const { values, vectors: E } = symmetricEigen(X);
  const least = 1e-16 * largest(values);
  const twiceInverse = values.map((value) => 2 / Math.max(value, least));
  const tangent = tangentAt(loop, B, K, E);

  const onX = Q.minus(congruence(K.T, R)).plus(spread(observations, multipliers));
  const onY = U.plus(leftProduct(R)(K), 2);
  const { onD: gradient, P } = tangent.pull(onY.times(E), congruence(loop.basis.V.T, onX));
  const inputPrice = inputPriceOf(plant, () => congruence(loop.basis.dual, P));
  const timesInputPrice = leftProduct(inputPrice);

  // Row l of J is the gradient of the l-th residual.
  const outputs = observations.C.times(loop.basis.V);
  const J = zeros(observations.equations.length, K.size);
  observations.equations.forEach((equation, l) => {
    J.data.set(tangent.pullX(equationMatrix(outputs, equation)).data, l * K.size);
  });
  const rows = rowCurvature(g.jacobian(shifted.times(E), mu), mu, inputPrice, twiceInverse);
  const data = dataCurvature(J, rho, rows.precondition, K.rows);

  let solves = J.rows + 2;
  const hessian: LinearMap = (D) => {
    solves += 2;
    const dY = tangent.changeOfY(D, tangent.response(D));
    const product = tangent.pull(rows.ofPenalty(dY)).onD;
    accumulate(product, scaleColumns(timesInputPrice(D), twiceInverse), 1);
    if (J.rows > 0) accumulate(product, data.times(D), 1);
    return product;
  };
  const { precondition } = J.rows === 0 ? rows : data;
  const D = conjugateGradients(hessian, gradient.times(-1), {
    precondition,
    tolerance: 0.07,
    limit: 400,
  });

  const response = tangent.response(D);
  return {
    dX: congruence(loop.basis.V, response).times(-1),
    dY: tangent.changeOfY(D, response).timesTransposed(E),
    decrement: -gradient.inner(D),
    solves,
  };
}
