import { NumericalError } from '../errors.ts';
import { EPSILON, NEAR_SUBNORMAL } from '../norms.ts';
import { discriminantRoot, type Similarity } from './similarity.ts';

/** Sweeps allowed between one eigenvalue and the next. */
export const SWEEPS_PER_VALUE = 300;

/** Ordinary shifts can cycle for ever; after so many sweeps without progress, an odd one is used. */
export const EXCEPTIONAL_PERIOD = 10;

/** Beneath this, in a matrix scaled to 1, a subdiagonal entry is dropped whatever its neighbours. */
export const UNDERFLOW = 1e-290;

/** The pair of shifts re ± i·im. */
export interface Shift {
  re: number;
  im: number;
}

export function eigenvaluesDiverged(): NumericalError {
  return new NumericalError('The eigenvalue iteration did not converge.');
}

/** Francis's double-shift QR iteration, which takes a Hessenberg matrix to real Schur form. */
export function iterateToSchur(form: Similarity): void {
  const { n } = form;
  const { heap } = form.space;
  let sweeps = 0;
  for (let last = n - 1; last > 0;) {
    let first = last;
    while (first > 0 && !isNegligible(heap, n, first, sweeps)) first--;
    if (first > 0) heap[first * n + first - 1] = 0;
    if (first >= last - 1) {
      if (first < last) form.standardise(first);
      last = first - 1;
      sweeps = 0;
      continue;
    }
    if (++sweeps > SWEEPS_PER_VALUE) throw eigenvaluesDiverged();
    const corner = last * n + last;
    const shift =
      sweeps % EXCEPTIONAL_PERIOD === 0
        ? exceptionalShift(
            heap[corner],
            Math.abs(heap[corner - 1]) + Math.abs(heap[corner - n - 2]),
            sweeps,
          )
        : cornerShift(heap[corner - n - 1], heap[corner - n], heap[corner - 1], heap[corner]);
    chaseBulge(form, first, last, shift);
  }
}

/** The eigenvalues of [a b; c d] if they are complex, and otherwise twice the one nearer to d. */
export function cornerShift(a: number, b: number, c: number, d: number): Shift {
  const root = discriminantRoot(a, b, c, d);
  if (root < 0) return { re: (a + d) / 2, im: -root };
  const offset = a < d ? (a - d) / 2 - root : (a - d) / 2 + root;
  return { re: offset === 0 ? d : d - (b / offset) * c, im: 0 };
}

/** A point at the given distance from the centre, in a direction that changes with the sweep. */
export function exceptionalShift(centre: number, distance: number, sweep: number): Shift {
  const angle = 0.0723 * sweep;
  return { re: centre + distance * Math.cos(angle), im: distance * Math.sin(angle) };
}

/** The direction of the first column of (H − σ)(H − σ̄), from the leading entries of H. */
export function firstColumn(
  [h11, h12, h21, h22, h32]: readonly [number, number, number, number, number],
  { re, im }: Shift,
): [number, number, number] {
  const unit = Math.abs(h11 - re) + Math.abs(im) + Math.abs(h21);
  const below = h21 / unit;
  return [
    below * h12 + (h11 - re) * ((h11 - re) / unit) + im * (im / unit),
    below * (h11 - re + (h22 - re)),
    below * h32,
  ];
}

/**
 * Whether entry (k, k − 1) may be dropped. The second test (Ahues and Tisseur, 1997) protects the
 * small eigenvalues of a graded matrix; it is waived once the iteration makes no progress.
 */
function isNegligible(H: Float64Array, n: number, k: number, sweeps: number): boolean {
  const at = k * n + k;
  const below = Math.abs(H[at - 1]);
  if (below <= UNDERFLOW) return true;
  let neighbours = Math.abs(H[at - n - 1]) + Math.abs(H[at]);
  const stalled = sweeps > 3 * EXCEPTIONAL_PERIOD;
  if (neighbours === 0 || stalled) {
    if (k > 1) neighbours += Math.abs(H[at - n - 2]);
    if (k < n - 1) neighbours += Math.abs(H[at + n]);
  }
  if (below > EPSILON * neighbours) return false;
  if (stalled) return true;
  const gap = Math.abs(H[at - n - 1] - H[at]);
  return below * Math.abs(H[at - n]) <= Math.max(UNDERFLOW, EPSILON * Math.abs(H[at]) * gap);
}

function chaseBulge(form: Similarity, first: number, last: number, shift: Shift): void {
  const { n, basis, hasBasis } = form;
  const { heap, rotate, rotateColumns, reflectThreeRows, reflectThreeColumns } = form.space;
  const top = hasBasis ? 0 : first;
  const end = hasBasis ? n : last + 1;
  const at = first * n + first;
  let [x, y, z] = firstColumn(
    [heap[at], heap[at + 1], heap[at + n], heap[at + n + 1], heap[at + 2 * n + 1]],
    shift,
  );
  for (let k = first; k < last; k++) {
    const bulge = k * n + k - 1;
    const three = k < last - 1;
    if (k > first) {
      x = heap[bulge];
      y = heap[bulge + n];
      z = three ? heap[bulge + 2 * n] : 0;
      heap[bulge + n] = 0;
      if (three) heap[bulge + 2 * n] = 0;
    }
    const unit = Math.abs(x) + Math.abs(y) + Math.abs(z);
    if (unit < NEAR_SUBNORMAL) continue;
    x /= unit;
    y /= unit;
    z /= unit;
    const length = Math.sqrt(x * x + y * y + z * z);
    if (three) {
      const beta = x < 0 ? length : -length;
      const tau = (beta - x) / beta;
      const v1 = y / (x - beta);
      const v2 = z / (x - beta);
      if (k > first) heap[bulge] = beta * unit;
      reflectThreeRows(end - k, k * n + k, n, v1, v2, tau);
      reflectThreeColumns(Math.min(k + 3, last) - top + 1, top * n + k, n, v1, v2, tau);
      if (hasBasis) reflectThreeRows(n, basis + k * n, n, v1, v2, tau);
    } else {
      const c = x / length;
      const s = y / length;
      heap[bulge] = length * unit;
      rotate(end - k, k * n + k, (k + 1) * n + k, c, s);
      rotateColumns(last - top + 1, top * n + k, n, c, s);
      if (hasBasis) rotate(n, basis + k * n, basis + (k + 1) * n, c, s);
    }
  }
}
