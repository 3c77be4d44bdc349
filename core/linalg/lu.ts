import { identity, inverseOrder, range, tabulate } from './construct.ts';
import { NumericalError } from './errors.ts';
import { workspace } from './kernels/workspace.ts';
import type { Matrix } from './matrix.ts';
import { EPSILON, maxAbs, oneNorm, requireFinite, requireRows, requireSquare } from './norms.ts';
import { powerOfTwo, scaleBoth, scaleRows } from './scaling.ts';
import { exchange } from './small.ts';
import { solveTriangular } from './triangular.ts';

/** Columns eliminated between two matrix products. */
const BLOCK = 16;

/**
 * Gaussian elimination with partial pivoting, kept for many solves: the rows of A in the given
 * `order` are L U. Unless `equilibrate` is false, rows and columns are first scaled by powers of
 * two, so that units do not steer the pivoting; L and U are then those of the scaled matrix.
 */
export class LU {
  readonly order: number[];
  private readonly factors: Matrix;
  private readonly rowScale: Float64Array;
  private readonly columnScale: Float64Array;
  private readonly sign: number;
  private readonly norm: number;

  constructor(A: Matrix, { equilibrate = true } = {}) {
    requireSquare(A);
    requireFinite(A);
    this.norm = oneNorm(A);
    this.rowScale = new Float64Array(A.rows).fill(1);
    this.columnScale = new Float64Array(A.rows).fill(1);
    if (equilibrate) findEquilibration(A, this.rowScale, this.columnScale);
    this.factors = scaleBoth(A, this.rowScale, this.columnScale);
    this.order = range(A.rows);
    this.sign = eliminate(this.factors, this.order);
  }

  get L(): Matrix {
    return this.factors.map((value, i, j) => (j < i ? value : Number(i === j)));
  }

  get U(): Matrix {
    return this.factors.map((value, i, j) => (j < i ? 0 : value));
  }

  /** Whether a pivot is no more than the rounding of the terms that cancelled in it. */
  get isSingular(): boolean {
    return losesPivot(this.factors);
  }

  get determinant(): number {
    // The exponent is kept apart, so that only a result out of range overflows.
    let fraction = this.sign;
    let exponent = 0;
    for (let i = 0; i < this.order.length; i++) {
      fraction *= this.factors.get(i, i);
      const unit = powerOfTwo(Math.abs(fraction));
      fraction /= unit;
      exponent += Math.log2(unit) - Math.log2(this.rowScale[i]) - Math.log2(this.columnScale[i]);
    }
    return fraction === 0 ? 0 : fraction * 2 ** Math.round(exponent);
  }

  /** An estimate of 1 / (‖A‖₁ ‖A⁻¹‖₁), for A as it was given (Hager, 1984; Higham, 1988). */
  get rcond(): number {
    const n = this.order.length;
    if (n === 0) return Infinity;
    if (this.hasZeroPivot()) return 0;
    const alternating = tabulate(n, 1, (i) => (i % 2 ? -1 : 1) * (1 + i / Math.max(n - 1, 1)));
    let estimate = oneNorm(this.solve(alternating)) / oneNorm(alternating);
    let x = tabulate(n, 1, () => 1 / n);
    for (let iteration = 0; iteration < 5; iteration++) {
      const y = this.solve(x);
      estimate = Math.max(estimate, oneNorm(y));
      const slope = this.solveTransposed(y.map((value) => (value < 0 ? -1 : 1)));
      const steepest = maxAbs(slope);
      if (iteration > 0 && steepest <= slope.inner(x)) break;
      const best = slope.data.findIndex((value) => Math.abs(value) === steepest);
      x = tabulate(n, 1, (i) => Number(i === best));
    }
    return Number.isFinite(estimate) ? 1 / estimate / this.norm : 0;
  }

  /** A⁻¹B. Throws only if a pivot is exactly zero: see `isSingular` and `rcond`. */
  solve(B: Matrix): Matrix {
    this.requireSolvable(B);
    const permuted = scaleRows(B, this.rowScale).select(this.order, null);
    const Y = solveTriangular(this.factors, permuted, { stored: 'lower', unitDiagonal: true });
    return scaleRows(solveTriangular(this.factors, Y, { stored: 'upper' }), this.columnScale);
  }

  /** A⁻ᵀB */
  solveTransposed(B: Matrix): Matrix {
    this.requireSolvable(B);
    const { factors, order } = this;
    const scaled = scaleRows(B, this.columnScale);
    const Y = solveTriangular(factors, scaled, { stored: 'upper', transposed: true });
    const X = solveTriangular(factors, Y, {
      stored: 'lower',
      transposed: true,
      unitDiagonal: true,
    });
    return scaleRows(X.select(inverseOrder(order), null), this.rowScale);
  }

  private hasZeroPivot(): boolean {
    return this.order.some((_, i) => this.factors.get(i, i) === 0);
  }

  private requireSolvable(B: Matrix): void {
    requireRows(B, this.order.length);
    if (this.hasZeroPivot()) throw singularMatrix();
  }
}

/** A⁻¹B. Throws a `NumericalError` if A is singular to working precision. */
export function solve(A: Matrix, B: Matrix): Matrix {
  const factors = new LU(A);
  if (factors.isSingular) throw singularMatrix();
  return factors.solve(B);
}

export function inverse(A: Matrix): Matrix {
  return solve(A, identity(A.rows));
}

export function determinant(A: Matrix): number {
  return new LU(A).determinant;
}

/** The test of `isSingular`, on L and U packed into one matrix. */
export function losesPivot({ rows: n, data }: Matrix): boolean {
  for (let k = 0; k < n; k++) {
    let cancelled = 0;
    for (let j = 0; j < k; j++) cancelled += Math.abs(data[k * n + j] * data[j * n + k]);
    if (Math.abs(data[k * n + k]) <= (k + 1) * EPSILON * cancelled) return true;
  }
  return false;
}

export function singularMatrix(): NumericalError {
  return new NumericalError('The matrix is singular to working precision.');
}

/** Fills in powers of two that bring the largest entry of each row, then each column, near 1. */
export function findEquilibration(A: Matrix, rows: Float64Array, columns: Float64Array): void {
  const { rows: n, data } = A;
  columns.fill(0);
  for (let i = 0; i < n; i++) {
    let most = 0;
    for (let j = 0; j < n; j++) most = Math.max(most, Math.abs(data[i * n + j]));
    rows[i] = 1 / powerOfTwo(most);
    for (let j = 0; j < n; j++) {
      columns[j] = Math.max(columns[j], rows[i] * Math.abs(data[i * n + j]));
    }
  }
  for (let j = 0; j < n; j++) columns[j] = 1 / powerOfTwo(columns[j]);
}

/** Overwrites A with L and U, and returns the sign of the permutation. */
function eliminate(A: Matrix, order: number[]): number {
  const n = A.rows;
  const { heap, axpy, multiplyAdd } = workspace(n * n);
  heap.set(A.data);
  let sign = 1;
  for (let first = 0; first < n; first += BLOCK) {
    const end = Math.min(first + BLOCK, n);
    for (let k = first; k < end; k++) {
      let best = k;
      for (let i = k + 1; i < n; i++) {
        if (Math.abs(heap[i * n + k]) > Math.abs(heap[best * n + k])) best = i;
      }
      if (best !== k) {
        for (let j = 0; j < n; j++) exchange(heap, k * n + j, best * n + j);
        [order[k], order[best]] = [order[best], order[k]];
        sign = -sign;
      }
      const pivot = heap[k * n + k];
      if (pivot === 0) continue;
      for (let i = k + 1; i < n; i++) {
        const factor = (heap[i * n + k] /= pivot);
        if (factor !== 0) axpy(end - k - 1, -factor, k * n + k + 1, i * n + k + 1);
      }
    }
    if (end === n) break;
    for (let i = first + 1; i < end; i++) {
      for (let k = first; k < i; k++) axpy(n - end, -heap[i * n + k], k * n + end, i * n + end);
    }
    const [below, right, rest] = [end * n + first, first * n + end, end * n + end];
    multiplyAdd(n - end, n - end, end - first, -1, below, n, 1, right, n, 1, rest, n);
  }
  A.data.set(heap.subarray(0, n * n));
  return sign;
}
