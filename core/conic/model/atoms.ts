// Concave functions as cones. Each gives a variable that is at most the function, and equals it
// wherever the cost presses it upwards.
import type { Affine } from './affine.ts';
import { diagonalMatrix, symmetricBlocks } from './compose.ts';
import type { Program } from './program.ts';

/** t ≤ (x₁ x₂ … xₙ)^(1/n), with x ≥ 0: a binary tree of cones, padded with t itself. */
export function geometricMean(program: Program, x: Affine): Affine {
  const entries = x.flat();
  if (entries.size === 1) program.requireAtLeast(entries, 0);
  const t = program.scalar();
  const leaves = 2 ** Math.ceil(Math.log2(entries.size));
  let level = Array.from({ length: leaves }, (_, i) => (i < entries.size ? entries.at(i) : t));
  while (level.length > 1) {
    const below = level;
    level = Array.from({ length: below.length / 2 }, (_, i) => {
      const [left, right] = below.slice(2 * i);
      if (left === t) return t;
      const mean = program.scalar();
      program.requireSquareAtMost(mean, left, right);
      return mean;
    });
  }
  program.requireAtMost(t, level[0]);
  return t;
}

/**
 * t ≤ det(X)^(1/n), with X ⪰ 0; maximising it maximises log det X. It is the geometric mean of the
 * diagonal of a lower triangular Z with [X, Z; Z', diag Z] ⪰ 0 (Ben-Tal and Nemirovski, 2001).
 */
export function rootDeterminant(program: Program, X: Affine): Affine {
  const free = program.symmetric(X.rows);
  const Z = free.rearranged(X.rows, X.rows, (i, j) => (j <= i ? i * X.rows + j : -1));
  program.requireSemidefinite(symmetricBlocks([[X, Z], [diagonalMatrix(Z.diagonal())]]));
  return geometricMean(program, Z.diagonal());
}
