import { NumericalError } from '../../../linalg/index.ts';
import { Refusal, isSound, stalled } from '../../declaration/index.ts';
import type { Design } from '../shared/controller.ts';
import { type Judged, claimOf, judge } from '../shared/evaluate.ts';
import { type Claim, isShownLeast, withLeastCost } from '../shared/least-cost.ts';
import type { Setting } from '../shared/setting.ts';

/** Is given the best design so far. It may find a lower bound even if it finds no controller. */
export type Search = (best?: Judged) => Design | Pick<Design, 'lowerBound'> | undefined;

/** Runs the searches in turn until a design is sound, and shown to be the best unless it is dragged. */
export function bestOf(setting: Setting, searches: Search[], isDragged: boolean): Judged {
  let best: Judged | undefined;
  let lowerBound = 0;
  let failure: Error | undefined;
  const claim = (design: Judged): Claim => claimOf(setting.problem, design, lowerBound);
  const merit = (design: Judged): number => (isSound(design) ? claim(design).achieved : Infinity);

  for (const search of searches) {
    try {
      const found = search(best);
      lowerBound = Math.max(lowerBound, found?.lowerBound || 0);
      const design = found && 'controller' in found ? judge(setting.given, found) : undefined;
      if (design && (!best || merit(design) <= merit(best))) best = design;
    } catch (error) {
      if (!(error instanceof Refusal || error instanceof NumericalError)) throw error;
      // A design that passes its checks outweighs a conflict that lies within their limits.
      const isProof = error instanceof Refusal && error.status === 'infeasible';
      if (isProof && !(best && isSound(best))) throw error;
      failure ??= error;
    }
    if (best && isSound(best) && (isDragged || isShownLeast(claim(best)))) break;
  }
  if (best) return withLeastCost(best, claim(best));
  throw failure ?? stalled('No feasible design was found, and none was ruled out.');
}
