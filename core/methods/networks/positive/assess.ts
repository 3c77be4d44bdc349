// The norms of a finished design, by the general routines, which know nothing of positivity.
import { Lyapunov } from '../../../control/index.ts';
import { type Matrix, gram, solve, spectralNorm } from '../../../linalg/index.ts';
import { type Check, below } from '../../declaration/index.ts';

export const STABLE_HELP = 'The largest real part of a pole of the closed loop.';

/** Each norm is Infinity if A is unstable. */
export interface Assessment {
  stable: Check;
  h2Squared: () => number;
  gainAtZero: () => number;
}

export function assessLoop(A: Matrix, B: Matrix, C: Matrix): Assessment {
  const form = new Lyapunov(A);
  return {
    stable: { ...below('stable', form.abscissa, 0), passed: form.isStable },
    h2Squared: () => (form.isStable ? C.times(form.solve(gram(B))).inner(C) : Infinity),
    gainAtZero: () => (form.isStable ? spectralNorm(C.times(solve(A, B))) : Infinity),
  };
}
