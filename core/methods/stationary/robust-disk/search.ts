import { type Matrix, identity, qr, solveLower } from '../../../linalg/index.ts';
import type { Context } from '../../declaration/index.ts';
import type { Scaled } from '../shared/search/frame.ts';
import type { Found } from '../shared/search/pass.ts';
import type { Design, RobustProblem } from './problem.ts';

/** What the local searches for output feedback start from. */
export interface Search {
  problem: RobustProblem;
  /** The best state feedback, whose cost no output feedback can beat. */
  start: Found;
  /** Whether a design passes its checks. */
  accepts: (design: Design) => boolean;
  context: Pick<Context, 'progress'>;
}

/** The plant's own A, in the frame's units. */
export function openLoop({ A }: RobustProblem, { T, whiten, rate }: Scaled): Matrix {
  return whiten.times(A.times(T)).times(1 / rate);
}

/** New outputs, `outputs`·y, whose C has orthonormal rows. */
export function evenOutputs(given: Matrix): { C: Matrix; outputs: Matrix } {
  const { Q, R } = qr(given.T, { thin: true });
  return { C: Q.T, outputs: solveLower(R.T, identity(R.rows)) };
}
