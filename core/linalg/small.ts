/**
 * Solves M x = b by Gaussian elimination with partial pivoting, for the systems of order 8 at most
 * that couple two blocks of a Schur form. Overwrites M, and b with x. A pivot smaller than `floor`
 * is raised to it, so that the answer stays finite.
 */
export function solveSmall(M: Float64Array, b: Float64Array, n: number, floor: number): void {
  for (let k = 0; k < n; k++) {
    let best = k;
    for (let i = k + 1; i < n; i++) {
      if (Math.abs(M[i * n + k]) > Math.abs(M[best * n + k])) best = i;
    }
    if (best !== k) {
      for (let j = k; j < n; j++) exchange(M, k * n + j, best * n + j);
      exchange(b, k, best);
    }
    if (Math.abs(M[k * n + k]) < floor) M[k * n + k] = floor;
    for (let i = k + 1; i < n; i++) {
      const factor = M[i * n + k] / M[k * n + k];
      for (let j = k + 1; j < n; j++) M[i * n + j] -= factor * M[k * n + j];
      b[i] -= factor * b[k];
    }
  }
  for (let i = n - 1; i >= 0; i--) {
    let total = b[i];
    for (let j = i + 1; j < n; j++) total -= M[i * n + j] * b[j];
    b[i] = total / M[i * n + i];
  }
}

export function exchange(values: Float64Array, i: number, j: number): void {
  const held = values[i];
  values[i] = values[j];
  values[j] = held;
}
