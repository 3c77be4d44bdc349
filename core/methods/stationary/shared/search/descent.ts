import { largest } from '../../../../linalg/index.ts';
import { dualityGap } from '../../../optimisation/index.ts';
import type { CostBound } from './duality.ts';
import type { Budget } from './work.ts';

const MOST_PASSES = 8;
/** The duality gap that ends a descent, and the share of a cost that rounding may take. */
const CONVERGED = 1e-5;
/** A bound that misses its inequalities by more is no certificate. */
const MOST_VIOLATION = 1e-4;
/** A bound that misses its inequalities a little may understate the cost by this many times as much. */
const SENSITIVITY = 1e3;
/** A cautious pass ends the descent, unless it has lowered the cost to this share. */
const FALLEN = 0.99;

/** Gives up some cost for a design that survives rounding. */
export interface Caution {
  /** The share by which the goals are tightened. */
  margin: number;
  /** The price of tr X, which keeps X from growing. */
  pull: number;
  /** The share of each variance that is added to the frame, which keeps X from being singular. */
  room: number;
  /** For a dynamic controller, the least bound on the estimate's error, as a share of its guess. */
  leastError: number;
}

export const NO_CAUTION: Caution = { margin: 0, pull: 0, room: 1e-11, leastError: 1e-4 };
const CAUTIONS: readonly Caution[] = [
  { margin: 1e-6, pull: 1e-7, room: 1e-9, leastError: 1e-4 },
  { margin: 1e-4, pull: 1e-5, room: 1e-7, leastError: 1e-2 },
  { margin: 1e-2, pull: 1e-3, room: 1e-5, leastError: 0.5 },
];

/** The solver's best iterate, whether it converged or not. */
export interface Candidate {
  /** Taken in the frame, where nothing in it cancels. */
  cost: number;
  /** The same in the user's states, where a bound that is huge in some directions loses the others. */
  writtenCost: number;
  /** By how much X misses the inequalities, against its own size and decay. */
  violation: number;
}

/** What one program gives. */
export interface Pass<Frame, Found> extends CostBound {
  found?: Found;
  /** The frame in which this pass's answer is the unit. */
  next?: Frame;
}

export interface Descent<Found> extends CostBound {
  /** The cheapest design that was accepted. */
  accepted?: Found;
  /** The last certificate, even if it was not accepted. */
  last?: Found;
  /** Whether there is a proof that no certificate exists. */
  isRuledOut?: boolean;
}

export interface Passes<Frame, Found> {
  first: Pass<Frame, Found>;
  again: (frame: Frame, caution: Caution) => Pass<Frame, Found>;
  /** Whether a design passes its checks. */
  accepts: (found: Found) => boolean;
  budget: Pick<Budget, 'left'>;
}

export const isCertificate = ({ violation }: Candidate): boolean => violation <= MOST_VIOLATION;

const fairCost = (found?: Candidate): number =>
  found ? found.cost * (1 + SENSITIVITY * found.violation) : Infinity;

export function isTrustworthy(found: Candidate, negligible: number): boolean {
  const lost = Math.abs(found.writtenCost - found.cost);
  return isCertificate(found) && lost <= CONVERGED * Math.max(found.cost, negligible);
}

/**
 * Each pass works in the frame of the one before, until a design is accepted whose cost meets the
 * dual bound. An optimum that rounding spoils is sought again with more caution.
 */
export function descend<Frame, Found extends Candidate>(
  passes: Passes<Frame, Found>,
): Descent<Found> {
  const { first, again, accepts, budget } = passes;
  const { negligible } = first;
  const descent: Descent<Found> = { least: 0, negligible };
  const bounds = [0];
  const cautions = [...CAUTIONS];
  const costs: number[] = [];
  let [pass, caution] = [first, NO_CAUTION];
  let frame: Frame | undefined;

  for (let count = 1; count <= MOST_PASSES; count++) {
    const { found, next, least } = pass;
    if (found && isCertificate(found)) descent.last = found;
    // A pass that went astray does not replace the frame of a certificate.
    if (!descent.last || descent.last === found) frame = next;
    const isUsable = found !== undefined && isTrustworthy(found, negligible) && accepts(found);
    if (isUsable && fairCost(found) < fairCost(descent.accepted)) descent.accepted = found;

    // A bound from a frame that was too thin holds only there, and a cheaper design refutes it.
    const cheapest = descent.accepted?.cost ?? Infinity;
    bounds.push(least);
    descent.least = largest(bounds.filter((bound) => bound <= (1 + CONVERGED) * cheapest));
    if (dualityGap(cheapest, descent) <= CONVERGED) break;

    costs.push(found?.cost ?? NaN);
    if (isUsable && hasSettled(costs, caution, negligible)) break;
    const wanted = !isUsable && count > 1 ? cautions.shift() : caution;
    if (!frame || !wanted || budget.left <= 0 || count === MOST_PASSES) break;
    [pass, caution] = [again(frame, wanted), wanted];
  }
  return descent;
}

/** Whether another pass would gain nothing. One more after the cost stands still may mend the bound. */
function hasSettled(costs: readonly number[], caution: Caution, negligible: number): boolean {
  const [cost, previous, earlier] = costs.toReversed();
  if (caution !== NO_CAUTION) return !(cost < FALLEN * previous);
  return Math.abs(cost - earlier) <= CONVERGED * Math.max(cost, negligible);
}
