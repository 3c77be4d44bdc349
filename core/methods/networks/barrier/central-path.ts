import type { Matrix } from '../../../linalg/index.ts';
import { halving } from '../../optimisation/index.ts';
import type { Iterate, Linearisation, Smoothed } from './smoothed.ts';

const MOST_LEVELS = 80;
const MOST_STEPS = 200;
const SHARPENING_STEPS = 2;

/** Below this μ, relative to the objective, the slacks have too few digits for a proof. */
export const PROOF_MU = 3e-10;

/** The least and the most by which μ is divided from one level to the next. */
const CUT = { least: 8, most: 200 };

export interface Following {
  /** The μ at which to end. */
  floor: (at: Iterate) => number;
  /** Ends the search at any iterate. */
  isDone?: (at: Iterate) => boolean;
  onStep: (mu: number) => void;
  onLevel?: (at: Iterate, mu: number) => void;
}

interface Centre {
  at: Iterate;
  model: Linearisation;
  /** Twice the fall that one more Newton step promises. */
  decrement: number;
  steps: number;
}

export interface PathEnd {
  at: Iterate;
  /** Where the tangent of the path meets μ = 0. */
  limit: Matrix;
  converged: boolean;
}

/** Damped Newton steps at one μ. It ends early where rounding hides any further fall. */
function centre(
  f: Smoothed,
  start: Iterate,
  mu: number,
  closeness: number,
  following: Following,
): Centre {
  let at = start;
  for (let steps = 0; ; steps++) {
    following.onStep(mu);
    const from = at;
    const model = f.linearise(from, mu);
    const step = model.stepFor(model.gradient);
    const decrement = -model.gradient.inner(step);
    const reached = { at, model, decrement, steps };
    if (decrement <= closeness * mu || steps === MOST_STEPS || following.isDone?.(at))
      return reached;

    const value = f.value(from, mu);
    const isFaint = decrement < 100 * following.floor(from);
    const next = halving(
      (share) => {
        const trial = f.at(from.v.plus(step, share));
        return trial && f.value(trial, mu) < value - 0.1 * share * decrement ? trial : null;
      },
      isFaint ? 8 : 60,
    );
    if (!next) return reached;
    at = next;
  }
}

/**
 * A point of the path to many digits, as a proof needs where the cost has a kink. The steps are full
 * ones, since rounding hides what they gain.
 */
export function sharpen(f: Smoothed, start: Iterate, mu: number): Iterate {
  let at = start;
  for (let steps = 0; steps < SHARPENING_STEPS; steps++) {
    const { gradient, stepFor } = f.linearise(at, mu);
    at = f.at(at.v.plus(stepFor(gradient))) ?? at;
  }
  return at;
}

function alongTangent({ at, model }: Centre, change: number): Matrix {
  return at.v.plus(model.stepFor(model.gradient.plus(model.drift, change)));
}

/** Follows the tangent towards the goal, as far as that helps. */
function predict(f: Smoothed, from: Centre, mu: number, goal: number): [Iterate, number] {
  for (let next = goal; next < mu / 1.5; next = Math.sqrt(next * mu)) {
    const trial = f.at(alongTangent(from, next - mu));
    if (trial && f.value(trial, next) < f.value(from.at, next)) return [trial, next];
  }
  return [from.at, Math.max(goal, mu / CUT.least)];
}

/**
 * Minimises f for ever smaller μ, with a step along the tangent of the path between two levels
 * (Fiacco and McCormick, 1968). The cuts deepen while centring stays easy.
 */
export function followCentralPath(
  f: Smoothed,
  start: Iterate,
  first: number,
  following: Following,
): PathEnd {
  let [at, mu, cut] = [start, first, CUT.least];
  for (let level = 1; ; level++) {
    // The tangent is off by the distance from the path, which must be small beside the next slacks.
    const reached = centre(f, at, mu, Math.max((0.5 / cut) ** 2, 1e-5), following);
    following.onLevel?.(reached.at, mu);
    const floor = following.floor(reached.at);
    const isLost = reached.steps === MOST_STEPS && reached.decrement > 0.1 * mu && mu < 1e5 * floor;
    if (mu <= 2 * floor || isLost || level === MOST_LEVELS || following.isDone?.(reached.at)) {
      const converged = mu <= 2 * floor && !isLost && reached.decrement <= 1e4 * floor;
      return { at: reached.at, limit: alongTangent(reached, -mu), converged };
    }
    [at, mu] = predict(f, reached, mu, Math.max(mu / cut, floor));
    cut = reached.steps <= 3 ? Math.min(3 * cut, CUT.most) : Math.max(cut / 3, CUT.least);
  }
}
