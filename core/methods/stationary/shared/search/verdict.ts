// What a search may say of the cost of its design.
import { diagonalOf } from '../../../../linalg/index.ts';
import type { Verdict } from '../../../declaration/index.ts';
import { dualityGap } from '../../../optimisation/index.ts';
import { OPTIMALITY } from '../checks.ts';
import type { CostBound } from './duality.ts';
import type { Certified, Goals } from './goals.ts';

const NOT_SHOWN =
  'The search could not show that this cost is the least, so a cheaper certificate may exist.';
const NOT_LEAST =
  'This design comes from Riccati equations. It passes every check, but it is not the one of least effort, and SigmaBound may exceed a limit that the true variance meets.';

export type Costed = Verdict & Pick<Certified, 'SigmaBound'> & { cost: number };

export function isLeast(cost: number, bound: CostBound): boolean {
  return OPTIMALITY.judge(dualityGap(cost, bound)).passed;
}

/** A design from Riccati equations, with the reason why the search gave none. */
export function asFallback<Result extends Costed>(result: Result, reason: string): Result {
  return { ...result, message: `${reason} ${NOT_LEAST}` };
}

/**
 * The design of a search, with the check that its cost is the least. Where that is not shown it has
 * a caveat instead, and gives way to a design from Riccati equations that is certified for less.
 */
export function leastOf<Result extends Costed>(
  { limits }: Goals,
  searched: Result | undefined,
  bound: CostBound,
  byRiccati: () => Result | undefined,
): Result | undefined {
  if (searched && isLeast(searched.cost, bound)) {
    const check = OPTIMALITY.judge(dualityGap(searched.cost, bound));
    return { ...searched, checks: [...searched.checks, check] };
  }
  const other = byRiccati();
  const isBetter = ({ cost, SigmaBound }: Result): boolean =>
    !searched ||
    (cost < searched.cost &&
      diagonalOf(SigmaBound).every((variance, i) => variance <= limits.data[i]));
  if (other && isBetter(other)) return asFallback(other, 'Rounding defeated the full search.');
  return searched && { ...searched, message: NOT_SHOWN };
}
