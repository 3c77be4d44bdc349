// A search is limited by a count of its programs, not by a clock, so that its answer is repeatable.
import { triangle } from '../packing.ts';
import type { Goals } from './goals.ts';

/** One program with this many unknowns is all that a search may spend: some twenty seconds. */
const WHOLE_BUDGET = 1700;
/** The measured growth of a program's time with its unknowns. */
const GROWTH = 2.5;
/** A search needs at least a pass for the size of the bound, and one for its digits. */
const FEWEST_SOLVES = 2;

export const MOST_UNKNOWNS = Math.floor(WHOLE_BUDGET / FEWEST_SOLVES ** (1 / GROWTH));

/** The entries of X, Y and Z. */
export function stateUnknowns({ B }: Pick<Goals, 'B'>): number {
  return triangle(B.rows + B.columns);
}

export function solvesAllowed(unknowns: number): number {
  return Math.floor((WHOLE_BUDGET / unknowns) ** GROWTH);
}
