import { diagonal, identity, range } from '../../../linalg/index.ts';
import { CHECK_LIMITS, type Check, defineCheck } from '../../declaration/index.ts';
import { stable } from '../h2/index.ts';
import { assessLoop } from '../positive/assess.ts';
import type { Input } from './fields.ts';

const leaderCount = defineCheck(
  'leader count',
  CHECK_LIMITS.exact,
  'How far the number of leaders is from count.',
);
const aboveBound = defineCheck(
  'above the lower bound',
  CHECK_LIMITS.scalarRatio,
  'lowerBound / cost.',
);

export const CHECKS = [stable, leaderCount, aboveBound];

/** The cost and checks of the one-based leaders. */
export function checkLeaders(
  { L, kappa, count, norm }: Input,
  leaders: readonly number[],
  lowerBound: number,
): { cost: number; checks: Check[] } {
  const pulls = range(L.rows).map((node) => (leaders.includes(node + 1) ? kappa : 0));
  const I = identity(L.rows);
  const loop = assessLoop(L.plus(diagonal(pulls)).times(-1), I, I);
  const cost = norm === 'h2' ? loop.h2Squared() : loop.gainAtZero();
  return {
    cost,
    checks: [
      loop.stable,
      leaderCount.judge(Math.abs(pulls.filter(Boolean).length - count)),
      aboveBound.judge(lowerBound / cost),
    ],
  };
}
