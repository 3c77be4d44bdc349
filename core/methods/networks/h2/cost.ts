// The H2 cost of u = -K x, in the symbols of loop.ts. With F stable and E = RK - B'PΦ:
//   ℒ(X) + V = 0,   ℒ*(P) + Q + K'RK = 0,   J = tr((Q + K'RK) X),   ∇J = 2 E X.
import type { Lyapunov } from '../../../control/index.ts';
import { type Matrix, congruence, symmetricProduct } from '../../../linalg/index.ts';
import type { LinearMap, Sample, Smooth } from '../../optimisation/index.ts';
import type { WeightedPlant } from '../../plant/index.ts';
import {
  closedLoopIfFinite,
  inputPriceOf,
  timesTransition,
  timesTransitionTransposed,
} from './loop.ts';
import { leftProduct, plusTranspose } from './plant.ts';

/** What the gradient and the Hessian share. */
interface FirstOrder {
  B: Matrix;
  E: Matrix;
  gradient: Matrix;
  inputPrice: Matrix;
  timesInputPrice: LinearMap;
}

/**
 * J at the stabilising gain x. One Schur form of F serves everything, and the private matrices are
 * in its coordinates. All but the value is computed when it is first needed.
 */
export class H2Sample implements Sample {
  readonly value: number;
  private readonly RK: Matrix;
  private readonly weight: Matrix;
  private readonly covariance: Matrix;
  private knownOrder?: FirstOrder;
  private knownX?: Matrix;

  constructor(
    readonly plant: WeightedPlant,
    readonly x: Matrix,
    private readonly loop: Lyapunov,
    private readonly timesR: LinearMap,
  ) {
    const { V, dual } = loop.basis;
    const K = x.times(V);
    this.RK = timesR(K);
    this.weight = congruence(V.T, plant.Q).plus(symmetricProduct(K.T, this.RK.T));
    this.covariance = loop.solveInBasis(congruence(dual.T, plant.noise));
    this.value = this.weight.inner(this.covariance);
  }

  get gradient(): Matrix {
    return this.firstOrder().gradient;
  }

  /** How far every pole is inside the stable region. */
  get margin(): number {
    return this.loop.margin;
  }

  /** R̃. At the LQR gain the Hessian is 2 R̃ D X. */
  get inputPrice(): Matrix {
    return this.loop.discrete ? this.firstOrder().inputPrice : this.plant.R;
  }

  /** The covariance of the closed loop. */
  get X(): Matrix {
    return (this.knownX ??= congruence(this.loop.basis.V, this.covariance));
  }

  /** 2 ((R̃ D - B'dP Φ) X + E dX), where dX and dP are the changes of X and P along D. */
  hessian(direction: Matrix): Matrix {
    const { loop, covariance: X } = this;
    const { B, E, timesInputPrice } = this.firstOrder();
    const D = direction.times(loop.basis.V);
    const push = timesTransitionTransposed(loop, D.times(X));
    const minusDX = loop.solveInBasis(plusTranspose(B.times(push)));
    const dP = loop.solveAdjointInBasis(plusTranspose(E.transposedTimes(D)));
    const dE = timesInputPrice(D).minus(timesTransition(loop, B.transposedTimes(dP)));
    return dE.times(X).minus(E.times(minusDX)).timesTransposed(loop.basis.V).times(2);
  }

  private firstOrder(): FirstOrder {
    if (this.knownOrder) return this.knownOrder;
    const { loop, plant } = this;
    const { V, dual } = loop.basis;
    const B = dual.transposedTimes(plant.B);
    const P = loop.solveAdjointInBasis(this.weight);
    const E = this.RK.minus(timesTransition(loop, B.transposedTimes(P)));
    const gradient = E.times(this.covariance).timesTransposed(V).times(2);
    const inputPrice = inputPriceOf({ ...plant, B }, () => P);
    const timesInputPrice = loop.discrete ? leftProduct(inputPrice) : this.timesR;
    return (this.knownOrder = { B, E, gradient, inputPrice, timesInputPrice });
  }
}

/** J as a function of K. Its domain is the stabilising gains. Asking twice for one K is free. */
export function h2Cost(plant: WeightedPlant): Smooth<H2Sample> {
  const timesR = leftProduct(plant.R);
  let last: H2Sample | null = null;
  return (K) => {
    if (last?.x === K) return last;
    const loop = closedLoopIfFinite(plant, K);
    const sample = loop?.isStable ? new H2Sample(plant, K, loop, timesR) : null;
    last = sample && Number.isFinite(sample.value) ? sample : null;
    return last;
  };
}
