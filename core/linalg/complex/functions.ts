import { inverseOrder, range, shifted, tabulate } from '../construct.ts';
import { scaleSimilar, type Balanced } from '../eigen/balance.ts';
import type { Schur } from '../eigen/schur.ts';
import { symmetricEigen } from '../eigen/symmetric.ts';
import { NumericalError } from '../errors.ts';
import { expm as realExpm } from '../expm.ts';
import type { ComplexMatrix } from '../matrix.ts';
import { EPSILON, hypot, maxAbs, oneNorm } from '../norms.ts';
import { reciprocals } from '../scaling.ts';
import {
  abs,
  adjoint,
  divide,
  embed,
  entry,
  mapParts,
  plus,
  setEntry,
  squareRoot,
  times,
  unembed,
} from './arithmetic.ts';
import { balance } from './eigen.ts';
import { schur } from './schur.ts';
import { Sheet } from './sheet.ts';
import { solveUpper } from './solve.ts';

/** The degree of the Padé approximant to log(I + X), and the ‖X‖ up to which it is exact. */
const LOG_DEGREE = 7;
const LOG_REACH = 0.25;
const MOST_ROOTS = 200;

export function expm(A: ComplexMatrix): ComplexMatrix {
  return unembed(realExpm(embed(A)));
}

/** The principal square root. Throws a `NumericalError` if A has none, as [0 1; 0 0] has not. */
export function sqrtm(A: ComplexMatrix): ComplexMatrix {
  const balanced = balance(A);
  return applyToSchur(triangularRoot, schur(balanced.matrix), balanced);
}

/** The principal logarithm. Throws a `NumericalError` if A is singular. */
export function logm(A: ComplexMatrix): ComplexMatrix {
  const balanced = balance(A);
  return applyToSchur(triangularLogarithm, schur(balanced.matrix), balanced);
}

/** f of the matrix that was balanced, given f for triangular matrices. */
export function applyToSchur(
  f: (T: ComplexMatrix) => ComplexMatrix,
  { U, T }: Schur<ComplexMatrix>,
  { order, scales }: Balanced<unknown>,
): ComplexMatrix {
  const position = inverseOrder(order);
  return mapParts(times(times(U, f(T)), adjoint(U)), (part) =>
    scaleSimilar(part, reciprocals(scales)).select(position, position),
  );
}

/** Björck and Hammarling's recurrence (1983): (rᵢᵢ + rⱼⱼ) rᵢⱼ = tᵢⱼ − Σ rᵢₖ rₖⱼ. */
export function triangularRoot(T: ComplexMatrix): ComplexMatrix {
  const n = T.re.rows;
  const noise = 4 * n * EPSILON * maxAbs(abs(T));
  const sheet = new Sheet(n * n);
  sheet.write(0, T);
  for (let i = n - 1; i >= 0; i--) {
    const root = squareRoot(sheet.get(i * n + i));
    sheet.set(i * n + i, root.re, root.im);
    for (let j = i + 1; j < n; j++) {
      const at = i * n + j;
      const sum = { re: root.re + sheet.re[j * n + j], im: root.im + sheet.im[j * n + j] };
      const vanishes = sum.re === 0 && sum.im === 0;
      if (vanishes && sheet.modulus(at) > noise) {
        throw new NumericalError('The matrix is singular and has no principal square root.');
      }
      const { re, im } = vanishes ? sum : divide(sheet.get(at), sum);
      sheet.set(at, re, im);
      sheet.axpy(n - j - 1, -re, -im, j * n + j + 1, at + 1);
    }
  }
  return sheet.read(0, n, n);
}

/**
 * Inverse scaling and squaring: roots are taken until T = I + X is near I, where
 * log T = ∫₀¹ (I + tX)⁻¹X dt is given by Gauss's quadrature (Higham, 2001).
 */
export function triangularLogarithm(T: ComplexMatrix): ComplexMatrix {
  const diagonal = range(T.re.rows).map((i) => entry(T, i, i));
  if (diagonal.some(({ re, im }) => re === 0 && im === 0)) {
    throw new NumericalError('A singular matrix has no logarithm.');
  }
  const shift = ({ re, im }: ComplexMatrix, by: number): ComplexMatrix => ({
    re: shifted(re, by),
    im,
  });
  let root = T;
  let roots = 0;
  for (; !(oneNorm(abs(shift(root, -1))) <= LOG_REACH); roots++) {
    if (roots === MOST_ROOTS) throw new NumericalError('The matrix logarithm did not converge.');
    root = triangularRoot(root);
  }
  const X = shift(root, -1);
  let logarithm = times(X, 0);
  for (const { node, weight } of gaussLegendre(LOG_DEGREE)) {
    logarithm = plus(logarithm, solveUpper(shift(times(X, node), 1), X), weight * 2 ** roots);
  }
  // The subtraction of I has cost the diagonal its digits.
  diagonal.forEach(({ re, im }, i) => {
    setEntry(logarithm, i, i, { re: Math.log(hypot(re, im)), im: Math.atan2(im + 0, re) });
  });
  return logarithm;
}

/** The quadrature rule on [0, 1], from the eigenvectors of its Jacobi matrix. */
function gaussLegendre(count: number): { node: number; weight: number }[] {
  const jacobi = tabulate(count, count, (i, j) => {
    const k = Math.max(i, j);
    return Math.abs(i - j) === 1 ? k / Math.sqrt(4 * k * k - 1) : 0;
  });
  const { values, vectors } = symmetricEigen(jacobi);
  return range(count).map((k) => ({ node: (values[k] + 1) / 2, weight: vectors.get(0, k) ** 2 }));
}
