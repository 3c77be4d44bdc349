// Each algorithm minimises J + g from a stabilising gain, in units where J is near 1.
import { type Matrix, frobeniusNorm, symmetricEigen } from '../../../linalg/index.ts';
import {
  NO_TRANSFORM,
  type Sample,
  backtrack,
  proximalGradient,
  proximalMultipliers,
} from '../../optimisation/index.ts';
import type { H2Sample } from '../h2/index.ts';
import { type Task, newton } from './newton.ts';

/** Returns a gain with exact zeros. The `stationary` check judges it. */
type Algorithm = (task: Task, start: H2Sample) => Matrix;

const TOLERANCE = 1e-7;
const ADMM_ROUNDS = 10_000;

/** The D with 2 R̃ D X + ρ D = -gradient, which is diagonal in the eigenbases of R̃ and X. */
function shiftedModelStep({ X, inputPrice }: H2Sample, gradient: Matrix, rho: number): Matrix {
  const [left, right] = [symmetricEigen(inputPrice), symmetricEigen(X)];
  const rotated = left.vectors.transposedTimes(gradient).times(right.vectors);
  const step = rotated.map((entry, i, j) => -entry / (2 * left.values[i] * right.values[j] + rho));
  return left.vectors.times(step).times(right.vectors.T);
}

/** The alternating direction method of multipliers, with one step on K in each round. */
const admm: Algorithm = ({ J, g, watch }, start) => {
  let [at, Z, Y] = [start, start.x, start.gradient.times(-1)];
  let rho = (2 * start.inputPrice.trace() * start.X.trace()) / start.x.size || 1;
  let lastGap = Infinity;

  const augment = (cost: H2Sample): Sample & { cost: H2Sample } => {
    const D = cost.x.minus(Z).plus(Y, 1 / rho);
    const value = cost.value + (rho * D.inner(D)) / 2;
    return { x: cost.x, value, gradient: cost.gradient.plus(D, rho), cost };
  };
  const augmented = (K: Matrix): ReturnType<typeof augment> | null => {
    const cost = J(K);
    return cost && augment(cost);
  };

  for (let round = 1; round <= ADMM_ROUNDS; round++) {
    const from = augment(at);
    const D = shiftedModelStep(at, from.gradient, rho);
    at = backtrack(augmented, from, D)?.cost ?? at;
    const previous = Z;
    Z = g.prox(at.x.plus(Y, 1 / rho), 1 / rho);
    Y = Y.plus(at.x.minus(Z), rho);

    const [gap, change] = [frobeniusNorm(at.x.minus(Z)), frobeniusNorm(Z.minus(previous))];
    const residual = rho * Math.max(gap, change, frobeniusNorm(D));
    watch(residual);
    if (residual <= TOLERANCE) break;
    if (round % 25 !== 0) continue;
    // A penalty too small for the nonconvexity makes the iteration cycle.
    if (gap > Math.max(0.9 * lastGap, change / 10, 1e-14)) rho *= 2;
    lastGap = gap;
  }
  return Z;
};

export const ALGORITHMS = {
  newton: (task, start) => newton(task, start).at.x,
  admm,
  proximalGradient: ({ J, g, watch }, start) =>
    proximalGradient(J, g, start, { tolerance: TOLERANCE, watch }).at.x,
  pal({ J, g, watch }, { x, gradient }) {
    const start = { x, y: gradient.times(-1) };
    const problem = { f: J, g, T: NO_TRANSFORM };
    return proximalMultipliers(problem, start, { tolerance: TOLERANCE, watch }).at.z;
  },
} satisfies Record<string, Algorithm>;
