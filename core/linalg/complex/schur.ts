import {
  eigenvaluesDiverged,
  EXCEPTIONAL_PERIOD,
  exceptionalShift,
  SWEEPS_PER_VALUE,
  UNDERFLOW,
} from '../eigen/francis.ts';
import { schurEigenvalues, type Schur } from '../eigen/schur.ts';
import type { ComplexMatrix } from '../matrix.ts';
import { EPSILON, requireFinite, requireSquare } from '../norms.ts';
import {
  adjoint,
  divide,
  fromReal,
  identity,
  multiply,
  setEntry,
  squareRoot,
  times,
  unitOf,
  type Complex,
} from './arithmetic.ts';
import { rotationOnto, Sheet } from './sheet.ts';

/** A = Q H Q*, with Q unitary, and H zero below its first subdiagonal, which is real. */
export function hessenberg(A: ComplexMatrix): { Q: ComplexMatrix; H: ComplexMatrix } {
  const { U, T } = transform(unreduced(A), reduceToHessenberg);
  return { Q: U, H: T };
}

/** A = U T U*, with T triangular, by the single-shift QR iteration. It does not balance. */
export function schur(A: ComplexMatrix): Schur<ComplexMatrix> {
  return transform(unreduced(A), (sheet, n) => {
    reduceToHessenberg(sheet, n);
    iterate(sheet, n);
  });
}

/** The complex Schur form of a real matrix, from its real one. */
export function fromRealSchur({ U, T }: Schur): Schur<ComplexMatrix> {
  const values = schurEigenvalues(T);
  const form = transform({ U: fromReal(U), T: fromReal(T) }, (sheet, n, unit) => {
    values.im.forEach((im, i) => {
      if (im <= 0) return;
      const below = (i + 1) * n + i;
      turn(sheet, n, i, { re: 0, im: im / unit }, sheet.get(below), i, i + 1);
      sheet.set(below, 0, 0);
    });
  });
  values.re.forEach((re, i) => setEntry(form.T, i, i, { re, im: values.im[i] }));
  return form;
}

/** Moves the selected eigenvalues to the top, keeping the order within both groups. */
export function reorderSchur(
  form: Schur<ComplexMatrix>,
  selected: readonly boolean[],
): Schur<ComplexMatrix> {
  return transform(form, (sheet, n) => {
    let placed = 0;
    for (let next = 0; next < n; next++) {
      if (!selected[next]) continue;
      for (let i = next - 1; i >= placed; i--) {
        const at = i * n + i;
        const [upper, lower] = [sheet.get(at), sheet.get(at + n + 1)];
        turn(sheet, n, i, sheet.get(at + 1), difference(lower, upper), i, i + 1);
        sheet.set(at, lower.re, lower.im);
        sheet.set(at + n, 0, 0);
        sheet.set(at + n + 1, upper.re, upper.im);
      }
      placed++;
    }
  });
}

function unreduced(A: ComplexMatrix): Schur<ComplexMatrix> {
  requireSquare(A.re);
  requireFinite(A.re, A.im);
  return { U: identity(A.re.rows), T: A };
}

/** Does the work on a sheet that holds T scaled to 1, then U*, then two spare rows. */
function transform(
  { U, T }: Schur<ComplexMatrix>,
  work: (sheet: Sheet, n: number, unit: number) => void,
): Schur<ComplexMatrix> {
  const n = T.re.rows;
  const unit = unitOf(T);
  const sheet = new Sheet(2 * n * n + 2 * n);
  sheet.write(0, times(T, 1 / unit));
  sheet.write(n * n, adjoint(U));
  work(sheet, n, unit);
  return { U: adjoint(sheet.read(n * n, n, n)), T: times(sheet.read(0, n, n), unit) };
}

/** The basis must be the identity on entry. */
function reduceToHessenberg(sheet: Sheet, n: number): void {
  const v = 2 * n * n;
  const adjointTaus: Complex[] = [];
  for (let k = 0; k < n - 1; k++) {
    const m = n - k - 1;
    const column = (k + 1) * n + k;
    sheet.copyConjugateColumn(m, column, n, v);
    const { tau, beta } = sheet.makeReflector(m, v);
    adjointTaus.push({ re: tau.re, im: -tau.im });
    sheet.reflectLeft(m, column + 1, n, v, adjointTaus[k], v + n);
    sheet.reflectRight(n, m, k + 1, n, v, tau);
    // The column that has been cleared keeps the reflector.
    sheet.set(column, beta, 0);
    for (let i = 1; i < m; i++) sheet.set(column + i * n, sheet.re[v + i], sheet.im[v + i]);
  }
  for (let k = n - 2; k >= 0; k--) {
    const m = n - k - 1;
    for (let i = 1, at = (k + 2) * n + k; i < m; i++, at += n) {
      sheet.set(v + i, sheet.re[at], sheet.im[at]);
      sheet.set(at, 0, 0);
    }
    sheet.reflectRight(m, m, n * n + (k + 1) * (n + 1), n, v, adjointTaus[k]);
  }
}

function iterate(sheet: Sheet, n: number): void {
  let sweeps = 0;
  const isSplit = (k: number): boolean => {
    const at = k * n + k;
    const floor = sweeps > 3 * EXCEPTIONAL_PERIOD ? 1 : 0;
    const neighbours = sheet.modulus(at) + sheet.modulus(at - n - 1) + floor;
    return sheet.modulus(at - 1) <= Math.max(EPSILON * neighbours, UNDERFLOW);
  };
  for (let last = n - 1; last > 0;) {
    let first = last;
    while (first > 0 && !isSplit(first)) first--;
    if (first > 0) sheet.set(first * n + first - 1, 0, 0);
    if (first === last) {
      last--;
      sweeps = 0;
      continue;
    }
    if (++sweeps > SWEEPS_PER_VALUE) throw eigenvaluesDiverged();
    const corner = last * n + last;
    const offset =
      sweeps % EXCEPTIONAL_PERIOD === 0
        ? exceptionalShift(0, sheet.modulus(corner - 1), sweeps)
        : wilkinsonOffset(sheet, n, corner);
    const shift = difference(sheet.get(corner), offset);
    const head = first * n + first;
    const reach = (k: number): number => Math.min(k + 2, last);
    const lead = difference(sheet.get(head), shift);
    turn(sheet, n, first, lead, sheet.get(head + n), first, reach(first));
    for (let k = first + 1; k < last; k++) {
      const bulge = (k + 1) * n + k - 1;
      turn(sheet, n, k, sheet.get(bulge - n), sheet.get(bulge), k - 1, reach(k));
      sheet.set(bulge, 0, 0);
    }
  }
}

/** The corner entry less the nearer eigenvalue of the 2 by 2 block that ends in it. */
function wilkinsonOffset(sheet: Sheet, n: number, corner: number): Complex {
  const gap = difference(sheet.get(corner - n - 1), sheet.get(corner));
  const half = { re: gap.re / 2, im: gap.im / 2 };
  const coupling = multiply(sheet.get(corner - n), sheet.get(corner - 1));
  const square = multiply(half, half);
  const root = squareRoot({ re: square.re + coupling.re, im: square.im + coupling.im });
  const sign = half.re * root.re + half.im * root.im < 0 ? -1 : 1;
  const far = { re: half.re + sign * root.re, im: half.im + sign * root.im };
  return far.re === 0 && far.im === 0 ? far : divide(coupling, far);
}

/**
 * Turns the coordinates i and i + 1 so that (x, y) comes to lie along the first. Their rows start
 * at column `from`, and their columns end at row `to`.
 */
function turn(
  sheet: Sheet,
  n: number,
  i: number,
  x: Complex,
  y: Complex,
  from: number,
  to: number,
): void {
  const { c, s } = rotationOnto(x, y);
  sheet.rotate(n - from, i * n + from, (i + 1) * n + from, 1, c, s.re, s.im);
  sheet.rotate(to + 1, i, i + 1, n, c, s.re, -s.im);
  sheet.rotate(n, (n + i) * n, (n + i + 1) * n, 1, c, s.re, s.im);
}

function difference(a: Complex, b: Complex): Complex {
  return { re: a.re - b.re, im: a.im - b.im };
}
