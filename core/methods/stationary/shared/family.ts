import {
  type Matrix,
  congruence,
  gram,
  singularValues,
  sum,
  identity,
  largest,
  nullSpace,
  orthogonalComplement,
  polar,
  pseudoInverse,
  requireCholesky,
  smallest,
  solveLower,
  symmetricEigenvalues,
  symmetricFunction,
  spectralNorm,
  truncatedSvd,
} from '../../../linalg/index.ts';
import { withInverse } from './rules.ts';

const ROUNDING = 1e-12;
/** The rounding in a product of two factors, against their sizes. */
const PRODUCT_ROUNDING = 1e-14;

/** The equation (A − BK) Q (A − BK)' = P for K. Q is positive definite, and R prices the inputs. */
export type Assignment = Record<'A' | 'B' | 'P' | 'Q' | 'R', Matrix>;

export interface FamilyMember {
  K: Matrix;
  /** The least eigenvalue of P, or of the residual that no input reaches, relative to Q. */
  shortfall: number;
  /** The largest eigenvalue of that residual. If it is not 0, the equation holds as ⪯. */
  surplus: number;
  /** No orthogonal U gives less than `least` for tr(R K Q K'). `size` is that of its terms, which may cancel. */
  effort: { least: number; size: number };
}

/**
 * The solution that U selects. With Q = I, and T an orthonormal basis of null(B'), there is one
 * exactly when P ⪰ 0 and T'(P − AA')T = 0; K means nothing if the shortfall is negative. Then
 *
 *     J = B⁺(I − P T (T'PT)⁺ T'),   K = J A − (J P J')^½ U E',
 *
 * where E spans part of null(T'A), turned so that U = I has the least tr(R K Q K').
 */
export function familyMember(assignment: Assignment, U: Matrix): FamilyMember {
  const factor = requireCholesky(assignment.Q);
  const I = identity(factor.rows);
  const whiten = solveLower(factor, I);
  const A = whiten.times(assignment.A).times(factor);
  const P = congruence(whiten, assignment.P);
  const { B, inverseB } = withInverse(whiten.times(assignment.B));

  const T = orthogonalComplement(B);
  const residual = symmetricEigenvalues(congruence(T.T, P.minus(A.times(A.T))));
  // Zero is judged against the whole of P and A, since their parts may be nothing but rounding.
  const [sizeP, sizeA] = [spectralNorm(P), spectralNorm(A)];
  const unreached = pseudoInverse(congruence(T.T, P), ROUNDING * sizeP);
  const J = inverseB.times(I.minus(P.times(congruence(T, unreached))));
  const middle = J.times(A);
  const spread = rootThrough(J, P, ROUNDING * sizeP);
  const V = T.columns > 0 ? nullSpace(T.T.times(A), ROUNDING * sizeA) : I;
  const priced = assignment.R.times(spread);
  const cheapest = V.T.times(middle.T).times(priced);
  const reach = spectralNorm(congruence(J.T, assignment.R));
  const zero = PRODUCT_ROUNDING * Math.max(sizeA ** 2, sizeP) * reach;
  // Either sign of B gives a solution of the same cost: the minus is only a convention.
  const E = V.times(polarFactor(cheapest, zero, V.T.times(B).times(-1)));
  const size = assignment.R.inner(gram(middle).plus(gram(spread)));
  return {
    K: middle.minus(spread.times(U).times(E.T)).times(whiten),
    shortfall: smallest([0, ...residual, ...symmetricEigenvalues(P)]),
    surplus: largest([0, ...residual]),
    effort: { least: size - 2 * sum(singularValues(cheapest)), size },
  };
}

/**
 * (J P J')^½, where eigenvalues of P below `zero` count as 0. It is taken from J P^½: the square
 * would lose the inputs that are weak, or in small units.
 */
function rootThrough(J: Matrix, P: Matrix, zero: number): Matrix {
  const factor = J.times(symmetricFunction(P, (value) => (value > zero ? Math.sqrt(value) : 0)));
  return factor.times(polar(factor.T).U);
}

/**
 * The orthonormal columns nearest to M. A singular M, as when P is singular, leaves some of them
 * free; rounding would then choose the gain, so those are taken nearest to `tieBreak`.
 */
function polarFactor(M: Matrix, zero: number, tieBreak: Matrix): Matrix {
  const { U, V } = truncatedSvd(M, zero);
  if (V.columns === M.columns) return U.times(V.T);
  const [freeU, freeV] = [U, V].map((known) => orthogonalComplement(known));
  const completion = polar(freeU.T.times(tieBreak).times(freeV)).U;
  return U.times(V.T).plus(freeU.times(completion).times(freeV.T));
}
