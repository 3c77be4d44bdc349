import { hinfnorm } from '../../../control/index.ts';
import type { Matrix } from '../../../linalg/index.ts';
import { CHECK_LIMITS, type Check, defineCheck } from '../../declaration/index.ts';
import { stable } from '../h2/index.ts';
import { assessLoop } from '../positive/assess.ts';
import { closedLoop } from '../positive/system.ts';
import type { Input } from './fields.ts';

const peakAtZero = defineCheck(
  'peak at zero frequency',
  CHECK_LIMITS.normRatio,
  'The peak gain, found by the general routine, over the gain at zero frequency.',
);

export const LOOP_CHECKS = [stable, peakAtZero];

export interface Figures {
  performance: number;
  h2Squared: number;
  hinf: number;
}

export function assess(input: Input, x: Matrix): { f: number; figures: Figures; checks: Check[] } {
  const { B, C, norm } = input;
  const A = closedLoop(input, x);
  const loop = assessLoop(A, B, C);
  const h2Squared = loop.h2Squared();
  const hinf = hinfnorm({ A, B, C }, { expectLowPass: true }).norm;
  const performance = { h2: h2Squared, hinf, power: hinf ** 2 }[norm];
  return {
    f: performance,
    figures: { performance, h2Squared, hinf },
    checks: [loop.stable, peakAtZero.judge(hinf / loop.gainAtZero())],
  };
}
