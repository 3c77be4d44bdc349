// The norms of a finished design, by the general routines, which know nothing of positivity.
import { Lyapunov } from '../../../control/index.ts';
import { type Matrix, gram, solve, spectralNorm } from '../../../linalg/index.ts';
import type { Check } from '../../declaration/index.ts';
import { stable } from '../h2/index.ts';

/** Each norm is Infinity if A is unstable. */
export interface Assessment {
  stable: Check;
  h2Squared: () => number;
  gainAtZero: () => number;
}

export function assessLoop(A: Matrix, B: Matrix, C: Matrix): Assessment {
  const form = new Lyapunov(A);
  return {
    // A loop that is stable only to rounding does not pass.
    stable: stable.judge(form.isStable ? form.abscissa : Math.max(form.abscissa, 0)),
    h2Squared: () => (form.isStable ? C.times(form.solve(gram(B))).inner(C) : Infinity),
    gainAtZero: () => (form.isStable ? spectralNorm(C.times(solve(A, B))) : Infinity),
  };
}
