import { diagonal, largest, ones, shifted } from './construct.ts';
import { balancingScales, scaleSimilar } from './eigen/balance.ts';
import { NumericalError } from './errors.ts';
import { LU } from './lu.ts';
import type { Matrix } from './matrix.ts';
import { isFinite, oneNorm, requireFinite, requireSquare } from './norms.ts';
import { reciprocals } from './scaling.ts';

/** The numerator of the Padé approximant of degree 13, from the constant term up. */
const PADE = padeCoefficients(13);

/** The size of matrix up to which that approximant is exact to rounding (Higham, 2005). */
const PADE_REACH = 4.25;

/**
 * The matrix exponential, by balancing, scaling and squaring. The scaling follows the growth of
 * the powers of A, not its norm (Al-Mohy and Higham, 2009). Throws a `NumericalError` on overflow.
 */
export function expm(A: Matrix): Matrix {
  requireSquare(A);
  requireFinite(A);
  const scales = balancingScales(A, 1);
  const balanced = scaleSimilar(A, scales);
  const squarings = countSquarings(balanced);
  const step = padeLessIdentity(balanced.times(2 ** -squarings));
  const E = scaleSimilar(squareRepeatedly(step, squarings), reciprocals(scales));
  if (!isFinite(E)) throw overflow();
  return E;
}

function overflow(): NumericalError {
  return new NumericalError('The matrix exponential is too large to be represented.');
}

function padeCoefficients(degree: number): number[] {
  const coefficients = [1];
  for (let k = 1; k <= degree; k++) {
    coefficients.push((coefficients[k - 1] * (degree - k + 1)) / (k * (2 * degree - k + 1)));
  }
  return coefficients;
}

/** The powers are those of |A|, since cancellation in a power of A would hide its rounding. */
function countSquarings(A: Matrix): number {
  const norm = oneNorm(A);
  if (norm <= PADE_REACH) return 0;
  if (norm === Infinity) throw overflow();
  const sizes = A.map((value) => Math.abs(value) / norm);
  let columnSums = ones(1, A.rows);
  let growth = 0;
  for (let power = 1; power <= 6; power++) {
    columnSums = columnSums.times(sizes);
    if (power >= 5) growth = Math.max(growth, largest(columnSums.data) ** (1 / power));
  }
  // The floor keeps the powers of the scaled matrix from overflowing.
  return Math.max(0, Math.ceil(Math.log2((norm * Math.max(growth, 1e-20)) / PADE_REACH)));
}

/** exp(A) − I = (V − U)⁻¹ 2U, where U and V are the odd and even terms of the numerator. */
function padeLessIdentity(A: Matrix): Matrix {
  const A2 = A.times(A);
  const A4 = A2.times(A2);
  const A6 = A4.times(A2);
  const three = (k: number): Matrix =>
    A2.times(PADE[k])
      .plus(A4, PADE[k + 2])
      .plus(A6, PADE[k + 4]);
  const everyOther = (k: number): Matrix =>
    shifted(A6.times(three(k + 8)).plus(three(k + 2)), PADE[k]);
  const U = A.times(everyOther(1));
  return new LU(everyOther(0).minus(U)).solve(U.times(2));
}

/**
 * (I + F) to the power 2^count. In a stiff matrix the slow modes differ from 1 by less than
 * rounding for most of the squarings, so each 1 on the diagonal is carried apart, as D, until
 * its entry has decayed: (D + F)² = D + DF + FD + F².
 */
function squareRepeatedly(step: Matrix, count: number): Matrix {
  const n = step.rows;
  const D = new Float64Array(n).fill(1);
  let F = step;
  for (let k = 0; k < count; k++) {
    for (let i = 0; i < n; i++) {
      if (D[i] === 0 || F.get(i, i) > -0.5) continue;
      F.set(i, i, F.get(i, i) + 1);
      D[i] = 0;
    }
    const square = F.times(F);
    for (let i = 0; i < n; i++) {
      for (let j = 0; j < n; j++) square.data[i * n + j] += (D[i] + D[j]) * F.data[i * n + j];
    }
    F = square;
  }
  return F.plus(diagonal(D));
}
