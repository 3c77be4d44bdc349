import {
  beside,
  complex,
  diagonal,
  fromRows,
  identity,
  orthogonalComplement,
  shifted,
  zeros,
  type Complex,
  type ComplexMatrix,
  type Matrix,
} from '../../linalg/index.ts';

/**
 * The pairs with (A − λI) x = B u, as columns. Feedback with Kx = u makes x an eigenvector of
 * A − BK. Both parts are real if λ is.
 */
export function admissiblePairs(
  A: Matrix,
  B: Matrix,
  { re, im }: Complex,
): { x: ComplexMatrix; u: ComplexMatrix } {
  const [n, m] = [A.rows, B.columns];
  const real = beside([shifted(A, -re), B.times(-1)]);
  const imaginary = beside([identity(n).times(-im), zeros(n, m)]);
  const pairs =
    im === 0
      ? complex.fromReal(orthogonalComplement(real.T))
      : complex.orthogonalComplement(complex.adjoint({ re: real, im: imaginary }));
  return {
    x: complex.mapParts(pairs, (part) => part.block(0, 0, n, m)),
    u: complex.mapParts(pairs, (part) => part.block(n, 0, m, m)),
  };
}

/** The real columns that stand for a vector: itself for a real pole, and both parts for a pair. */
export function realColumns(vector: ComplexMatrix, pole: Complex): Matrix {
  return pole.im === 0 ? vector.re : beside([vector.re, vector.im]);
}

/** How the closed loop acts on those columns. */
export function realBlock({ re, im }: Complex): Matrix {
  if (im === 0) return diagonal([re]);
  return fromRows([
    [re, im],
    [-im, re],
  ]);
}
