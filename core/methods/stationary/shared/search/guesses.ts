import { NoSolutionError, dare, dlyap } from '../../../../control/index.ts';
import {
  NumericalError,
  congruence,
  diagonal,
  diagonalOf,
  largest,
  range,
  requireCholesky,
  scaleRows,
  shifted,
  spectralRadius,
  vectorNorm,
  zeros,
} from '../../../../linalg/index.ts';
import { rateOf } from '../disk.ts';
import type { Frame } from './frame.ts';
import type { Goals } from './goals.ts';

/** The share of the noise that is pretended on every state, to make the guessed bound definite. */
const FLOOR = 1e-3;

/** The better guess first. The other needs no solvable Riccati equation. */
export function firstGuesses(goals: Goals): Frame[] {
  const { A, B } = goals;
  const variances = roughVariances(goals);
  const plain = { T: diagonal(variances.map(Math.sqrt)), K: zeros(B.columns, A.rows) };
  try {
    return [regulatorGuess(goals, variances), plain];
  } catch (error) {
    if (error instanceof NoSolutionError || error instanceof NumericalError) return [plain];
    throw error;
  }
}

/** The diagonal of Σ A^k noise A'^k over k < n, with A shrunk to size 1, and within the limits. */
export function roughVariances({ A, noise, disk, limits }: Goals): number[] {
  const rate = rateOf(disk);
  const shrunk = A.times(1 / Math.max(rate, spectralRadius(A)));
  let reached = noise.times(1 / rate);
  let total = reached;
  for (let k = 1; k < A.rows; k++) {
    reached = congruence(shrunk, reached);
    total = total.plus(reached);
  }
  const variances = [...diagonalOf(total)];
  const stand = largest(variances) || 1;
  return variances.map((variance, i) => Math.min(variance > 0 ? variance : stand, limits.data[i]));
}

/**
 * The regulator of ((A − cI)/r, B/r) has its poles in the disk, and its Lyapunov matrix is a valid
 * bound. In that bound's coordinates the loop is a contraction, however stiff the plant.
 */
function regulatorGuess({ A, B, noise, disk }: Goals, variances: number[]): Frame {
  const { center, radius } = disk;
  const a = shifted(A, -center).times(1 / radius);
  const b = B.times(1 / radius);
  const push = scaleRows(
    b,
    variances.map((variance) => variance ** -0.5),
  );
  const R = diagonal(range(B.columns).map((j) => vectorNorm(push.getColumn(j)) ** 2 || 1));
  const { K } = dare({ A: a, B: b, Q: diagonal(variances.map((variance) => 1 / variance)), R });
  const forcing = noise.times(1 / rateOf(disk)).plus(diagonal(variances), FLOOR);
  return { T: requireCholesky(dlyap(a.minus(b.times(K)), forcing)), K };
}
