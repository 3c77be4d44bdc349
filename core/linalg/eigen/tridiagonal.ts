import { range } from '../construct.ts';
import { NumericalError } from '../errors.ts';
import { workspace } from '../kernels/workspace.ts';
import { Matrix } from '../matrix.ts';
import { EPSILON, hypot, NEAR_SUBNORMAL } from '../norms.ts';
import { makeReflector, writeIdentity } from '../reflector.ts';

const SWEEPS_PER_VALUE = 40;

/** A = basis' T basis, where `off[i]` joins i and i + 1 in T. Without a basis, only values are found. */
export interface Tridiagonal {
  main: Float64Array;
  off: Float64Array;
  basis: Matrix | null;
}

/** Householder reduction of a symmetric matrix, of which the upper triangle is read. */
export function tridiagonalise(A: Matrix, wantBasis: boolean): Tridiagonal {
  const n = A.rows;
  const basis = n * n;
  const w = 2 * n * n;
  const { heap, dot, axpy, reflectRight } = workspace(w + n);
  heap.set(A.data);
  const main = new Float64Array(n);
  const off = new Float64Array(n);
  const taus = new Float64Array(n);
  for (let k = 0; k < n - 1; k++) {
    const m = n - k - 1;
    const v = k * n + k + 1;
    const { tau, beta } = makeReflector(heap, v, m);
    off[k] = beta;
    taus[k] = tau;
    if (tau === 0) continue;
    // The rest M becomes M − τ (v w' + w v'), with w = Mv − (τ/2)(v'Mv) v.
    heap.fill(0, w, w + m);
    for (let i = 0, row = v + n; i < m; i++, row += n + 1) {
      heap[w + i] += dot(m - i, row, v + i);
      axpy(m - i - 1, heap[v + i], row + 1, w + i + 1);
    }
    axpy(m, (-tau / 2) * dot(m, v, w), v, w);
    for (let i = 0, row = v + n; i < m; i++, row += n + 1) {
      axpy(m - i, -tau * heap[v + i], w + i, row);
      axpy(m - i, -tau * heap[w + i], v + i, row);
    }
  }
  for (let k = 0; k < n; k++) main[k] = heap[k * n + k];
  if (!wantBasis) return { main, off, basis: null };
  writeIdentity(heap, basis, n, n);
  for (let k = n - 2; k >= 0; k--) {
    const m = n - k - 1;
    if (taus[k] !== 0) reflectRight(m, m, basis + (k + 1) * (n + 1), n, k * n + k + 1, taus[k]);
  }
  return { main, off, basis: new Matrix(n, n, heap.slice(basis, w)) };
}

/**
 * The implicit QL iteration with Wilkinson's shift, for entries of order 1 at most. Returns the
 * values in ascending order, and the rotated rows of the basis as columns. Overwrites T.
 */
export function diagonalise({ main, off, basis }: Tridiagonal): {
  values: Float64Array;
  vectors: Matrix;
} {
  const n = main.length;
  const width = basis?.columns ?? 0;
  const { heap, rotate } = workspace(n * width);
  if (basis) heap.set(basis.data);

  const sweep = (first: number, last: number): void => {
    const slope = (main[first + 1] - main[first]) / (2 * off[first]);
    const root = slope < 0 ? -hypot(slope, 1) : hypot(slope, 1);
    let g = main[last] - main[first] + off[first] / (slope + root);
    let s = 1;
    let c = 1;
    let moved = 0;
    for (let i = last - 1; i >= first; i--) {
      const bulge = s * off[i];
      const b = c * off[i];
      const length = hypot(bulge, g);
      if (i + 1 < last) off[i + 1] = length;
      if (length < NEAR_SUBNORMAL) {
        // The bulge has underflowed, which splits the matrix here.
        main[i + 1] -= moved;
        return;
      }
      s = bulge / length;
      c = g / length;
      g = main[i + 1] - moved;
      const r = (main[i] - g) * s + 2 * c * b;
      moved = s * r;
      main[i + 1] = g + moved;
      g = c * r - b;
      if (width > 0) rotate(width, (i + 1) * width, i * width, c, s);
    }
    main[first] -= moved;
    off[first] = g;
  };

  let budget = SWEEPS_PER_VALUE * n;
  for (let first = 0; first < n;) {
    let last = first;
    while (last < n - 1 && !isSplit(main, off, last)) last++;
    off[last] = 0;
    if (last === first) first++;
    else if (budget-- > 0) sweep(first, last);
    else throw new NumericalError('The symmetric eigenvalue iteration did not converge.');
  }
  if (!basis) return { values: main.sort(), vectors: new Matrix(0, n) };
  const ascending = range(n).sort((i, j) => main[i] - main[j]);
  const vectors = new Matrix(width, n);
  ascending.forEach((source, j) => {
    for (let i = 0; i < width; i++) vectors.data[i * n + j] = heap[source * width + i];
  });
  return { values: main.sort(), vectors };
}

function isSplit(main: Float64Array, off: Float64Array, i: number): boolean {
  // The floor lets a graded matrix converge whichever way it is graded.
  const neighbours = Math.abs(main[i]) + Math.abs(main[i + 1]) + EPSILON * EPSILON;
  return Math.abs(off[i]) <= (EPSILON / 2) * neighbours;
}
