import { workspace } from '../kernels/workspace.ts';
import { Matrix } from '../matrix.ts';
import { solveSmall } from '../small.ts';

const system = new Float64Array(16);
const unknowns = new Float64Array(4);
const partial = new Float64Array(4);

export interface SylvesterKind {
  discrete: boolean;
  /** Promises that S is T and that C is symmetric (Hermitian), which halves the work. */
  symmetric: boolean;
}

/**
 * Solves T Y + Y S' + C = 0, or T Y S' − Y + C = 0 in discrete time, for T and S in real Schur form, by
 * back-substitution over their blocks (Bartels and Stewart, 1972; Barraud, 1977). The caller
 * makes sure that the solution is unique.
 */
export function solveSchurSylvester(
  T: Matrix,
  S: Matrix,
  C: Matrix,
  { discrete, symmetric }: SylvesterKind,
): Matrix {
  const [n, m] = [T.rows, S.rows];
  const atS = symmetric ? 0 : n * n;
  const Y = atS + m * m;
  // W holds, as rows, the block column in hand of what T multiplies: Y, or Y S' in discrete time.
  const W = Y + n * m;
  const { heap, dot } = workspace(W + 2 * n);
  heap.set(T.data);
  heap.set(S.data, atS);
  heap.set(C.data, Y);

  /** Solves for the p by q block of Y at (i, j). */
  const solveBlock = (i: number, p: number, j: number, q: number): void => {
    const count = p * q;
    const t = i * n + i;
    const s = atS + j * m + j;
    for (let a = 0; a < p; a++) {
      for (let b = 0; b < q; b++) {
        partial[a * q + b] = dot(m - j - q, Y + (i + a) * m + j + q, s + b * m + q);
      }
    }
    for (let a = 0; a < p; a++) {
      for (let b = 0; b < q; b++) {
        const equation = a * q + b;
        let known = dot(n - i - p, t + a * n + p, W + b * n + i + p);
        if (!discrete) known += partial[equation];
        else for (let c = 0; c < p; c++) known += heap[t + a * n + c] * partial[c * q + b];
        unknowns[equation] = -heap[Y + (i + a) * m + j + b] - known;
        for (let c = 0; c < p; c++) {
          for (let d = 0; d < q; d++) {
            const left = heap[t + a * n + c];
            const right = heap[s + b * m + d];
            system[equation * count + c * q + d] = discrete
              ? left * right - (a === c && b === d ? 1 : 0)
              : (b === d ? left : 0) + (a === c ? right : 0);
          }
        }
      }
    }
    solveSmall(system, unknowns, count, Number.MIN_VALUE);
    for (let a = 0; a < p; a++) {
      for (let b = 0; b < q; b++) heap[Y + (i + a) * m + j + b] = unknowns[a * q + b];
    }
  };

  const recordRow = (i: number, j: number, q: number): void => {
    for (let b = 0; b < q; b++) {
      heap[W + b * n + i] = discrete
        ? dot(m - j, Y + i * m + j, atS + (j + b) * m + j)
        : heap[Y + i * m + j + b];
    }
  };

  for (let j = m; j > 0;) {
    const q = j > 1 && S.get(j - 1, j - 2) !== 0 ? 2 : 1;
    j -= q;
    const unknownRows = symmetric ? j + q : n;
    for (let i = unknownRows; i < n; i++) {
      for (let b = 0; b < q; b++) heap[Y + i * m + j + b] = heap[Y + (j + b) * m + i];
      recordRow(i, j, q);
    }
    for (let i = unknownRows; i > 0;) {
      const p = i > 1 && T.get(i - 1, i - 2) !== 0 ? 2 : 1;
      i -= p;
      solveBlock(i, p, j, q);
      if (symmetric && i === j && p === 2) {
        const mean = (unknowns[1] + unknowns[2]) / 2;
        heap[Y + i * m + j + 1] = heap[Y + (i + 1) * m + j] = mean;
      }
      for (let a = 0; a < p; a++) recordRow(i + a, j, q);
    }
  }
  return new Matrix(n, m, heap.slice(Y, W));
}
