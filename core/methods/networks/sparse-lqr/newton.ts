// The default algorithm: cheap steps while they make headway, and then exact ones.
import { type Matrix, frobeniusNorm } from '../../../linalg/index.ts';
import {
  type Ending,
  type GroupPenalty,
  SUFFICIENT_FALL,
  type Smooth,
  type Watch,
  distance,
  halving,
} from '../../optimisation/index.ts';
import type { H2Sample } from '../h2/index.ts';
import { dampedNewton, suitsDampedNewton } from './damped-newton.ts';
import { minimiseModel } from './model-step.ts';
import { penalisedDirection, withoutReversals } from './newton-step.ts';
import type { Grouping } from './units.ts';

export interface Task extends Grouping {
  J: Smooth<H2Sample>;
  g: GroupPenalty;
  watch: Watch;
}

/** The cheap rounds before the exact ones, and those for a gain that is too large for them. */
const ROUNDS = { first: 20, further: 280 };
/** Steps this much shorter than the model's are creeping along the edge of stability. */
const STIFFEST = 1e9;

/**
 * A proximal step in the metric 2 R̃ D X finds the pattern Z, and a Newton step on that pattern
 * follows. It is first tried with the Hessian that is at hand, which saves factorising at Z.
 */
function quickNewton(task: Task, start: H2Sample, limit: number): Ending<H2Sample> {
  const { J, g, watch } = task;
  const fallsTo = (K: Matrix, goal: number): H2Sample | null => {
    const trial = J(K);
    return trial && trial.value + g.value(K) <= goal ? trial : null;
  };
  let at = start;
  // Far from the LQR gain, J bends more than the model does.
  let stiffness = 1;

  for (let round = 0; round < limit && stiffness < STIFFEST; round++) {
    const { x: K, gradient } = at;
    const Z = minimiseModel(at, g, task, stiffness);
    const D = Z.minus(K);
    const objective = at.value + g.value(K);
    const gain = g.value(K) - g.value(Z) - gradient.inner(D);
    watch(Math.sqrt(Math.max(stiffness * gain, 0)));
    if (stiffness * gain <= 1e-11 * at.value || gain <= 1e-15 * objective) {
      const isSamePattern = Z.data.every((entry, k) => (entry === 0) === (K.data[k] === 0));
      const last = isSamePattern ? at : J(Z);
      return { at: last ?? at, converged: last !== null };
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
  return { at, converged: false };
}

/** `limit` is on the exact steps. */
export function newton(task: Task, start: H2Sample, limit?: number): Ending<H2Sample> {
  let ending = quickNewton(task, start, ROUNDS.first);
  if (!ending.converged && !suitsDampedNewton(ending.at.x)) {
    ending = quickNewton(task, ending.at, ROUNDS.further);
  }
  return ending.converged || !suitsDampedNewton(ending.at.x)
    ? ending
    : dampedNewton(task, ending.at, limit);
}
