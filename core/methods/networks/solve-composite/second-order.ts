// The primal-dual Newton method of Dhingra, Khong and Jovanović. It needs H > 0 and T of full row rank.
import {
  LU,
  type Matrix,
  blocks,
  column,
  frobeniusNorm,
  identity,
  range,
  shifted,
  solveCholesky,
  stack,
} from '../../../linalg/index.ts';
import {
  type Ending,
  type PrimalDual,
  type ProxJacobian,
  type Sample,
  type Smooth,
  type Stopping,
  backtrack,
  envelope,
  regularisedCholesky,
  sampleAt,
} from '../../optimisation/index.ts';
import { type Task, complementTimes, jacobianOf } from './systems.ts';

const ROUNDS = 200;
const STEPS = 20;

/** The merit at the stacked point [x; y]. */
interface Merit extends Sample {
  primal: Matrix;
  dual: Matrix;
  v: Matrix;
  /** ∇f + T'y */
  imbalance: Matrix;
  /** μy - (v - z), the gradient in y */
  drift: Matrix;
}

/** M = f + the envelope of g at v + μ|y|²/2, with v = Tx + μ(2λ - y) for an estimate λ of y. */
function meritFunction({ f, g, T }: Task, estimate: Matrix, mu: number): Smooth<Merit> {
  return (w) => {
    const primal = w.block(0, 0, T.matrix.columns, 1);
    const dual = w.block(T.matrix.columns, 0, T.matrix.rows, 1);
    const smooth = f(primal);
    if (smooth === null) return null;
    const v = T.apply(primal)
      .plus(estimate, 2 * mu)
      .plus(dual, -mu);
    const { value, slope } = envelope(g, v, mu);
    const drift = dual.minus(slope).times(mu);
    return {
      x: w,
      value: smooth.value + value + (mu * dual.inner(dual)) / 2,
      gradient: stack([smooth.gradient.plus(T.adjoint(slope)), drift]),
      imbalance: smooth.gradient.plus(T.adjoint(dual)),
      primal,
      dual,
      v,
      drift,
    };
  };
}

/** For T = I and a diagonal P of zeros and ones, only the block of H where P = 1 is factorised. */
function entrywiseDirection(H: Matrix, P: ProxJacobian, mu: number, at: Merit): Matrix {
  const passes = (i: number): boolean => P.across[P.groups.labels[i]] === 1;
  const free = range(H.rows).filter(passes);
  const dx = at.drift.map((drift, i) => (passes(i) ? 0 : drift));
  const pull = at.imbalance.plus(H.times(dx));
  const right = column(free.map((i) => at.drift.data[i] / mu - pull.data[i]));
  const step = solveCholesky(regularisedCholesky(H.select(free, free)), right);
  free.forEach((i, k) => (dx.data[i] = step.data[k]));
  return stack([dx, at.imbalance.plus(H.times(dx)).times(-1)]);
}

/** Solves [H T'; (I - P)T -μP] [dx; dy] = [-(∇f + T'y); μy - (v - z)]. */
function newtonDirection(task: Task, mu: number, at: Merit): Matrix {
  const [H, T, P] = [task.hessian(at.primal), task.T.matrix, jacobianOf(task, at.v, mu)];
  const isEntrywise = P.across.every((factor, g) => factor === P.along[g]);
  if (task.T.isIdentity && isEntrywise) return entrywiseDirection(H, P, mu, at);
  const corner = shifted(complementTimes(P, identity(T.rows)), -1).times(mu);
  const system = blocks([
    [H, T.T],
    [complementTimes(P, T), corner],
  ]);
  return new LU(system).solve(stack([at.imbalance.times(-1), at.drift]));
}

/** Tilts a direction towards the steepest descent if it is not steep enough. */
function downhill(direction: Matrix, gradient: Matrix): Matrix {
  const isSteep = direction.inner(gradient) <= -1e-3 * gradient.inner(gradient);
  return isSteep ? direction : direction.times(0.999).plus(gradient, -0.001);
}

export function secondOrder(
  task: Task,
  start: PrimalDual,
  { tolerance, watch }: Stopping,
): Ending<PrimalDual> {
  const { g, T } = task;
  const gapAt = (x: Matrix, v: Matrix, mu: number): number =>
    frobeniusNorm(T.apply(x).minus(g.prox(v, mu)));
  let { x, y } = start;
  let [estimate, mu, lastGap] = [y, 1, Infinity];
  let residual = Infinity;

  for (let round = 0; round < ROUNDS && residual > tolerance; round++) {
    const gap = gapAt(
      x,
      T.apply(x)
        .plus(estimate, 2 * mu)
        .plus(y, -mu),
      mu,
    );
    if (gap <= 0.8 * lastGap) estimate = y;
    lastGap = gap;
    mu = Math.max(0.6 * mu, 1e-8);

    const merit = meritFunction(task, estimate, mu);
    let at = sampleAt(merit, stack([x, y]));
    const goal = frobeniusNorm(at.gradient) / 2;
    for (let step = 0; step < STEPS; step++) {
      const next = backtrack(merit, at, downhill(newtonDirection(task, mu, at), at.gradient));
      at = next ?? at;
      [x, y] = [at.primal, at.dual];
      residual = Math.max(frobeniusNorm(at.imbalance), gapAt(x, T.apply(x).plus(y, mu), mu));
      watch?.(residual);
      if (next === null || residual <= tolerance || frobeniusNorm(at.gradient) <= goal) break;
    }
  }
  return { at: { x, y, z: g.prox(T.apply(x).plus(y, mu), mu) }, converged: residual <= tolerance };
}
