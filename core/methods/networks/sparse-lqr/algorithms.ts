// Each algorithm minimises J + g from a stabilising gain, in units where J is near 1.
import { type Matrix, frobeniusNorm, symmetricEigen } from '../../../linalg/index.ts';
import {
  type GroupPenalty,
  NO_TRANSFORM,
  SUFFICIENT_FALL,
  type Sample,
  type Smooth,
  type Watch,
  backtrack,
  halving,
  proximalGradient,
  proximalMultipliers,
} from '../../optimisation/index.ts';
import type { H2Sample } from '../h2/index.ts';
import { minimiseModel } from './model-step.ts';
import { penalisedDirection } from './newton-step.ts';
import type { Grouping } from './units.ts';

export interface Task extends Grouping {
  J: Smooth<H2Sample>;
  g: GroupPenalty;
  watch: Watch;
}

/** Returns a gain with exact zeros. The `stationary` check judges it. */
type Algorithm = (task: Task, start: H2Sample) => Matrix;

const TOLERANCE = 1e-7;
const NEWTON_ROUNDS = 300;
const ADMM_ROUNDS = 10_000;

/** A Newton step on the nonzero blocks. A priced block that it would reverse is dropped instead. */
function refine({ J, g }: Task, at: H2Sample): H2Sample {
  const D = penalisedDirection(at, g);
  const objective = at.value + g.value(at.x);
  const better = halving((step) => {
    const moved = at.x.plus(D, step);
    const agreement = g.groups.inner(moved, at.x);
    const stays = agreement.map((product, block) => Number(product > 0 || g.prices[block] === 0));
    const trial = J(g.groups.scale(moved, stays));
    return trial && trial.value + g.value(trial.x) <= objective ? trial : null;
  }, 5);
  return better ?? at;
}

/** A proximal step in the metric 2 R D X finds the pattern; a Newton step on that pattern follows. */
const newton: Algorithm = (task, start) => {
  const { J, g, watch } = task;
  let at = start;
  for (let round = 0; round < NEWTON_ROUNDS; round++) {
    const { x: K, value } = at;
    const Z = minimiseModel(at, g, task);
    const D = Z.minus(K);
    const penalty = g.value(K);
    const gain = penalty - g.value(Z) - at.gradient.inner(D);
    watch(Math.sqrt(Math.max(gain, 0)));
    if (gain <= 1e-12 * (value + penalty)) return Z;

    const next = halving((step) => {
      const trial = J(step === 1 ? Z : K.plus(D, step));
      const goal = value + penalty - SUFFICIENT_FALL * step * gain;
      return trial && trial.value + g.value(trial.x) <= goal ? trial : null;
    }, 40);
    if (next === null) break;
    at = refine(task, next);
  }
  return at.x;
};

/** The D with 2 R D X + ρ D = -gradient, which is diagonal in the eigenbases of R and X. */
function shiftedModelStep({ X, plant }: H2Sample, gradient: Matrix, rho: number): Matrix {
  const [left, right] = [symmetricEigen(plant.R), symmetricEigen(X)];
  const rotated = left.vectors.transposedTimes(gradient).times(right.vectors);
  const step = rotated.map((entry, i, j) => -entry / (2 * left.values[i] * right.values[j] + rho));
  return left.vectors.times(step).times(right.vectors.T);
}

/** The alternating direction method of multipliers, with one step on K in each round. */
const admm: Algorithm = ({ J, g, watch }, start) => {
  const { R } = start.plant;
  let [at, Z, Y] = [start, start.x, start.gradient.times(-1)];
  let rho = (2 * R.trace() * start.X.trace()) / start.x.size || 1;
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
  newton,
  admm,
  proximalGradient: ({ J, g, watch }, start) =>
    proximalGradient(J, g, start, { tolerance: TOLERANCE, watch }).at.x,
  pal({ J, g, watch }, { x, gradient }) {
    const start = { x, y: gradient.times(-1) };
    const problem = { f: J, g, T: NO_TRANSFORM };
    return proximalMultipliers(problem, start, { tolerance: TOLERANCE, watch }).at.z;
  },
} satisfies Record<string, Algorithm>;
