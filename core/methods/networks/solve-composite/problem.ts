// The problem as given, and again in its own units, where the algorithms' constants hold.
import { type Matrix, frobeniusNorm, identity, largest, maxAbs } from '../../../linalg/index.ts';
import {
  LazySample,
  NO_TRANSFORM,
  type PrimalDual,
  type Transform,
  lazy,
  sampleAt,
} from '../../optimisation/index.ts';
import { type Cost, firstRowTransform, readCost } from './cost.ts';
import type { Input } from './fields.ts';
import { type AnyPenalty, type PenaltyFamily, readPenalty } from './penalty.ts';

export interface MatrixTransform extends Transform {
  matrix: Matrix;
  isIdentity: boolean;
}

export interface Problem extends Cost {
  T: MatrixTransform;
  penalty: PenaltyFamily;
}

/** Typical sizes of x, z and the cost. */
export interface Units {
  x: number;
  z: number;
  cost: number;
}

function transformBy(matrix: Matrix): MatrixTransform {
  const isIdentity = matrix.isSquare() && maxAbs(matrix.minus(identity(matrix.rows))) === 0;
  if (isIdentity) return { ...NO_TRANSFORM, matrix, isIdentity };
  const transposed = matrix.T;
  return { apply: (x) => matrix.times(x), adjoint: (y) => transposed.times(y), matrix, isIdentity };
}

export function readProblem(input: Input): Problem {
  const cost = readCost(input);
  const T = input.transform ?? (input.modes ? firstRowTransform : identity)(cost.origin.rows);
  return { ...cost, T: transformBy(T), penalty: readPenalty(input) };
}

/** x is measured by how far the gradient or the bounds push it from the default start. */
export function unitsOf({ f, hessian, origin, T, penalty }: Problem, input: Input): Units {
  const stretch = frobeniusNorm(T.matrix) / Math.sqrt(T.matrix.rows) || 1;
  const curvature = hessian(origin).trace() / origin.rows;
  const slope = frobeniusNorm(sampleAt(f, origin).gradient);
  const image = T.apply(origin);
  const allowed = penalty.at(new Float64Array(input.weights.rows)).prox(image, 1);
  const bounds = [input.lower, input.upper, input.radius].flatMap((bound) => [
    ...(bound?.data ?? []),
  ]);
  const room = largest(bounds.filter(Number.isFinite).map(Math.abs)) / stretch;
  const travel = curvature > 0 ? slope / curvature : room;
  const push = frobeniusNorm(allowed.minus(image)) / stretch;
  const x = Math.max(frobeniusNorm(origin), travel, push) || 1;
  return { x, z: stretch * x, cost: Math.max(curvature * x ** 2, slope * x) || 1 };
}

function scalePenalty(g: AnyPenalty, { z: length, cost }: Units): AnyPenalty {
  const stride = length ** 2 / cost;
  const { jacobian } = g;
  return {
    value: (z) => g.value(z.times(length)) / cost,
    prox: (v, step) => g.prox(v.times(length), step * stride).times(1 / length),
    jacobian: jacobian && ((v, step) => jacobian(v.times(length), step * stride)),
  };
}

export function scaleProblem(problem: Problem, units: Units): Problem {
  const { f, hessian, isQuadratic, origin, T, penalty } = problem;
  const hessianAt = (x: Matrix): Matrix =>
    hessian(x.times(units.x)).times(units.x ** 2 / units.cost);
  return {
    f(x) {
      const sample = f(x.times(units.x));
      if (sample === null) return null;
      return new LazySample(x, sample.value / units.cost, () =>
        sample.gradient.times(units.x / units.cost),
      );
    },
    hessian: isQuadratic ? lazy(() => hessianAt(origin)) : hessianAt,
    isQuadratic,
    origin: origin.times(1 / units.x),
    T: T.isIdentity ? T : transformBy(T.matrix.times(units.x / units.z)),
    penalty: { ...penalty, at: (...prices) => scalePenalty(penalty.at(...prices), units) },
  };
}

/** Into the problem's own units for a `power` of -1, and back for 1. */
export function convertPoint({ x, z, y }: PrimalDual, units: Units, power: 1 | -1): PrimalDual {
  return {
    x: x.times(units.x ** power),
    z: z.times(units.z ** power),
    y: y.times((units.cost / units.z) ** power),
  };
}
