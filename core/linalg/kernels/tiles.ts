/** One factor of a product: entry (i, j) is `data[start + i * row + j * column]`. */
export interface Strided {
  data: Float64Array;
  start: number;
  row: number;
  column: number;
}

/**
 * C ← C + α A B in plain TypeScript, with A m by k and B k by n, in tiles of 2 by 2 that stay in
 * registers. At an odd edge the last row or column is computed twice and stored once.
 */
export function multiplyAddByTiles(
  m: number,
  n: number,
  k: number,
  alpha: number,
  A: Strided,
  B: Strided,
  C: Strided,
): void {
  const { data: a, column: aStep } = A;
  const { data: b, row: bStep } = B;
  const { data: c } = C;
  for (let i = 0; i < m; i += 2) {
    const down = i + 1 < m ? A.row : 0;
    for (let j = 0; j < n; j += 2) {
      const across = j + 1 < n ? B.column : 0;
      let c00 = 0;
      let c01 = 0;
      let c10 = 0;
      let c11 = 0;
      let x = A.start + i * A.row;
      let y = B.start + j * B.column;
      for (let p = 0; p < k; p++, x += aStep, y += bStep) {
        const upper = a[x];
        const lower = a[x + down];
        const left = b[y];
        const right = b[y + across];
        c00 += upper * left;
        c01 += upper * right;
        c10 += lower * left;
        c11 += lower * right;
      }
      const at = C.start + i * C.row + j * C.column;
      c[at] += alpha * c00;
      if (j + 1 < n) c[at + C.column] += alpha * c01;
      if (i + 1 < m) c[at + C.row] += alpha * c10;
      if (i + 1 < m && j + 1 < n) c[at + C.row + C.column] += alpha * c11;
    }
  }
}
