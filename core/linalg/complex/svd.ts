import { diagonaliseBidiagonal } from '../bidiagonal.ts';
import { identity as realIdentity, inverseOrder, zeros } from '../construct.ts';
import type { ComplexMatrix } from '../matrix.ts';
import { scaleRows } from '../scaling.ts';
import { countSignificant, type Svd } from '../svd.ts';
import { adjoint, identity, mapParts, times, unitOf } from './arithmetic.ts';
import { qr } from './qr.ts';
import { Sheet } from './sheet.ts';

/** A = U diag(values) V*, thin, by the method of the real `svd`. */
export function svd(A: ComplexMatrix): Svd<ComplexMatrix> {
  if (A.re.rows < A.re.columns) {
    const { U, values, V } = svd(adjoint(A));
    return { U: V, values, V: U };
  }
  const { Q, R, order } = qr(A, { thin: true, pivot: true });
  const unit = unitOf(R);
  const { main, off, left, right } = bidiagonalise(times(R, 1 / unit));
  const start = realIdentity(main.length);
  const { U, values, V } = diagonaliseBidiagonal({ main, off, left: start, right: start });
  return {
    U: mapParts(times(Q, left), (part) => part.times(U)),
    values: values.map((value) => value * unit),
    V: mapParts(right, (part) => part.times(V).select(inverseOrder(order), null)),
  };
}

/** In descending order. */
export function singularValues(A: ComplexMatrix): Float64Array {
  const { R } = qr(A.re.rows < A.re.columns ? adjoint(A) : A, { thin: true, pivot: true });
  const unit = unitOf(R);
  const { main, off } = bidiagonalise(times(R, 1 / unit));
  const none = zeros(main.length, 0);
  const { values } = diagonaliseBidiagonal({ main, off, left: none, right: none });
  return values.map((value) => value * unit);
}

/** The Moore–Penrose inverse. The tolerance is that of the real `rank`. */
export function pseudoInverse(A: ComplexMatrix, tolerance?: number): ComplexMatrix {
  const { U, values, V } = svd(A);
  const count = countSignificant(values, A.re, tolerance);
  const weights = values.map((value, i) => (i < count ? 1 / value : 0));
  return times(
    V,
    mapParts(adjoint(U), (part) => scaleRows(part, weights)),
  );
}

/** The square A is left · B · right*, with B real and upper bidiagonal. */
function bidiagonalise(A: ComplexMatrix): {
  main: Float64Array;
  off: Float64Array;
  left: ComplexMatrix;
  right: ComplexMatrix;
} {
  const n = A.re.rows;
  const [left, right, v] = [n * n, 2 * n * n, 3 * n * n];
  const sheet = new Sheet(v + 2 * n);
  [A, identity(n), identity(n)].forEach((part, i) => sheet.write(i * n * n, part));
  const [main, off] = [new Float64Array(n), new Float64Array(n)];
  for (let k = 0; k < n; k++) {
    const corner = k * n + k;
    const m = n - k;
    sheet.copyConjugateColumn(m, corner, n, v);
    const column = sheet.makeReflector(m, v);
    main[k] = column.beta;
    sheet.reflectLeft(m, corner, n, v, { re: column.tau.re, im: -column.tau.im }, v + n);
    sheet.reflectRight(n, m, left + k, n, v, column.tau);
    if (m === 1) break;
    const row = sheet.makeReflector(m - 1, corner + 1);
    off[k] = row.beta;
    sheet.reflectRight(m - 1, m - 1, corner + n + 1, n, corner + 1, row.tau);
    sheet.reflectRight(n, m - 1, right + k + 1, n, corner + 1, row.tau);
  }
  return { main, off, left: sheet.read(left, n, n), right: sheet.read(right, n, n) };
}
