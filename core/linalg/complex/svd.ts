import { beside, inverseOrder, range } from '../construct.ts';
import type { ComplexMatrix } from '../matrix.ts';
import { EPSILON, hypot } from '../norms.ts';
import { reciprocals, scaleColumns, scaleRows } from '../scaling.ts';
import {
  countSignificant,
  JACOBI_SWEEPS,
  jacobiTangent,
  NEGLIGIBLE_SQUARE,
  svdDiverged,
  type Svd,
} from '../svd.ts';
import { adjoint, identity, mapParts, times, unitOf } from './arithmetic.ts';
import { orthogonalComplement, qr } from './qr.ts';
import { Sheet } from './sheet.ts';

/** A = U diag(values) V*, thin, by the method of the real `svd`. */
export function svd(A: ComplexMatrix): Svd<ComplexMatrix> {
  const { rows: m, columns: n } = A.re;
  if (m < n) {
    const { U, values, V } = svd(adjoint(A));
    return { U: V, values, V: U };
  }
  const { Q, R, order } = qr(A, { thin: true, pivot: true });
  const unit = unitOf(R);
  const sheet = new Sheet(2 * n * n);
  sheet.write(0, times(R, 1 / unit));
  sheet.write(n * n, identity(n));
  const lengths = orthogonaliseRows(sheet, n);
  const [rows, rotation] = [sheet.read(0, n, n), sheet.read(n * n, n, n)];
  const descending = range(n).sort((i, j) => lengths[j] - lengths[i]);
  const nonzero = descending.filter((i) => lengths[i] > 0);
  let V = mapParts(adjoint(rows), (part) =>
    scaleColumns(part, reciprocals(lengths)).select(inverseOrder(order), nonzero),
  );
  if (nonzero.length < n) {
    const rest = orthogonalComplement(V);
    V = { re: beside([V.re, rest.re]), im: beside([V.im, rest.im]) };
  }
  const ordered = mapParts(adjoint(rotation), (part) => part.select(null, descending));
  const values = Float64Array.from(descending, (i) => lengths[i] * unit);
  return { U: times(Q, ordered), values, V };
}

/** In descending order. */
export function singularValues(A: ComplexMatrix): Float64Array {
  return svd(A).values;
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

/** Rotates the rows of both matrices on the sheet until those of the first are orthogonal. */
function orthogonaliseRows(sheet: Sheet, n: number): number[] {
  const tolerance = 4 * Math.sqrt(n) * EPSILON;
  const squares = range(n).map((i) => sheet.squares(n, i * n));
  for (let sweep = 0; sweep < JACOBI_SWEEPS; sweep++) {
    let rotated = false;
    for (let i = 0; i < n; i++) {
      for (let j = i + 1; j < n; j++) {
        if (Math.min(squares[i], squares[j]) < NEGLIGIBLE_SQUARE) continue;
        const { re, im } = sheet.dot(n, i * n, j * n, -1);
        const product = hypot(re, im);
        if (product <= tolerance * Math.sqrt(squares[i]) * Math.sqrt(squares[j])) continue;
        const t = jacobiTangent(squares[i], squares[j], product);
        const c = 1 / Math.sqrt(1 + t * t);
        const [sRe, sIm] = [c * t * (re / product), c * t * (im / product)];
        sheet.rotate(n, i * n, j * n, 1, c, sRe, sIm);
        sheet.rotate(n, (n + i) * n, (n + j) * n, 1, c, sRe, sIm);
        squares[i] = sheet.squares(n, i * n);
        squares[j] = sheet.squares(n, j * n);
        rotated = true;
      }
    }
    if (!rotated) return squares.map((x) => (x < NEGLIGIBLE_SQUARE ? 0 : Math.sqrt(x)));
  }
  throw svdDiverged();
}
