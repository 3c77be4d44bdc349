import type { Matrix } from '../matrix.ts';
import { requireFinite, requireSquare } from '../norms.ts';
import { makeReflector, writeIdentity } from '../reflector.ts';
import { unitOf } from '../scaling.ts';
import { Similarity } from './similarity.ts';

/** A = Q H Q', with Q orthogonal and H zero below its first subdiagonal. */
export function hessenberg(A: Matrix): { Q: Matrix; H: Matrix } {
  requireSquare(A);
  requireFinite(A);
  const unit = unitOf(A);
  const form = new Similarity(A.times(1 / unit), true);
  reduceToHessenberg(form);
  return { Q: form.U, H: form.T.times(unit) };
}

/** Householder's reduction. It starts the basis afresh. */
export function reduceToHessenberg({ n, space, basis, spare, hasBasis }: Similarity): void {
  const { heap, reflectLeft, reflectRight } = space;
  const v = spare;
  const taus = new Float64Array(n);
  const gatherColumn = (k: number): void => {
    for (let i = k + 1; i < n; i++) heap[v + i - k - 1] = heap[i * n + k];
  };
  for (let k = 0; k < n - 2; k++) {
    const m = n - k - 1;
    gatherColumn(k);
    const { tau, beta } = makeReflector(heap, v, m);
    taus[k] = tau;
    if (tau === 0) continue;
    reflectLeft(m, m, (k + 1) * (n + 1), n, v, tau);
    reflectRight(n, m, k + 1, n, v, tau);
    // The column that has been cleared keeps the reflector.
    heap[(k + 1) * n + k] = beta;
    for (let i = 1; i < m; i++) heap[(k + 1 + i) * n + k] = heap[v + i];
  }
  if (hasBasis) writeIdentity(heap, basis, n, n);
  for (let k = n - 3; k >= 0; k--) {
    if (hasBasis && taus[k] !== 0) {
      gatherColumn(k);
      heap[v] = 1;
      reflectRight(n - k - 1, n - k - 1, basis + (k + 1) * (n + 1), n, v, taus[k]);
    }
    for (let i = k + 2; i < n; i++) heap[i * n + k] = 0;
  }
}
