import { workspace } from '../kernels/workspace.ts';
import { Matrix } from '../matrix.ts';
import { solveSmall } from '../small.ts';

const system = new Float64Array(16);
const unknowns = new Float64Array(4);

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
  const sums = W + 2 * n;
  const { heap, dot, dotPairs } = workspace(sums + 8);
  heap.set(T.data);
  heap.set(S.data, atS);
  heap.set(C.data, Y);

  for (let j = m; j > 0; ) {
    const q = blockEndingAt(S, j);
    j -= q;
    const s = atS + j * m + j;
    const unknownRows = symmetric ? j + q : n;
    for (let i = n; i > 0; ) {
      const p = i > unknownRows ? 1 : blockEndingAt(T, i);
      i -= p;
      const t = i * n + i;
      const y = Y + i * m + j;
      if (i >= unknownRows) {
        for (let b = 0; b < q; b++) heap[y + b] = heap[Y + (j + b) * m + i];
      } else {
        // What the solved entries to the right of the block, and below it, add to its equations.
        dotPairs(m - j - q, y + q, (p - 1) * m, s + q, (q - 1) * m, sums);
        dotPairs(n - i - p, t + p, (p - 1) * n, W + i + p, (q - 1) * n, sums + 4);
        (discrete ? poseDiscrete : poseContinuous)(heap, t, n, p, s, m, q, sums);
        for (let a = 0; a < p; a++) {
          for (let b = 0; b < q; b++) unknowns[a * q + b] -= heap[y + a * m + b];
        }
        solveSmall(system, unknowns, p * q, Number.MIN_VALUE);
        if (symmetric && i === j && p === 2) {
          unknowns[1] = unknowns[2] = (unknowns[1] + unknowns[2]) / 2;
        }
        for (let a = 0; a < p; a++) {
          for (let b = 0; b < q; b++) heap[y + a * m + b] = unknowns[a * q + b];
        }
      }
      for (let a = 0; a < p; a++) {
        for (let b = 0; b < q; b++) {
          const row = y + a * m;
          heap[W + b * n + i + a] = discrete ? dot(m - j, row, s + b * m) : heap[row + b];
        }
      }
    }
  }
  return new Matrix(n, m, heap.slice(Y, W));
}

/** The order of the diagonal block whose last row is `end` − 1. */
function blockEndingAt(T: Matrix, end: number): number {
  return end > 1 && T.get(end - 1, end - 2) !== 0 ? 2 : 1;
}

/**
 * Writes the equations for a p by q block of Y, but for their term in C. The diagonal blocks of T
 * and S start at t and s, and have the strides n and m.
 */
type Pose = (
  heap: Float64Array,
  t: number,
  n: number,
  p: number,
  s: number,
  m: number,
  q: number,
  sums: number,
) => void;

const poseContinuous: Pose = (heap, t, n, p, s, m, q, sums) => {
  const count = p * q;
  for (let k = 0; k < count * count; k++) system[k] = 0;
  for (let a = 0; a < p; a++) {
    for (let b = 0; b < q; b++) {
      const row = (a * q + b) * count;
      unknowns[a * q + b] = -heap[sums + 2 * a + b] - heap[sums + 4 + 2 * a + b];
      for (let c = 0; c < p; c++) system[row + c * q + b] = heap[t + a * n + c];
      for (let d = 0; d < q; d++) system[row + a * q + d] += heap[s + b * m + d];
    }
  }
};

const poseDiscrete: Pose = (heap, t, n, p, s, m, q, sums) => {
  for (let a = 0; a < p; a++) {
    for (let b = 0; b < q; b++) {
      const equation = a * q + b;
      const row = equation * p * q;
      unknowns[equation] = -heap[sums + 4 + 2 * a + b];
      for (let c = 0; c < p; c++) {
        const left = heap[t + a * n + c];
        unknowns[equation] -= left * heap[sums + 2 * c + b];
        for (let d = 0; d < q; d++) system[row + c * q + d] = left * heap[s + b * m + d];
      }
      system[row + equation] -= 1;
    }
  }
};
