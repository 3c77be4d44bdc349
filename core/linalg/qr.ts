import { range } from './construct.ts';
import { workspace } from './kernels/workspace.ts';
import { Matrix } from './matrix.ts';
import { requireFinite } from './norms.ts';
import { makeReflector, writeIdentity } from './reflector.ts';
import { unitOf } from './scaling.ts';
import { exchange } from './small.ts';

export interface QrOptions {
  /** Keeps only min(rows, columns) columns of Q, and as many rows of R. */
  thin?: boolean;
  /** Orders the columns so that the diagonal of R falls in size. */
  pivot?: boolean;
}

/** The columns of A in the given `order` are Q R. */
export interface Qr<M = Matrix> {
  Q: M;
  R: M;
  order: number[];
}

/** The Householder QR factorisation, with Q square unless `thin` is set. */
export function qr(A: Matrix, { thin = false, pivot = false }: QrOptions = {}): Qr {
  requireFinite(A);
  const { rows: m, columns: n } = A;
  const steps = Math.min(m, n);
  const kept = thin ? steps : m;
  const unit = unitOf(A);
  // Both matrices are stored transposed, so that the reflectors act along rows.
  const Qt = m * n;
  const { heap, dot, reflectRight } = workspace(Qt + kept * m);
  heap.set(A.T.times(1 / unit).data);
  const order = range(n);
  const R = new Matrix(kept, n);
  const taus = new Float64Array(steps);

  const bringLongestForward = (k: number): void => {
    let best = k;
    let most = 0;
    for (let j = k; j < n; j++) {
      const squares = dot(m - k, j * m + k, j * m + k);
      if (squares > most) [best, most] = [j, squares];
    }
    for (let i = 0; i < m; i++) exchange(heap, k * m + i, best * m + i);
    [order[k], order[best]] = [order[best], order[k]];
  };

  for (let k = 0; k < steps; k++) {
    if (pivot) bringLongestForward(k);
    const v = k * m + k;
    const { tau, beta } = makeReflector(heap, v, m - k);
    reflectRight(n - k - 1, m - k, v + m, m, v, tau);
    taus[k] = tau;
    R.set(k, k, beta * unit);
  }
  for (let i = 0; i < steps; i++) {
    for (let j = i + 1; j < n; j++) R.data[i * n + j] = heap[j * m + i] * unit;
  }
  writeIdentity(heap, Qt, kept, m);
  for (let k = steps - 1; k >= 0; k--) {
    reflectRight(kept - k, m - k, Qt + k * m + k, m, k * m + k, taus[k]);
  }
  return { Q: new Matrix(kept, m, heap.subarray(Qt, Qt + kept * m)).T, R, order };
}

/** Orthonormal columns that complete those of Q, which are independent, to a basis. */
export function orthogonalComplement(Q: Matrix): Matrix {
  return qr(Q).Q.block(0, Q.columns, Q.rows, Q.rows - Q.columns);
}
