// The proximal augmented Lagrangian of f(x) + g(Tx), after Dhingra, Khong and Jovanović (2019).
import { type Matrix, NumericalError, frobeniusNorm } from '../../linalg/index.ts';
import type { LinearMap } from './conjugate-gradients.ts';
import { type Secant, lbfgs } from './lbfgs.ts';
import { type Penalty, envelope } from './penalties.ts';
import {
  type Ending,
  LazySample,
  type Sample,
  type Smooth,
  type Stopping,
  distance,
} from './smooth.ts';

export interface Transform {
  apply: LinearMap;
  adjoint: LinearMap;
}

export const NO_TRANSFORM: Transform = { apply: (x) => x, adjoint: (y) => y };

/** Minimise f(x) + g(Tx). */
export interface Composite<G extends Penalty = Penalty> {
  f: Smooth;
  g: G;
  T: Transform;
}

/** Optimal when z = Tx, ∇f(x) + T'y = 0, and y is a subgradient of g at z. */
export interface PrimalDual {
  readonly x: Matrix;
  readonly z: Matrix;
  readonly y: Matrix;
}

/** The Lagrangian at x, with the z that minimises it and the multiplier y that would come next. */
export interface LagrangianSample extends Sample, PrimalDual {
  /** |Tx - z| */
  gap: number;
}

/** L(x) = f(x) + the Moreau envelope of g at Tx + μy, up to a constant. It is differentiable. */
export function proximalLagrangian(
  { f, g, T }: Composite,
  y: Matrix,
  mu: number,
): Smooth<LagrangianSample> {
  return (x) => {
    const smooth = f(x);
    if (smooth === null) return null;
    const image = T.apply(x);
    const { z, value, slope } = envelope(g, image.plus(y, mu), mu);
    const sample = new LazySample(x, smooth.value + value, () =>
      smooth.gradient.plus(T.adjoint(slope)),
    );
    return Object.assign(sample, { z, y: slope, gap: distance(image, z) });
  };
}

/** f at a point that must be in its domain. */
export function sampleAt<S extends Sample>(f: Smooth<S>, x: Matrix): S {
  const sample = f(x);
  if (sample === null) throw new NumericalError('An iteration left the domain of its cost.');
  return sample;
}

/** The worse of the two optimality conditions that the proximal step does not meet by itself. */
export function optimalityResidual(at: LagrangianSample): number {
  return Math.max(at.gap, frobeniusNorm(at.gradient));
}

/**
 * The method of multipliers on the proximal augmented Lagrangian, with L-BFGS inside. It needs
 * only gradients, and f may be nonconvex. Its constants assume data of order one.
 */
export function proximalMultipliers(
  problem: Composite,
  start: Omit<PrimalDual, 'z'>,
  { tolerance, limit = 20_000, watch }: Stopping,
): Ending<LagrangianSample> {
  let y = start.y;
  let mu = 0.1;
  let gradientGoal = mu;
  let gapGoal = mu ** 0.1;
  let at = sampleAt(proximalLagrangian(problem, y, mu), start.x);
  let [steps, failures] = [0, 0];
  // The Hessian changes little while μ stays, so what L-BFGS has learnt carries over.
  let secants: Secant[] = [];

  for (let round = 0; round < 100 && steps < limit && failures < 4; round++) {
    const L = proximalLagrangian(problem, y, mu);
    const inner = lbfgs(L, sampleAt(L, at.x), {
      tolerance: Math.max(gradientGoal, tolerance),
      secants,
      limit: Math.min(2000, limit - steps),
      onStep(step) {
        steps++;
        watch?.(optimalityResidual(step));
      },
    });
    at = inner.at;
    if (optimalityResidual(at) <= tolerance) return { at, converged: true };
    failures = inner.converged ? 0 : failures + 1;

    if (at.gap <= Math.max(gapGoal, tolerance)) {
      y = at.y;
      gapGoal *= mu ** 0.9;
      gradientGoal *= mu;
    } else {
      mu = Math.max(mu / 5, 1e-5);
      secants = [];
      gapGoal = mu ** 0.1;
      gradientGoal = mu;
    }
  }
  return { at, converged: false };
}

/** What ADMM multiplies its penalty 1/μ by, to keep its residuals within tenfold of each other. */
export function balancingFactor(primal: number, dual: number): number {
  if (primal > 10 * dual) return 2;
  return dual > 10 * primal ? 0.5 : 1;
}
