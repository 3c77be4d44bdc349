import {
  type Matrix,
  cholesky,
  diagonalOf,
  identity,
  qr,
  rowLengths,
  scaleColumns,
  scaleRows,
  semidefiniteFactor,
  solveLower,
  solveUpper,
  zeros,
} from '../../../linalg/index.ts';

/** A deviation as T ξ with ξ ~ N(0, I): T spans just the directions in which it is uncertain. */
export interface Basis {
  T: Matrix;
  /** A left inverse of T. */
  inverseT: Matrix;
}

/** If each state keeps this share of its variance given the others before it, no rank need be judged. */
const CLEARLY_REGULAR = 1e-4;

export function basisOf(Sigma: Matrix): Basis {
  const L = cholesky(Sigma);
  if (L && diagonalOf(L).every((pivot, i) => pivot * pivot > CLEARLY_REGULAR * Sigma.get(i, i))) {
    return { T: L, inverseT: solveLower(L, identity(L.rows)) };
  }
  const T = semidefiniteFactor(Sigma);
  return { T, inverseT: leftInverse(T) };
}

/** Of a matrix with independent columns. Its rows are made equally long first, whatever their units. */
export function leftInverse(T: Matrix): Matrix {
  if (T.columns === 0) return zeros(0, T.rows);
  const weights = rowLengths(T).map((length) => 1 / (length || Infinity));
  const { Q, R } = qr(scaleRows(T, weights), { thin: true });
  return scaleColumns(solveUpper(R, Q.T), weights);
}
