// One derivative of a function whose scale is unknown, from its values over a ladder of steps.
import { EPSILON, range } from '../../linalg/index.ts';

/** f(x + step) and f(x − step). NaN where f is not defined. */
export interface Rung {
  step: number;
  ahead: number;
  behind: number;
}

export interface Estimate {
  value: number;
  error: number;
}

/** How many times its estimated error a value may really be off. */
const SAFETY = 100;

/** A law holds over this many rungs before it is believed, and to this share. */
const LAW_RUNGS = 7;
const LAW_TOLERANCE = 0.02;

/** A difference this many times the rounding of f is f's own. */
const CLEAR = 1e3;

const slopeOf = ({ step, ahead, behind }: Rung): number => (ahead - behind) / (2 * step);

/** Richardson's extrapolation of central differences to a step of zero, by Neville's scheme. */
function extrapolated(rungs: readonly Rung[]): number {
  const slopes = rungs.map(slopeOf);
  for (let width = 1; width < rungs.length; width++) {
    for (let k = 0; k + width < rungs.length; k++) {
      const ratio = (rungs[k + width].step / rungs[k].step) ** 2;
      slopes[k] += (slopes[k] - slopes[k + 1]) / (ratio - 1);
    }
  }
  return slopes[0];
}

/**
 * The limit of (f(x + h) − f(x − h)) / 2h, from rungs in ascending order. Short steps tell the truth
 * roughly, so a longer one is taken only if it agrees with them and is more exact. That keeps out
 * the slope that f has far away, as beyond a saturation. `terms` is the size of what f sums, which
 * sets its rounding. It is NaN if f is not defined on both sides.
 */
export function derivative(rungs: readonly Rung[], terms: number): Estimate {
  const values = range(Math.max(rungs.length - 2, 0)).map((k) =>
    extrapolated(rungs.slice(k, k + 3)),
  );
  let best = { value: NaN, error: Infinity };
  for (let k = 2; k + 1 < values.length; k++) {
    const { step, ahead, behind } = rungs[k];
    const rounding = (EPSILON * (terms + Math.abs(ahead) + Math.abs(behind))) / step;
    const changes = [k - 2, k - 1, k + 1].map((other) => Math.abs(values[other] - values[k]));
    const error = Math.max(...changes) + rounding;
    const disagrees = Math.abs(values[k] - best.value) > SAFETY * best.error;
    if (error < best.error && !disagrees) best = { value: values[k], error };
  }
  return best;
}

/** The constant factor from each of the shortest clear differences to the next, if there is one. */
function growthOf(
  rungs: readonly Rung[],
  terms: number,
  difference: (rung: Rung) => number,
): number {
  const first = rungs.findIndex((rung) => Math.abs(difference(rung)) > CLEAR * EPSILON * terms);
  if (first < 0 || first + LAW_RUNGS > rungs.length) return NaN;
  const quotients = rungs
    .slice(first, first + LAW_RUNGS)
    .map((rung) => difference(rung) / rung.step);
  const factors = quotients.slice(1).map((quotient, k) => quotient / quotients[k]);
  const isLaw = factors.every((factor) => Math.abs(factor / factors[0] - 1) < LAW_TOLERANCE);
  return isLaw && factors[0] > 0 ? factors[0] : NaN;
}

/**
 * At a corner, the slopes on the two sides stay apart as the step shrinks. At a jump, or a vertical
 * tangent, they grow without end. Rounding follows no such law.
 */
export function breakOf(
  rungs: readonly Rung[],
  middle: number,
  terms: number,
): 'corner' | 'jump' | undefined {
  const slope = growthOf(rungs, terms, ({ ahead, behind }) => ahead - behind);
  const gap = growthOf(rungs, terms, ({ ahead, behind }) => ahead - middle + (behind - middle));
  const isSteep = slope < 1 - LAW_TOLERANCE;
  if (!(Math.abs(gap - 1) < LAW_TOLERANCE)) return isSteep || gap < 1 ? 'jump' : undefined;
  // A corner just beside the point looks like a jump too, but one that is smaller than the corner.
  const { ahead, behind } = rungs[0];
  return isSteep && (ahead - middle) * (behind - middle) < 0 ? 'jump' : 'corner';
}
