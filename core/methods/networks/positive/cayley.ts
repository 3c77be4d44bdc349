// The alternating direction implicit iteration (Wachspress, 1988) writes the solution of
// A X + X A' + Q = 0 as Σ Z_j Q Z_j', with Z_j = √(2 p_j) (p_j I - A)⁻¹ r_1(A) ... r_(j-1)(A) and
// r(A) = (A + p I)(A - p I)⁻¹. It is slow for poles near the imaginary axis.
import {
  type ComplexVector,
  type Matrix,
  hypot,
  inverse,
  largest,
  shifted,
} from '../../../linalg/index.ts';

/** The share of a mode's variance that one pass over the shifts may miss. */
const LEFT_OVER = 1e-4;

/** Real shifts p, each at the pole that is least damped so far; `null` if `most` are too few. */
export function chooseShifts({ re, im }: ComplexVector, most: number): number[] | null {
  const left = re.map(() => 1);
  const shifts: number[] = [];
  while (largest(left) > LEFT_OVER) {
    if (shifts.length >= most) return null;
    const worst = left.indexOf(largest(left));
    const p = hypot(re[worst], im[worst]);
    shifts.push(p);
    // A shift does not remove a defective pole at one go, so none counts for more than 1e-2.
    re.forEach(
      (real, i) =>
        (left[i] *= Math.max(1e-2, (hypot(real + p, im[i]) / hypot(real - p, im[i])) ** 2)),
    );
  }
  return shifts;
}

/** (p I - A)⁻¹ */
export function resolvent(A: Matrix, p: number): Matrix {
  return inverse(shifted(A.times(-1), p));
}
