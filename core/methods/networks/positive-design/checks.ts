import { hinfnorm } from '../../../control/index.ts';
import type { Matrix } from '../../../linalg/index.ts';
import { type Check, atMost } from '../../declaration/index.ts';
import { assessLoop } from '../positive/assess.ts';
import { closedLoop } from '../positive/system.ts';
import type { Input } from './fields.ts';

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
    checks: [loop.stable, atMost('peak at zero frequency', hinf / loop.gainAtZero(), 1 + 1e-7)],
  };
}
