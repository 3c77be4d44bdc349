/**
 * The inner loops of the factorisations. Vectors and matrices are named by the index of their
 * first entry in one shared array; a stride is the distance from one row to the next.
 */
export interface Kernels {
  /** x'y */
  dot: (n: number, x: number, y: number) => number;
  /** Writes x₀'y₀, x₀'y₁, x₁'y₀ and x₁'y₁ from `out` on, where x₁ = x + xStep and y₁ = y + yStep. */
  dotPairs: (n: number, x: number, xStep: number, y: number, yStep: number, out: number) => void;
  /** y ← y + a x */
  axpy: (n: number, a: number, x: number, y: number) => void;
  /** (x, y) ← (c x + s y, c y − s x) */
  rotate: (n: number, x: number, y: number, c: number, s: number) => void;
  /** The same rotation of the two columns of M, which is m by 2. */
  rotateColumns: (m: number, M: number, stride: number, c: number, s: number) => void;
  /** M ← (I − τ v v') M, with M m by n. */
  reflectLeft: (m: number, n: number, M: number, stride: number, v: number, tau: number) => void;
  /** M ← M (I − τ v v'), with M m by n. */
  reflectRight: (m: number, n: number, M: number, stride: number, v: number, tau: number) => void;
  /** M ← (I − τ v v') M, with M 3 by n and v = (1, v1, v2). */
  reflectThreeRows: ShortReflection;
  /** M ← M (I − τ v v'), with M m by 3 and v = (1, v1, v2). */
  reflectThreeColumns: ShortReflection;
  /**
   * C ← C + α A B, with A m by k and B k by n. Entry (i, j) of A lies at A + i·aRow + j·aColumn,
   * and likewise in B, so exchanging the two strides transposes an operand.
   */
  multiplyAdd: (
    m: number,
    n: number,
    k: number,
    alpha: number,
    A: number,
    aRow: number,
    aColumn: number,
    B: number,
    bRow: number,
    bColumn: number,
    C: number,
    cRow: number,
  ) => void;
}

/** Scratch memory, and the kernels that work on it. */
export interface Workspace extends Kernels {
  heap: Float64Array;
}

type ShortReflection = (
  length: number,
  M: number,
  stride: number,
  v1: number,
  v2: number,
  tau: number,
) => void;
