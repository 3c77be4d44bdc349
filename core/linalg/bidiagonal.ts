import { range } from './construct.ts';
import { NumericalError } from './errors.ts';
import { workspace } from './kernels/workspace.ts';
import { Matrix } from './matrix.ts';
import { EPSILON, hypot, NEAR_SUBNORMAL } from './norms.ts';
import { makeReflector, writeIdentity } from './reflector.ts';
import { scaleColumns } from './scaling.ts';

const SWEEPS_PER_VALUE = 40;

/** Beneath this, in a matrix scaled to 1, an entry is dropped whatever its neighbours. */
const NEGLIGIBLE = 1e-140;

/**
 * A = left' B right, where B has `main` on its diagonal and `off[i]` at (i, i + 1). If only values
 * are wanted, the two bases have no columns.
 */
export interface Bidiagonal {
  main: Float64Array;
  off: Float64Array;
  left: Matrix;
  right: Matrix;
}

/** Householder reduction of a square matrix (Golub and Kahan, 1965). */
export function bidiagonalise(A: Matrix, wantBases: boolean): Bidiagonal {
  const n = A.rows;
  // The reflectors from the right stay in the rows of A; those from the left get rows of their own.
  const [columns, basis] = [n * n, 2 * n * n];
  const { heap, reflectLeft, reflectRight } = workspace(3 * n * n);
  heap.set(A.data);
  const [main, off, leftTaus, rightTaus] = range(4).map(() => new Float64Array(n));
  for (let k = 0; k < n; k++) {
    const corner = k * n + k;
    const rest = n - k - 1;
    for (let i = 0; i <= rest; i++) heap[columns + corner + i] = heap[corner + i * n];
    ({ beta: main[k], tau: leftTaus[k] } = makeReflector(heap, columns + corner, rest + 1));
    if (rest === 0) break;
    reflectLeft(rest + 1, rest, corner + 1, n, columns + corner, leftTaus[k]);
    ({ beta: off[k], tau: rightTaus[k] } = makeReflector(heap, corner + 1, rest));
    reflectRight(rest, rest, corner + n + 1, n, corner + 1, rightTaus[k]);
  }
  const gather = (reflectors: number, taus: Float64Array, skipped: number): Matrix => {
    if (!wantBases) return new Matrix(n, 0);
    writeIdentity(heap, basis, n, n);
    for (let k = n - 1 - skipped; k >= 0; k--) {
      const first = k + skipped;
      const v = reflectors + k * n + first;
      reflectRight(n - first, n - first, basis + first * (n + 1), n, v, taus[k]);
    }
    return new Matrix(n, n, heap.slice(basis, basis + n * n));
  };
  return { main, off, left: gather(columns, leftTaus, 0), right: gather(0, rightTaus, 1) };
}

/**
 * The implicit QR iteration (Golub and Reinsch, 1970), for entries of order 1 at most. Returns the
 * singular values in descending order, and the rotated rows of the bases as columns. Overwrites B.
 */
export function diagonaliseBidiagonal({ main, off, left, right }: Bidiagonal): {
  U: Matrix;
  values: Float64Array;
  V: Matrix;
} {
  const n = main.length;
  const width = left.columns;
  const V = n * width;
  const { heap, rotate } = workspace(2 * V);
  heap.set(left.data);
  heap.set(right.data, V);
  let [c, s] = [1, 0];

  /** Turns rows i and j of a basis by the rotation, kept in c and s, that takes (x, y) to (·, 0). */
  const turn = (basis: number, i: number, j: number, x: number, y: number): number => {
    const length = hypot(x, y);
    c = length > NEAR_SUBNORMAL ? x / length : 1;
    s = length > NEAR_SUBNORMAL ? y / length : 0;
    if (width > 0) rotate(width, basis + i * width, basis + j * width, c, s);
    return length;
  };

  const sweep = (first: number, last: number): void => {
    const shift = smallerValue(main[last - 1], off[last - 1], main[last]);
    let x = (main[first] - shift) * (main[first] + shift);
    let y = main[first] * off[first];
    for (let k = first; k < last; k++) {
      const length = turn(V, k, k + 1, x, y);
      if (k > first) off[k - 1] = length;
      const beside = c * off[k] - s * main[k];
      const next = c * main[k + 1];
      main[k] = turn(0, k, k + 1, c * main[k] + s * off[k], s * main[k + 1]);
      x = c * beside + s * next;
      main[k + 1] = c * next - s * beside;
      y = s * off[k + 1];
      off[k + 1] *= c;
    }
    off[last - 1] = x;
  };

  /** A zero on the diagonal lets the entry beside it, or above it at the end, be turned away. */
  const splitAtZero = (first: number, zero: number, last: number): void => {
    const step = zero < last ? 1 : -1;
    const link = (k: number): number => (step > 0 ? k : k - 1);
    let stray = off[link(zero)];
    main[zero] = off[link(zero)] = 0;
    for (let k = zero + step; k >= first && k <= last; k += step) {
      main[k] = turn(step > 0 ? 0 : V, k, zero, main[k], stray);
      if (link(k) < first) break;
      stray = -s * off[link(k)];
      off[link(k)] *= c;
    }
  };

  const isNegligible = (entry: number, one: number, other: number): boolean =>
    Math.abs(entry) <= EPSILON * (Math.abs(one) + Math.abs(other)) + NEGLIGIBLE;
  let budget = SWEEPS_PER_VALUE * n;
  for (let last = n - 1; last > 0;) {
    let first = last;
    while (first > 0 && !isNegligible(off[first - 1], main[first - 1], main[first])) first--;
    if (first > 0) off[first - 1] = 0;
    if (first === last) {
      last--;
      continue;
    }
    if (budget-- === 0) throw new NumericalError('The singular value iteration did not converge.');
    let zero = last;
    while (zero >= first && !isNegligible(main[zero], zero ? off[zero - 1] : 0, off[zero])) zero--;
    if (zero >= first) splitAtZero(first, zero, last);
    else sweep(first, last);
  }

  const descending = range(n).sort((i, j) => Math.abs(main[j]) - Math.abs(main[i]));
  const columnsOf = (basis: number): Matrix =>
    new Matrix(n, width, heap.subarray(basis, basis + V)).select(descending, null).T;
  const signs = descending.map((i) => (main[i] < 0 ? -1 : 1));
  return {
    U: columnsOf(0),
    values: Float64Array.from(descending, (i) => Math.abs(main[i])),
    V: scaleColumns(columnsOf(V), signs),
  };
}

/** The smaller singular value of [a b; 0 d]. */
function smallerValue(a: number, b: number, d: number): number {
  const [first, second] = [Math.abs(a), Math.abs(d)];
  const larger = (hypot(first + second, b) + hypot(first - second, b)) / 2;
  return (first / larger) * second;
}
