// A feedback loop opened at the plant's input, one input at a time, with the others closed.
import { identity, type Matrix, range, zeros } from '../../linalg/index.ts';
import { findUnreachablePole } from '../controllability.ts';
import { poles } from './analysis.ts';
import { feedback, pick } from './connect.ts';
import { type DiskMargin, diskMargin } from './disk-margin.ts';
import { allMargins, type Crossing, leastMargins } from './margins.ts';
import { inForm, type Model, realisation, sizeOf, stateModel, staticModel } from './model.ts';
import type { Complex } from './roots.ts';
import { isDecaying } from './spectrum.ts';
import { chained, gain, type StateSpace } from './state-space.ts';

/** Each test of whether a pole is hidden takes a singular value decomposition. */
const MOST_POLES_TRIED = 12;

/** A plant with the measurement y = C x, or else y = x, and the controller that reads it. */
export interface FeedbackLoop {
  plant: { A: Matrix; B: Matrix; C?: Matrix };
  /** u = −K y, or else u = C ξ + D y with ξ' (or the next ξ) = A ξ + B y. */
  controller: { K: Matrix } | StateSpace;
  /** 0 in continuous time. */
  dt: number;
}

/** L, from the plant's input round to minus the controller's output. The controller's states come first. */
export function loopAtInput({ plant, controller, dt }: FeedbackLoop): Model {
  const { A, B, C = identity(A.rows) } = plant;
  const negated =
    'K' in controller
      ? gain(controller.K)
      : { ...controller, C: controller.C.times(-1), D: controller.D.times(-1) };
  return stateModel(chained(negated, { A, B, C, D: zeros(C.rows, B.columns) }), dt);
}

/** One loop of a square L, with the others closed. It keeps every state, so no instability is lost. */
export function singleLoop(L: Model, input: number): Model {
  const others = range(sizeOf(L)[1]).filter((j) => j !== input);
  if (others.length === 0) return L;
  const unity = staticModel(identity(others.length));
  return pick(feedback(inForm(L, 'ss'), unity, -1, others, others), [input], [input]);
}

export interface Instability {
  pole: Complex;
  /** Why the loop's frequency response does not show the pole, if it does not. */
  hidden?: 'unmoved' | 'unseen' | 'cancelled';
}

/** A pole of the closed single loop that does not decay: a hidden one if there is any, else the worst. */
export function instabilityOf(L: Model): Instability | undefined {
  const closed = feedback(L, staticModel(identity(1)));
  const growth = ({ re, im }: Complex): number => (L.dt === 0 ? re : Math.hypot(re, im));
  const unstable = poles(closed)
    .filter((pole) => !isDecaying(pole, L.dt))
    .sort((a, b) => growth(b) - growth(a))
    .slice(0, MOST_POLES_TRIED);
  if (unstable.length === 0) return undefined;
  const { A, B, C } = realisation(closed);
  const unmoved = findUnreachablePole(A, B, unstable);
  const pole = unmoved ?? findUnreachablePole(A.T, C.T, unstable);
  if (!pole) return { pole: unstable[0] };
  if (L.form !== 'ss') return { pole, hidden: 'cancelled' };
  return { pole, hidden: unmoved ? 'unmoved' : 'unseen' };
}

export interface LoopMargins {
  /** The factor on the gain that is nearest to instability: below 1 if that is a loss of gain. */
  gain: Crossing;
  /** The lag in degrees that is nearest to instability: negative if that is a lead. */
  phase: Crossing;
  disk: DiskMargin;
  /** Present if the closed loop is not stable. It then has no margin: a factor of 1, 0° and no disk. */
  instability?: Instability;
}

/** The least margins of a single loop, where one that is not stable has none. */
export function safeMargins(L: Model): Omit<LoopMargins, 'disk'> {
  const instability = instabilityOf(L);
  if (!instability) return leastMargins(allMargins(L));
  return { gain: { margin: 1, frequency: NaN }, phase: { margin: 0, frequency: NaN }, instability };
}

/** The margins at each of the plant's inputs, while the loops through the others stay closed. */
export function loopMargins(loop: FeedbackLoop, skew = 0): LoopMargins[] {
  const L = loopAtInput(loop);
  return range(loop.plant.B.columns).map((input) => {
    const single = singleLoop(L, input);
    return { ...safeMargins(single), disk: diskMargin(single, skew) };
  });
}
