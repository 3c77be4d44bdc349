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
  distance,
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
/** Steps this much shorter than the model's are creeping along the edge of stability. */
const STIFFEST = 1e9;
const ADMM_ROUNDS = 10_000;

/** K + step · D, except that a priced block which would reverse is dropped. */
function withoutReversals(
  { groups, prices }: GroupPenalty,
  K: Matrix,
  D: Matrix,
  step: number,
): Matrix {
  const moved = K.plus(D, step);
  const stays = groups.inner(moved, K);
  for (let block = 0; block < stays.length; block++)
    stays[block] = Number(stays[block] > 0 || prices[block] === 0);
  return groups.scale(moved, stays);
}

/**
 * A proximal step in the metric 2 R D X finds the pattern Z, and a Newton step on that pattern
 * follows. It is first tried with the Hessian that is at hand, which saves factorising at Z.
 */
const newton: Algorithm = (task, start) => {
  const { J, g, watch } = task;
  const fallsTo = (K: Matrix, goal: number): H2Sample | null => {
    const trial = J(K);
    return trial && trial.value + g.value(K) <= goal ? trial : null;
  };
  let at = start;
  // Far from the LQR gain, J bends more than the model does.
  let stiffness = 1;

  for (let round = 0; round < NEWTON_ROUNDS && stiffness < STIFFEST; round++) {
    const { x: K, gradient } = at;
    const Z = minimiseModel(at, g, task, stiffness);
    const D = Z.minus(K);
    const objective = at.value + g.value(K);
    const gain = g.value(K) - g.value(Z) - gradient.inner(D);
    watch(Math.sqrt(Math.max(stiffness * gain, 0)));
    if (stiffness * gain <= 1e-11 * at.value || gain <= 1e-15 * objective) {
      const isSamePattern = Z.data.every((entry, k) => (entry === 0) === (K.data[k] === 0));
      return isSamePattern ? K : Z;
    }

    const onwards = penalisedDirection(at, g, Z, gradient.plus(at.hessian(D)));
    const leap = fallsTo(withoutReversals(g, Z, onwards, 1), objective - 0.25 * gain);
    if (leap) {
      at = leap;
      stiffness = Math.max(1, stiffness / 2);
      continue;
    }

    const next = halving(
      (step) =>
        fallsTo(step === 1 ? Z : K.plus(D, step), objective - SUFFICIENT_FALL * step * gain),
      40,
    );
    if (next === null) break;
    stiffness *= frobeniusNorm(D) / distance(next.x, K) || 1;
    const direction = penalisedDirection(next, g, next.x, next.gradient);
    const reached = next.value + g.value(next.x);
    at =
      halving((step) => fallsTo(withoutReversals(g, next.x, direction, step), reached), 5) ?? next;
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
