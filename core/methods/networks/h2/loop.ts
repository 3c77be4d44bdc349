// The closed loop F = A - BK. Formulas are written once, for both kinds of time, with
//   ℒ(X) = F X + X F'   and   Φ = I,   R̃ = R          in continuous time,
//   ℒ(X) = F X F' - X   and   Φ = F,   R̃ = R + B'PB   in discrete time,
// where P is the cost to go. A change D of the gain changes ℒ(X) by -(B D X Φ' + its transpose).
import { Lyapunov } from '../../../control/index.ts';
import {
  type Matrix,
  congruence,
  hypot,
  isFinite,
  largest,
  shifted,
} from '../../../linalg/index.ts';
import type { Plant } from '../../plant/index.ts';

/** A, or A - I in discrete time: what moves the state. */
export function driftOf({ A, discrete }: Plant): Matrix {
  return discrete ? shifted(A, -1) : A;
}

function factorise(drift: Matrix, discrete: boolean): Lyapunov {
  return new Lyapunov(drift, { discrete, increment: true });
}

export function closedLoop(plant: Plant, K: Matrix): Lyapunov {
  return factorise(driftOf(plant).minus(plant.B.times(K)), plant.discrete);
}

/** For a trial gain, which may have overflowed. */
export function closedLoopIfFinite(plant: Plant, K: Matrix): Lyapunov | null {
  const drift = driftOf(plant).minus(plant.B.times(K));
  return isFinite(drift) ? factorise(drift, plant.discrete) : null;
}

/** How fast the fastest mode moves: the largest |pole|, or |pole - 1| in discrete time. */
export function rateOf(loop: Lyapunov): number {
  if (!loop.discrete) return loop.radius;
  const { re, im } = loop.poles;
  return largest(re.map((real, i) => hypot(real - 1, im[i])));
}

/** M Φ, in the loop's Schur coordinates. */
export function timesTransition({ discrete, basis }: Lyapunov, M: Matrix): Matrix {
  return discrete ? M.times(basis.T) : M;
}

/** M Φ', in the loop's Schur coordinates. */
export function timesTransitionTransposed({ discrete, basis }: Lyapunov, M: Matrix): Matrix {
  return discrete ? M.timesTransposed(basis.T) : M;
}

/** R̃, the whole price of an input: in discrete time it also pays for where it puts the next state. */
export function inputPriceOf(
  { B, R, discrete }: { B: Matrix; R: Matrix; discrete: boolean },
  costToGo: () => Matrix,
): Matrix {
  return discrete ? R.plus(congruence(B.T, costToGo())) : R;
}
