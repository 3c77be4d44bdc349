import { LU, type Matrix, diagonalOf, identity, isFinite, sum } from '../../../linalg/index.ts';

/** ψ' = (A + diag(Fx x)) ψ + B d with the output C ψ. A is Metzler, and B and C are nonnegative. */
export interface PositiveSystem {
  A: Matrix;
  B: Matrix;
  C: Matrix;
  Fx: Matrix;
}

export type Norm = 'h2' | 'hinf' | 'power';

export function closedLoop({ A, Fx }: Pick<PositiveSystem, 'A' | 'Fx'>, x: Matrix): Matrix {
  const closed = A.copy();
  Fx.times(x).data.forEach((rate, i) => (closed.data[i * (A.rows + 1)] += rate));
  return closed;
}

/** N = -M⁻¹ and log det(-M) of a Metzler M, which is Hurwitz exactly when N 1 > 0; else `null`. */
export function invertStable(M: Matrix): { N: Matrix; logDeterminant: number } | null {
  if (!isFinite(M) || diagonalOf(M).some((rate) => rate >= 0)) return null;
  const factors = new LU(M.times(-1), { equilibrate: false });
  if (factors.isSingular) return null;
  const N = factors.solve(identity(M.rows));
  if (!N.sum('row').every((total) => total > 0 && total < Infinity)) return null;
  const pivots = diagonalOf(factors.U);
  return { N, logDeterminant: sum(pivots.map((pivot) => Math.log(Math.abs(pivot)))) };
}

/** diag(P'Q) */
export function columnProducts(P: Matrix, Q: Matrix): Float64Array {
  const { rows, columns, data } = P;
  const totals = new Float64Array(columns);
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) totals[j] += data[i * columns + j] * Q.data[i * columns + j];
  }
  return totals;
}
