import {
  type Matrix,
  cholesky,
  congruence,
  eigenvalues,
  solvePositiveDefinite,
  triangle,
} from '../../../linalg/index.ts';
import { stalled } from '../../declaration/index.ts';
import { liesInDisk } from '../shared/checks.ts';
import { type Frame, scaleGoals } from '../shared/search/frame.ts';
import type { Certified } from '../shared/search/goals.ts';
import { descendFrom } from '../shared/search/state-feedback.ts';
import { Budget, stateUnknowns } from '../shared/search/work.ts';
import { Penalty } from './penalty.ts';
import { searchPoles } from './pole-search.ts';
import type { Design } from './problem.ts';
import type { Search } from './search.ts';

const MOST_SOLVES = 450;
/** With fewer programs than this to spend, the search that needs none comes first. */
const FEW_SOLVES = 60;
const SOLVES_PER_PENALTY = 30;
const SOLVES_WHILE_DRAGGING = 5;
const LAST_PENALTY = 1e6;
/** A second start already has its poles in the disk, and a weak penalty would let them out. */
const SECOND_PENALTY = 100;
/** A gain this near the cost of state feedback, or the penalised optimum, ends the search. */
const NEAR_BEST = 1.001;
const NEAR_PENALISED = 1.005;
/** This share of the frame's unit of cost counts as zero. */
const NEGLIGIBLE = 1e-7;

/** The gain and the penalty at which a search ended. */
export interface StaticMemo {
  K: Matrix;
  rho: number;
}

interface Candidate extends StaticMemo {
  design: Design;
  cost: number;
}

/** A local search for u = −K y. Y = K C X is not convex, so a failure proves nothing. */
export function searchStatic(
  search: Search,
  previous?: StaticMemo,
): { design: Design; memo: StaticMemo } {
  const { problem, start } = search;
  const { B, C } = problem;
  const gains = new GainSearch(search);
  const X = start.design.SigmaBound;
  const nearest = solvePositiveDefinite(congruence(C, X), C.times(X).times(start.design.K.T)).T;
  gains.certify(nearest, start.frame.T, 1);

  if (!gains.isNearBest && previous?.K.rows === B.columns && previous.K.columns === C.rows) {
    gains.tighten(start.frame, previous, SOLVES_WHILE_DRAGGING);
    if (gains.best) return gains.outcome();
  }
  if (gains.isNearBest) return gains.outcome();

  const fromStateFeedback = (): boolean =>
    gains.tighten(start.frame, { K: nearest, rho: 1 }, SOLVES_PER_PENALTY, gains.budget.left / 3);
  const fromPoleSearch = (): boolean => {
    const placed = searchPoles(search);
    if (!placed) return false;
    const { K, T } = placed;
    gains.certify(K, T, SECOND_PENALTY);
    gains.tighten({ T, K: K.times(C) }, { K, rho: SECOND_PENALTY }, SOLVES_PER_PENALTY);
    return gains.best !== undefined;
  };
  const starts = [fromStateFeedback, fromPoleSearch];
  (gains.budget.left < FEW_SOLVES ? starts.toReversed() : starts).some((run) => run());
  return gains.outcome();
}

/** Keeps the cheapest gain that has been certified. */
class GainSearch {
  best?: Candidate;
  readonly budget: Budget;
  private readonly negligible: number;

  constructor(private readonly search: Search) {
    const { problem, start } = search;
    this.negligible = NEGLIGIBLE * scaleGoals(problem, start.frame).costUnit;
    const unknowns = stateUnknowns(problem) + triangle(problem.B.columns);
    this.budget = new Budget(unknowns, MOST_SOLVES);
  }

  get isNearBest(): boolean {
    return (this.best?.cost ?? Infinity) <= NEAR_BEST * this.search.start.cost + this.negligible;
  }

  /** The least certified cost of the gain, whose bound is guessed to be T T'; Infinity if none. */
  certify(K: Matrix, T: Matrix, rho: number): number {
    const { problem, accepts, context } = this.search;
    const gain = K.times(problem.C);
    const poles = eigenvalues(problem.A.minus(problem.B.times(gain)));
    if (!liesInDisk(poles, problem.disk)) return Infinity;

    const designs = new Map<Certified, Design>();
    const task = {
      goals: problem,
      keepsGain: true,
      budget: this.budget,
      accepts(certified: Certified): boolean {
        const design = designs.get(certified) ?? { law: { K }, bound: certified.SigmaBound };
        designs.set(certified, design);
        return accepts(design);
      },
      stage: 'Certifying a gain',
      context,
    };

    const { accepted } = descendFrom(task, { T, K: gain });
    const design = accepted && designs.get(accepted.design);
    if (!design) return Infinity;
    const { cost } = accepted;
    if (cost < (this.best?.cost ?? Infinity)) this.best = { design, cost, K, rho };
    return cost;
  }

  /**
   * Raises the penalty tenfold until its minimiser is certified at about the penalised cost, and
   * says whether that happened. It leaves `reserve` programs in the budget.
   */
  tighten(frame: Frame, from: StaticMemo, solvesEach: number, reserve = 0): boolean {
    const { budget } = this;
    const scaled = scaleGoals(this.search.problem, frame);
    const penalty = new Penalty(scaled, this.search.problem.C, () => {
      const iteration = ++budget.spent;
      this.search.context.progress({ stage: 'Searching for an output gain', iteration });
    });
    let { K } = from;
    for (let { rho } = from; rho <= LAST_PENALTY && budget.left > reserve; rho *= 10) {
      const share = Math.ceil((budget.left - reserve) / 4);
      const found = penalty.minimise(K, rho, Math.min(solvesEach, share));
      const root = found && cholesky(found.X);
      if (!found || !root) continue;
      K = found.K;
      const cost = this.certify(K, scaled.T.times(root), rho);
      if (cost <= NEAR_PENALISED * found.cost * scaled.costUnit) return true;
    }
    return false;
  }

  outcome(): { design: Design; memo: StaticMemo } {
    if (this.best)
      return { design: this.best.design, memo: { K: this.best.K, rho: this.best.rho } };
    const found = `No static output gain was found, though state feedback can meet these goals.`;
    const advice = 'Try feedback="dynamic", measure more, or loosen the goals.';
    throw stalled(`${found} The search is local, so this proves nothing. ${advice}`);
  }
}
