import { cholesky, diagonal, zeros } from '../../../../linalg/index.ts';
import { PRETENDED, stateCertifier } from './certificate.ts';
import type { Frame } from './frame.ts';
import type { Goals } from './goals.ts';
import { roughRegulator } from './regulator.ts';
import { unitsOf } from './units.ts';

/** In the coordinates of a regulator's bound the loop is a contraction, however stiff the plant. */
export function regulatorGuess(goals: Goals): Frame | undefined {
  const regulator = roughRegulator(goals, stateCertifier(goals, PRETENDED.frame));
  const T = regulator && cholesky(regulator.SigmaBound);
  return T ? { T, K: regulator.K } : undefined;
}

/** Only a choice of units, for where the Riccati equation has no solution. */
export function plainGuess(goals: Goals): Frame {
  return { T: diagonal(unitsOf(goals).state), K: zeros(goals.B.columns, goals.A.rows) };
}
