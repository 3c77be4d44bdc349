import { identity, zeros } from '../construct.ts';
import { ShapeError } from '../errors.ts';
import type { ComplexVector, Matrix } from '../matrix.ts';
import { EPSILON, frobeniusNorm, requireFinite, requireSquare } from '../norms.ts';
import { qr } from '../qr.ts';
import { unitOf } from '../scaling.ts';
import { solveSmall } from '../small.ts';
import {
  cornerShift,
  eigenvaluesDiverged,
  EXCEPTIONAL_PERIOD,
  exceptionalShift,
  firstColumn,
  SWEEPS_PER_VALUE,
  type Shift,
} from './francis.ts';
import { Pencil, type GeneralisedSchur } from './pencil.ts';
import { alignSpan, blockSize, clearBeneath, moveToTop } from './reorder.ts';

const system = new Float64Array(64);
const coupling = new Float64Array(8);

/**
 * The generalised real Schur form of A − λB, by the QZ iteration (Moler and Stewart, 1973). B may be
 * singular. A basis that is not wanted comes back with no rows. It does not balance.
 */
export function qz(A: Matrix, B: Matrix, { left = true, right = true } = {}): GeneralisedSchur {
  requireSquare(A);
  if (A.shape !== B.shape) throw new ShapeError(`A ${A.shape} matrix does not match ${B.shape}.`);
  requireFinite(A, B);
  const n = A.rows;
  const { Q, R } = qr(B);
  const start = {
    S: Q.T.times(A),
    T: R,
    Q: left ? Q : zeros(0, n),
    Z: right ? identity(n) : zeros(0, n),
  };
  return transform(start, (pencil) => {
    for (let j = 0; j < n - 2; j++) {
      for (let i = n - 2; i > j; i--) pencil.eliminate(i, j, n - 1);
    }
    iterate(pencil);
  });
}

/** The eigenvalues down the diagonal: Infinity where T is zero, and NaN where S is too. */
export function qzEigenvalues(form: GeneralisedSchur): ComplexVector {
  const pencil = new Pencil(form);
  const values: ComplexVector = { re: [], im: [] };
  for (let i = 0; i < pencil.n; i++) {
    if (i + 1 < pencil.n && pencil.s(i + 1, i) !== 0) {
      const [a, b, c, d] = pencil.quotient(i++);
      const { re, im } = cornerShift(a, b, c, d);
      values.re.push(im === 0 ? a + d - re : re, re);
      values.im.push(im, 0 - im);
    } else {
      const value = pencil.s(i, i) / pencil.t(i, i);
      values.re.push(value === -Infinity ? Infinity : value);
      values.im.push(0);
    }
  }
  return values;
}

/** As `reorderSchur`, for a pair (Kågström, 1993). */
export function reorderQz(form: GeneralisedSchur, selected: readonly boolean[]): GeneralisedSchur {
  return transform(form, (pencil) => {
    moveToTop(pencil.heap, pencil.n, selected, (at, p, q) => swapBlocks(pencil, at, p, q));
  });
}

/** Does the work on a copy in which both matrices are of size 1. */
function transform(form: GeneralisedSchur, work: (pencil: Pencil) => void): GeneralisedSchur {
  const [unitS, unitT] = [unitOf(form.S), unitOf(form.T)];
  const pencil = new Pencil({ ...form, S: form.S.times(1 / unitS), T: form.T.times(1 / unitT) });
  work(pencil);
  const { S, T, Q, Z } = pencil.form;
  return { S: S.times(unitS), T: T.times(unitT), Q, Z };
}

function iterate(pencil: Pencil): void {
  const { S, T } = pencil.form;
  const [noiseInS, noiseInT] = [EPSILON * frobeniusNorm(S), EPSILON * frobeniusNorm(T)];
  let sweeps = 0;
  const isSplit = (k: number): boolean => {
    const local = EPSILON * (Math.abs(pencil.s(k, k)) + Math.abs(pencil.s(k - 1, k - 1)));
    const floor = sweeps > EXCEPTIONAL_PERIOD ? noiseInS : EPSILON * noiseInS;
    return Math.abs(pencil.s(k, k - 1)) <= Math.max(local, floor);
  };
  for (let last = pencil.n - 1; last >= 0;) {
    let first = last;
    while (first > 0 && !isSplit(first)) first--;
    if (first > 0) pencil.clearS(first, first - 1);
    let zero = last;
    while (zero >= first && Math.abs(pencil.t(zero, zero)) > noiseInT) zero--;
    if (zero >= first) {
      deflateInfinite(pencil, first, zero, last--);
      sweeps = 0;
      continue;
    }
    const shift = first < last ? cornerShift(...pencil.quotient(last - 1)) : null;
    if (!shift || (first === last - 1 && shift.im !== 0)) {
      last = first - 1;
      sweeps = 0;
    } else if (++sweeps > SWEEPS_PER_VALUE) {
      throw eigenvaluesDiverged();
    } else if (first === last - 1) {
      const head = pencil.s(first, first) - shift.re * pencil.t(first, first);
      pencil.turnRows(first, head, pencil.s(last, first), first);
      pencil.restoreTriangle(first, last);
    } else {
      const odd = sweeps % EXCEPTIONAL_PERIOD === 0;
      chaseBulge(pencil, first, last, odd ? oddShift(pencil, last, sweeps) : shift);
    }
  }
}

function oddShift(pencil: Pencil, last: number, sweeps: number): Shift {
  const [, , below, corner] = pencil.quotient(last - 1);
  const [, , above] = pencil.quotient(last - 2);
  return exceptionalShift(corner, Math.abs(below) + Math.abs(above), sweeps);
}

/** Chases a zero on the diagonal of T down to `last`, where it splits off. */
function deflateInfinite(pencil: Pencil, first: number, zero: number, last: number): void {
  const clearByColumns = (i: number, j: number): void => {
    pencil.turnColumns(j, pencil.s(i, j + 1), -pencil.s(i, j), i);
    pencil.clearS(i, j);
  };
  pencil.clearT(zero, zero);
  for (let k = zero; k < last; k++) {
    pencil.turnRows(k, pencil.t(k, k + 1), pencil.t(k + 1, k + 1), Math.max(k - 1, first));
    pencil.clearT(k + 1, k + 1);
    if (k > first) clearByColumns(k + 1, k - 1);
  }
  if (last > first) clearByColumns(last, last - 1);
}

function chaseBulge(pencil: Pencil, first: number, last: number, shift: Shift): void {
  const [, , third] = pencil.quotient(first + 1);
  const [x, y, z] = firstColumn([...pencil.quotient(first), third], shift);
  const reach = (k: number): number => Math.min(k + 3, last);
  pencil.turnRows(first + 1, y, z, first);
  pencil.restoreTriangle(first + 1, reach(first));
  pencil.turnRows(first, x, z === 0 ? y : Math.hypot(y, z), first);
  pencil.restoreTriangle(first, reach(first));
  for (let k = first + 1; k < last; k++) {
    if (k + 1 < last) pencil.eliminate(k + 1, k - 1, reach(k));
    pencil.eliminate(k, k - 1, reach(k));
  }
}

/** With S₁₁R − L S₂₂ = −S₁₂, and the same in T, [R; I] and [L; I] span the second block's spaces. */
function swapBlocks(pencil: Pencil, at: number, p: number, q: number): void {
  const { n, heap } = pencil;
  const corners = [at * n + at, pencil.second + at * n + at];
  const sizes = corners.map((corner) => blockSize(heap, n, corner, p + q) || 1);
  const count = p * q;
  system.fill(0);
  corners.forEach((upper, part) => {
    const lower = upper + p * (n + 1);
    const size = sizes[part];
    for (let i = 0; i < p; i++) {
      for (let j = 0; j < q; j++) {
        const equation = part * count + i * q + j;
        const row = equation * 2 * count;
        for (let k = 0; k < p; k++) system[row + k * q + j] = heap[upper + i * n + k] / size;
        for (let k = 0; k < q; k++)
          system[row + count + i * q + k] = -heap[lower + k * n + j] / size;
        coupling[equation] = -heap[upper + i * n + p + j] / size;
      }
    }
  });
  solveSmall(system, coupling, 2 * count, EPSILON ** 2);
  const last = at + p + q - 1;
  alignSpan(coupling, 0, [p, q], (i, x, y) => pencil.turnColumns(at + i, x, y, last));
  alignSpan(coupling, count, [p, q], (i, x, y) => pencil.turnRows(at + i, x, y, at));
  corners.forEach((corner, part) => clearBeneath(heap, n, corner, [p, q], sizes[part]));
  if (q === 2) pencil.restoreTriangle(at, at + 1);
  if (p === 2) pencil.restoreTriangle(at + q, last);
}
