// The H2 cost of u = -K x. With F = A - BK stable and E = RK - B'P:
//   F X + X F' + V = 0,   F'P + P F + Q + K'RK = 0,   J = tr((Q + K'RK) X),   ∇J = 2 E X.
import { Lyapunov } from '../../../control/index.ts';
import { type Matrix, congruence, isFinite } from '../../../linalg/index.ts';
import { type LinearMap, type Sample, type Smooth, lazy } from '../../optimisation/index.ts';
import { type Plant, leftProduct, plusTranspose } from './plant.ts';

export interface H2Sample extends Sample {
  readonly plant: Plant;
  /** The covariance of the closed loop. */
  readonly X: Matrix;
  readonly hessian: LinearMap;
}

/** One Schur form of F serves everything, and all matrices below are in its coordinates. */
function sampleLoop(plant: Plant, gain: Matrix, loop: Lyapunov, timesR: LinearMap): H2Sample {
  const [basis, basisT, dualT] = [loop.basis.V, loop.basis.V.T, loop.basis.dual.T];
  const K = gain.times(basis);
  const RK = timesR(K);
  const weight = basisT.times(plant.Q).times(basis).plus(K.transposedTimes(RK)).symmetrised();
  const X = loop.solveInBasis(congruence(dualT, plant.V));

  const firstOrder = lazy(() => {
    const B = dualT.times(plant.B);
    const BT = B.T;
    const E = RK.minus(BT.times(loop.solveAdjointInBasis(weight)));
    return { B, BT, E, ET: E.T, gradient: E.times(X).times(basisT).times(2) };
  });
  const covariance = lazy(() => congruence(basis, X));

  /** 2 ((R D - B'dP) X + E dX), where dX and dP are the changes of X and P along D. */
  function hessian(direction: Matrix): Matrix {
    const { B, BT, E, ET } = firstOrder();
    const D = direction.times(basis);
    const minusDX = loop.solveInBasis(plusTranspose(B.times(D.times(X))));
    const dP = loop.solveAdjointInBasis(plusTranspose(ET.times(D)));
    return timesR(D).minus(BT.times(dP)).times(X).minus(E.times(minusDX)).times(basisT).times(2);
  }

  return {
    x: gain,
    value: weight.inner(X),
    plant,
    hessian,
    get gradient() {
      return firstOrder().gradient;
    },
    get X() {
      return covariance();
    },
  };
}

/** J as a function of K. Its domain is the stabilising gains. */
export function h2Cost(plant: Plant): Smooth<H2Sample> {
  const timesR = leftProduct(plant.R);
  return (K) => {
    const F = plant.A.minus(plant.B.times(K));
    const loop = isFinite(F) ? new Lyapunov(F) : null;
    const sample = loop?.isStable ? sampleLoop(plant, K, loop, timesR) : null;
    return sample && Number.isFinite(sample.value) ? sample : null;
  };
}
