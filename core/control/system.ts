import {
  balancingScales,
  Matrix,
  reciprocals,
  requireFinite,
  requireSquare,
  scaleColumns,
  scaleRows,
  scaleSimilar,
  ShapeError,
  vectorNorm,
  zeros,
} from '../linalg/index.ts';

/** dx/dt = Ax + Bu, y = Cx + Du; or one step of `dt` seconds, if that is positive. */
export interface LinearSystem {
  A: Matrix;
  B: Matrix;
  C: Matrix;
  /** Zero by default. */
  D?: Matrix;
  /** 0, the default, means continuous time. */
  dt?: number;
}

/** Fills in the defaults, and requires finite matrices of sizes that fit. */
export function completeSystem(system: LinearSystem): Required<LinearSystem> {
  const { A, B, C, D = zeros(C.rows, B.columns), dt = 0 } = system;
  requireSquare(A);
  requireShape('B', B, A.rows, B.columns);
  requireShape('C', C, C.rows, A.rows);
  requireShape('D', D, C.rows, B.columns);
  requireFinite(A, B, C, D);
  return { A, B, C, D, dt };
}

export function requireShape(name: string, M: Matrix, rows: number, columns: number): void {
  if (M.rows !== rows || M.columns !== columns) {
    throw new ShapeError(`${name} must be ${rows}×${columns}, but it is ${M.shape}.`);
  }
}

/** The same system, with its states rescaled by powers of two to even out A, B and C. */
export function balanceSystem(system: LinearSystem): Required<LinearSystem> {
  const { A, B, C, D, dt } = completeSystem(system);
  const n = A.rows;
  // One more node stands for all the inputs and outputs.
  const graph = new Matrix(n + 1, n + 1).setBlock(0, 0, A);
  const Ct = C.T;
  for (let i = 0; i < n; i++) {
    graph.set(i, n, vectorNorm(B.data, i * B.columns, B.columns));
    graph.set(n, i, vectorNorm(Ct.data, i * C.rows, C.rows));
  }
  const all = balancingScales(graph);
  const scales = all.slice(0, n).map((scale) => scale / all[n]);
  return {
    A: scaleSimilar(A, scales),
    B: scaleRows(B, reciprocals(scales)),
    C: scaleColumns(C, scales),
    D,
    dt,
  };
}
