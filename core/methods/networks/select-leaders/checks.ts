import { diagonal, identity, range } from '../../../linalg/index.ts';
import { type Check, atMost } from '../../declaration/index.ts';
import { assessLoop } from '../positive/assess.ts';
import type { Input } from './fields.ts';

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
      atMost('leader count', Math.abs(pulls.filter(Boolean).length - count), 0),
      atMost('above the lower bound', lowerBound / cost, 1 + 1e-6),
    ],
  };
}
