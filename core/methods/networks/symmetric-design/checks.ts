import { Lyapunov, hinfnorm } from '../../../control/index.ts';
import {
  type Matrix,
  diagonal,
  diagonalOf,
  identity,
  largest,
  sum,
  symmetricEigen,
} from '../../../linalg/index.ts';
import { CHECK_LIMITS, type Check, defineCheck } from '../../declaration/index.ts';
import { deviationBasis } from '../graph/index.ts';
import type { Problem } from './fields.ts';
import { combine } from './structure.ts';

const stable = defineCheck(
  'stable',
  CHECK_LIMITS.negative,
  'The largest real part of a pole of the real plant.',
);
const withinBound = defineCheck('within the bound', CHECK_LIMITS.normRatio, 'performance / bound.');

export const LOOP_CHECKS = [stable, withinBound];

export interface Figures {
  bound: number;
  performance: number;
}

/** A + F(x), or with `consensus` its action on the deviations from the average. */
export function closedLoop({ A, F, consensus }: Problem, x: ArrayLike<number>): Matrix {
  const closed = combine(A, F, x);
  if (!consensus) return closed;
  const V = deviationBasis(A.rows);
  return V.transposedTimes(closed).times(V);
}

/** The bound, and the norm of the real plant. Neither uses the Fourier blocks. */
export function assess(
  problem: Problem,
  x: Matrix,
): { f: number; figures: Figures; checks: Check[] } {
  const closed = closedLoop(problem, x.data);
  const { values: rates, vectors: U } = symmetricEigen(closed);
  // In this basis a stiff plant's slow rates are rounded once, and so alike in both figures.
  const skew = U.transposedTimes(closed.minus(closed.T).times(0.5)).times(U);
  const A = diagonal(rates).plus(skew);
  const I = identity(A.rows);
  const form = new Lyapunov(A);
  const times = rates.map((rate) => 1 / Math.max(-rate, 0));
  const isH2 = problem.norm === 'h2';
  const bound = isH2 ? sum(times) / 2 : largest(times);
  let performance = Infinity;
  if (form.isStable)
    performance = isH2
      ? sum(diagonalOf(form.solve(I)))
      : hinfnorm({ A, B: I, C: I }, { expectLowPass: true }).norm;
  return {
    f: bound,
    figures: { bound, performance },
    checks: [
      stable.judge(form.abscissa),
      withinBound.judge(bound < Infinity ? performance / bound : NaN),
    ],
  };
}
