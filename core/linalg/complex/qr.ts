import { largest, range, tabulate } from '../construct.ts';
import type { ComplexMatrix } from '../matrix.ts';
import { requireFinite } from '../norms.ts';
import type { Qr, QrOptions } from '../qr.ts';
import { adjoint, fromReal, mapParts, times, unitOf, type Complex } from './arithmetic.ts';
import { Sheet } from './sheet.ts';

/** The Householder QR factorisation. R has a real diagonal. */
export function qr(
  A: ComplexMatrix,
  { thin = false, pivot = false }: QrOptions = {},
): Qr<ComplexMatrix> {
  requireFinite(A.re, A.im);
  const { rows: m, columns: n } = A.re;
  const steps = Math.min(m, n);
  const kept = thin ? steps : m;
  const unit = unitOf(A);
  // The adjoints of A and Q are stored, so that the reflectors act along rows.
  const basis = m * n;
  const sheet = new Sheet(basis + kept * m);
  sheet.write(0, adjoint(times(A, 1 / unit)));
  const order = range(n);
  const taus: Complex[] = [];
  const betas: number[] = [];
  for (let k = 0; k < steps; k++) {
    if (pivot) {
      const squares = order.map((_, j) => (j < k ? -1 : sheet.squares(m - k, j * m + k)));
      const best = squares.indexOf(largest(squares));
      sheet.exchange(m, k * m, best * m);
      [order[k], order[best]] = [order[best], order[k]];
    }
    const v = k * m + k;
    const { tau, beta } = sheet.makeReflector(m - k, v);
    sheet.reflectRight(n - k - 1, m - k, v + m, m, v, tau);
    taus.push({ re: tau.re, im: -tau.im });
    betas.push(beta);
  }
  sheet.write(basis, fromReal(tabulate(kept, m, (i, j) => Number(i === j))));
  for (let k = steps - 1; k >= 0; k--) {
    sheet.reflectRight(kept - k, m - k, basis + k * m + k, m, k * m + k, taus[k]);
  }
  const R = mapParts(adjoint(sheet.read(0, n, m)), (part) =>
    tabulate(kept, n, (i, j) => (j > i ? unit * part.get(i, j) : 0)),
  );
  betas.forEach((beta, k) => R.re.set(k, k, unit * beta));
  return { Q: adjoint(sheet.read(basis, kept, m)), R, order };
}

/** Orthonormal columns that complete those of Q, which are independent, to a basis. */
export function orthogonalComplement(Q: ComplexMatrix): ComplexMatrix {
  const { rows, columns } = Q.re;
  return mapParts(qr(Q).Q, (part) => part.block(0, columns, rows, rows - columns));
}
