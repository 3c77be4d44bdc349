import { range } from '../construct.ts';
import type { Matrix } from '../matrix.ts';
import { isFinite, oneNorm, requireFinite, requireSquare } from '../norms.ts';
import { powerOfTwo, reciprocals, scaleBoth } from '../scaling.ts';

const SWEEPS = 100;

/** `matrix` is D⁻¹ A[order, order] D, with D = diag(scales), and is block upper triangular. */
export interface Balanced<M = Matrix> {
  matrix: M;
  order: number[];
  scales: Float64Array;
  /** For each row, the size of the diagonal block that it lies in (a 1-norm). */
  blockNorms: Float64Array;
}

/**
 * An exact similarity that undoes the choice of units and of state order: groups of states that
 * do not act back on each other are parted, and each group is scaled by `balancingScales`.
 */
export function balance(A: Matrix, floor = 0): Balanced {
  requireSquare(A);
  requireFinite(A);
  const groups = stronglyConnectedGroups(A);
  const order = groups.flat();
  const scales = new Float64Array(A.rows);
  const blockNorms = new Float64Array(A.rows);
  let start = 0;
  for (const group of groups) {
    const block = groups.length === 1 ? A : A.select(group, group);
    const own = balancingScales(block, floor);
    scales.set(own, start);
    blockNorms.fill(oneNorm(scaleSimilar(block, own)), start, start + group.length);
    start += group.length;
  }
  const ordered = groups.length === 1 ? A : A.select(order, order);
  const matrix = scaleSimilar(ordered, scales);
  // The coupling between two groups, which their scales take no account of, may overflow.
  return isFinite(matrix) ? { matrix, order, scales, blockNorms } : balance(A, Infinity);
}

/** D⁻¹ A D, with D = diag(scales). */
export function scaleSimilar(A: Matrix, scales: ArrayLike<number>): Matrix {
  return scaleBoth(A, reciprocals(scales), scales);
}

/**
 * Powers of two d such that each row of D⁻¹ A D is about as large as its column (Osborne, 1960).
 * The diagonal counts towards both, which stops the scaling where it no longer lessens the norm
 * and would harm eigenvectors (James, Langou and Lowery, 2014). It counts as `floor` at least:
 * 1 where A stands beside the identity, as in discrete time, and Infinity for no scaling at all.
 */
export function balancingScales(A: Matrix, floor = 0): Float64Array {
  const n = A.rows;
  const scales = new Float64Array(n).fill(1);
  if (floor === Infinity) return scales;
  const sizes = A.data.slice();
  for (let i = 0; i < sizes.length; i++) sizes[i] = Math.abs(sizes[i]);
  for (let i = 0; i < n; i++) sizes[i * n + i] = Math.max(sizes[i * n + i], floor);
  for (let sweep = 0, changed = true; changed && sweep < SWEEPS; sweep++) {
    changed = false;
    for (let i = 0; i < n; i++) {
      let row = 0;
      let column = 0;
      for (let j = 0; j < n; j++) {
        row += sizes[i * n + j];
        column += sizes[j * n + i];
      }
      const factor = powerOfTwo((Math.SQRT2 * Math.sqrt(row)) / Math.sqrt(column));
      if (!(column * factor + row / factor < 0.95 * (column + row))) continue;
      if (!(scales[i] * factor > 1e-140 && scales[i] * factor < 1e140)) continue;
      for (let j = 0; j < n; j++) {
        sizes[i * n + j] /= factor;
        sizes[j * n + i] *= factor;
      }
      scales[i] *= factor;
      changed = true;
    }
  }
  return scales;
}

/**
 * The strongly connected components of the graph with an edge from i to j where A[i, j] ≠ 0, so
 * ordered that no edge leads to an earlier one (Kosaraju's two searches).
 */
export function stronglyConnectedGroups({ rows: n, data }: Matrix): number[][] {
  const seen = new Uint8Array(n);
  const nextToTry = new Int32Array(n);
  /** The nodes newly reached from the root, in the order in which the search leaves them. */
  const search = (root: number, fromStride: number, toStride: number): number[] => {
    const left: number[] = [];
    const path = seen[root] ? [] : [root];
    seen[root] = 1;
    while (path.length > 0) {
      const node = path[path.length - 1];
      let next = nextToTry[node];
      while (next < n && (seen[next] || data[node * fromStride + next * toStride] === 0)) next++;
      nextToTry[node] = next;
      if (next < n) {
        seen[next] = 1;
        path.push(next);
      } else {
        left.push(node);
        path.pop();
      }
    }
    return left;
  };
  // Starting from the last node leaves a matrix that is triangular already in its own order.
  const finished = range(n)
    .reverse()
    .flatMap((root) => search(root, n, 1));
  seen.fill(0);
  nextToTry.fill(0);
  return finished
    .reverse()
    .map((root) => search(root, 1, n).sort((a, b) => a - b))
    .filter((group) => group.length > 0);
}
