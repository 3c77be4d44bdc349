import { beside, blocks, identity, type Matrix, stack, zeros } from '../../linalg/index.ts';
import { c2d } from '../discretise.ts';

/** How an input goes on between samples: held, or along a line to the next. */
export type Hold = 'zoh' | 'foh';

/** The exact step x⁺ = Φ x + Γ u + Λ (u⁺ − u), as [Φ Γ Λ]. A held input has no Λ. */
export function heldStep(A: Matrix, B: Matrix, duration: number, hold: Hold): Matrix {
  const [n, m] = [A.rows, B.columns];
  if (hold === 'zoh') {
    const step = c2d(A, B, duration);
    return beside([step.A, step.B]);
  }
  // The input becomes a state, driven by its slope, which is held.
  const slope = stack([zeros(n, m), identity(m).times(1 / duration)]);
  const augmented = blocks([[A, B], [zeros(m, n + m)]]);
  return heldStep(augmented, slope, duration, 'zoh').block(0, 0, n, n + 2 * m);
}
