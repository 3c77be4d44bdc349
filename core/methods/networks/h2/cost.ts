// The H2 cost of u = -K x. With F = A - BK stable and E = RK - B'P:
//   F X + X F' + V = 0,   F'P + P F + Q + K'RK = 0,   J = tr((Q + K'RK) X),   ∇J = 2 E X.
import { Lyapunov } from '../../../control/index.ts';
import { type Matrix, congruence, isFinite, symmetricProduct } from '../../../linalg/index.ts';
import type { LinearMap, Sample, Smooth } from '../../optimisation/index.ts';
import type { WeightedPlant } from '../../plant/index.ts';
import { leftProduct, plusTranspose } from './plant.ts';

/** What the gradient and the Hessian share. */
interface FirstOrder {
  B: Matrix;
  E: Matrix;
  gradient: Matrix;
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

  /** The largest real part of a pole. */
  get abscissa(): number {
    return this.loop.abscissa;
  }

  /** The covariance of the closed loop. */
  get X(): Matrix {
    return (this.knownX ??= congruence(this.loop.basis.V, this.covariance));
  }

  /** 2 ((R D - B'dP) X + E dX), where dX and dP are the changes of X and P along D. */
  hessian(direction: Matrix): Matrix {
    const { loop, covariance: X } = this;
    const { B, E } = this.firstOrder();
    const D = direction.times(loop.basis.V);
    const minusDX = loop.solveInBasis(plusTranspose(B.times(D.times(X))));
    const dP = loop.solveAdjointInBasis(plusTranspose(E.transposedTimes(D)));
    const dE = this.timesR(D).minus(B.transposedTimes(dP));
    return dE.times(X).minus(E.times(minusDX)).timesTransposed(loop.basis.V).times(2);
  }

  private firstOrder(): FirstOrder {
    if (this.knownOrder) return this.knownOrder;
    const { V, dual } = this.loop.basis;
    const B = dual.transposedTimes(this.plant.B);
    const E = this.RK.minus(B.transposedTimes(this.loop.solveAdjointInBasis(this.weight)));
    const gradient = E.times(this.covariance).timesTransposed(V).times(2);
    return (this.knownOrder = { B, E, gradient });
  }
}

/** J as a function of K. Its domain is the stabilising gains. Asking twice for one K is free. */
export function h2Cost(plant: WeightedPlant): Smooth<H2Sample> {
  const timesR = leftProduct(plant.R);
  let last: H2Sample | null = null;
  return (K) => {
    if (last?.x === K) return last;
    const F = plant.A.minus(plant.B.times(K));
    const loop = isFinite(F) ? new Lyapunov(F) : null;
    const sample = loop?.isStable ? new H2Sample(plant, K, loop, timesR) : null;
    last = sample && Number.isFinite(sample.value) ? sample : null;
    return last;
  };
}
