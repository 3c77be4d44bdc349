import { NumericalError, diagonalOf, largest, sum } from '../../../linalg/index.ts';

import { newtonStep } from './newton-step.ts';
import { type Candidate, type Recorder, better } from './record.ts';
import type { Sweep, Sweeper } from './sweep.ts';
import { type Weights, inner, plus } from './weights.ts';

/** Weights to start from, and the barrier's weight mu. */
export interface Start {
  weights: Weights;
  mu: number;
}

const ARMIJO = 0.1;
const MOST_HALVINGS = 40;
/** mu falls by this factor whenever the iterate is near the central path, and twice after a full step. */
const SHRINK = 0.2;
/** Iterations in a row at the least mu that may bring no better iterate. */
const PATIENCE = 12;
/** A dual this many times the first cost is taken to be diverging. */
const DIVERGED = 1e12;

/**
 * Maximises g(Λ) + mu Σ log det Λ as mu falls, with primal–dual estimates of the slacks I − Y.
 * Gives the best iterate. Rounding ends it early where the limits leave almost no room.
 */
export function newtonBelowLimits(recorder: Recorder, start: Start): Candidate | undefined {
  const { sweeper, problem } = recorder;
  const { layout } = sweeper;
  const { identity, degree } = layout;
  let { mu } = start;
  let slack: Weights = layout.inverse(start.weights).map((entry) => mu * entry);
  let sweep = sweeper.run(start.weights);
  let best: Candidate | undefined;

  for (let idle = 0; sweep && idle < PATIENCE;) {
    const candidate = recorder.note(sweep);
    best = better(best, candidate);
    if (best.error <= problem.tolerance || recorder.history.length >= problem.maxIterations) break;
    recorder.refuseIfRefuted(sweep);
    const leastMu = (0.3 * problem.tolerance * sweep.cost) / degree;
    idle = best === candidate || mu > 2 * leastMu ? 0 : idle + 1;

    try {
      const inverse = layout.inverse(sweep.weights);
      const gradient = plus(plus(sweep.Y, identity, -1), inverse, mu);
      const step = newtonStep(sweeper, gradient, { X: inverse, Z: slack }, 0);
      const decrement = inner(gradient, step);
      const merit = ({ dual, weights }: Sweep): number =>
        dual + mu * layout.logDeterminant(weights);
      const longest = layout.room(sweep.weights, step);
      const taken = searchLine(sweeper, sweep, { step, decrement, longest, merit, dither: 0 });
      if (!taken) break;

      const pull = plus(slack, layout.product(inverse, step, slack));
      const change = pull.map((entry, i) => mu * inverse[i] - entry);
      slack = plus(slack, change, layout.room(slack, change));
      sweep = taken.sweep;
      if (decrement < mu * degree && taken.length > 0.5) {
        mu = Math.max((taken.length > 0.9 ? SHRINK ** 2 : SHRINK) * mu, leastMu);
      }
    } catch (error) {
      if (error instanceof NumericalError) break;
      throw error;
    }
  }
  return best;
}

/**
 * Maximises g(Λ) + mu Σ log det M, with Λ of any sign. The barrier acts as input noise that fades
 * with mu. It fails where the optimum needs such noise, or the limits conflict.
 */
export function newtonOnLimits(recorder: Recorder, start: Start): Candidate | undefined {
  const { sweeper, problem } = recorder;
  const { identity, degree } = sweeper.layout;
  let { mu, weights } = start;
  let best: Candidate | undefined;

  const merit = ({ dual }: Sweep): number =>
    dual + 2 * mu * sum(sweeper.gains.map(({ factor }) => sum(diagonalOf(factor).map(Math.log))));

  while (recorder.history.length < problem.maxIterations) {
    const quiet = sweeper.run(weights);
    const sweep = sweeper.run(weights, mu);
    if (!quiet || !sweep || sweep.dual > DIVERGED * start.mu * degree) break;
    best = better(best, recorder.note(quiet));

    if (best.error <= problem.tolerance || mu < Number.EPSILON * sweep.cost) break;

    try {
      // Limits that repeat each other leave the dual flat, so a trace of curvature is added.
      const trace = (1e-12 * start.mu) / Math.max(start.mu, largest(weights.map(Math.abs))) ** 2;
      const curvature = { X: identity, Z: identity.map((entry) => trace * entry) };
      const gradient = plus(sweep.Y, identity, -1);
      const step = newtonStep(sweeper, gradient, curvature, mu);
      const decrement = inner(gradient, step);
      const taken = searchLine(sweeper, sweep, { step, decrement, longest: 1, merit, dither: mu });
      if (!taken) break;
      weights = taken.sweep.weights;
      if (decrement < mu && taken.length > 0.5) mu *= SHRINK;
    } catch (error) {
      if (error instanceof NumericalError) break;
      throw error;
    }
  }
  return best;
}

interface Line {
  step: Weights;
  /** The slope of the merit along the step. */
  decrement: number;
  longest: number;
  /** Of the sweeper's last sweep. */
  merit: (sweep: Sweep) => number;
  dither: number;
}

/** Halves the step until the merit rises. The sweep that it gives is the sweeper's last. */
function searchLine(
  sweeper: Sweeper,
  from: Sweep,
  { step, decrement, longest, merit, dither }: Line,
): { sweep: Sweep; length: number } | undefined {
  const before = merit(from);
  const rounding = 1e-11 * Math.abs(before);
  for (let halvings = 0, length = longest; halvings < MOST_HALVINGS; halvings++, length /= 2) {
    const sweep = sweeper.run(plus(from.weights, step, length), dither);
    if (sweep && merit(sweep) >= before + ARMIJO * length * decrement - rounding) {
      return { sweep, length };
    }
  }
  return undefined;
}
