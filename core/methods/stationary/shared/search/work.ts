// A search is limited by a count of its programs, not by a clock, so that its answer is repeatable.
import { LIMITS } from '../../../../limits.ts';
import { triangle } from '../../../../linalg/index.ts';
import type { Goals } from './goals.ts';

/** The measured growth of a program's time with its unknowns. */
const GROWTH = 2.5;
/** At the limit, a search has one pass for the size of the bound, and one for its digits. */
const FEWEST_SOLVES = 2;
/** Above this many unknowns, iterations are dear enough to stop each program sooner. */
const LARGE = 150;
const TOLERANCES = { small: 1e-9, large: 1e-7 };

export function toleranceFor(unknowns: number): number {
  return TOLERANCES[unknowns > LARGE ? 'large' : 'small'];
}

/** The entries of X, Y and Z. */
export function stateUnknowns({ B }: Pick<Goals, 'B'>): number {
  return triangle(B.rows + B.columns);
}

/** Counts down the programs of a given size that a search may still solve. */
export class Budget {
  spent = 0;
  private readonly total: number;

  constructor(unknowns: number, most = Infinity) {
    this.total = Math.min(
      most,
      Math.floor(FEWEST_SOLVES * (LIMITS.diskSearchUnknowns / unknowns) ** GROWTH),
    );
  }

  get left(): number {
    return this.total - this.spent;
  }
}
