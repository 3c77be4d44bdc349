import { type Matrix, frobeniusNorm } from '../../linalg/index.ts';
import type { Sample, Smooth } from './smooth.ts';

/** The share of the predicted fall that a step must achieve. */
export const SUFFICIENT_FALL = 1e-4;

/** The first thing that `attempt` accepts as the step is halved again and again, or `null`. */
export function halving<Found>(
  attempt: (step: number) => Found | null,
  tries = 45,
  first = 1,
): Found | null {
  for (let count = 0, step = first; count < tries; count++, step /= 2) {
    const found = attempt(step);
    if (found !== null) return found;
  }
  return null;
}

/**
 * Armijo's search, f(x + t d) < f(x) + c t ∇f·d, backing off from outside the domain.
 * Near the answer that test drowns in rounding, so a step that leaves the value as it was and
 * shrinks the gradient passes too. Gives `null` if no step does.
 */
export function backtrack<S extends Sample>(
  f: Smooth<S>,
  from: S,
  direction: Matrix,
  first = 1,
): S | null {
  const slope = from.gradient.inner(direction);
  return halving(
    (step) => {
      const trial = f(from.x.plus(direction, step));
      if (trial === null) return null;
      if (trial.value < from.value + SUFFICIENT_FALL * step * slope) return trial;
      const isLevel = Math.abs(trial.value - from.value) <= 1e-11 * Math.abs(from.value);
      return isLevel && frobeniusNorm(trial.gradient) < frobeniusNorm(from.gradient) ? trial : null;
    },
    45,
    first,
  );
}
