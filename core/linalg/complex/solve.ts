import { cholesky as realCholesky } from '../cholesky.ts';
import { range } from '../construct.ts';
import { findEquilibration, losesPivot, singularMatrix } from '../lu.ts';
import type { ComplexMatrix } from '../matrix.ts';
import { requireFinite, requireRows, requireSquare } from '../norms.ts';
import { scaleBoth, scaleRows } from '../scaling.ts';
import {
  abs,
  adjoint,
  divide,
  embed,
  entry,
  identity,
  mapParts,
  multiply,
  unembed,
  type Complex,
} from './arithmetic.ts';
import { Sheet } from './sheet.ts';

const ONE: Complex = { re: 1, im: 0 };

/** The complex counterpart of the real `LU`. */
export class LU {
  readonly order: number[];
  private readonly factors: ComplexMatrix;
  private readonly rowScale: Float64Array;
  private readonly columnScale: Float64Array;
  private sign = 1;

  constructor(A: ComplexMatrix, { equilibrate = true } = {}) {
    requireSquare(A.re);
    requireFinite(A.re, A.im);
    const n = A.re.rows;
    this.rowScale = new Float64Array(n).fill(1);
    this.columnScale = new Float64Array(n).fill(1);
    if (equilibrate) findEquilibration(abs(A), this.rowScale, this.columnScale);
    this.order = range(n);
    this.factors = this.eliminate(
      mapParts(A, (part) => scaleBoth(part, this.rowScale, this.columnScale)),
    );
  }

  get L(): ComplexMatrix {
    const { re, im } = mapParts(this.factors, (part) => part.map((x, i, j) => (j < i ? x : 0)));
    return { re: re.plus(identity(re.rows).re), im };
  }

  get U(): ComplexMatrix {
    return mapParts(this.factors, (part) => part.map((x, i, j) => (j < i ? 0 : x)));
  }

  get isSingular(): boolean {
    return losesPivot(abs(this.factors));
  }

  get determinant(): Complex {
    let product: Complex = { re: this.sign, im: 0 };
    this.order.forEach((row, i) => {
      const { re, im } = entry(this.factors, i, i);
      const scale = this.rowScale[row] * this.columnScale[i];
      product = multiply(product, { re: re / scale, im: im / scale });
    });
    return product;
  }

  /** A⁻¹B. Throws only if a pivot is exactly zero: see `isSingular`. */
  solve(B: ComplexMatrix): ComplexMatrix {
    requireRows(B.re, this.order.length);
    const permuted = mapParts(B, (part) => scaleRows(part, this.rowScale).select(this.order, null));
    const X = solveUpper(this.factors, substitute(this.factors, permuted, 'unit lower'));
    return mapParts(X, (part) => scaleRows(part, this.columnScale));
  }

  private eliminate(A: ComplexMatrix): ComplexMatrix {
    const { order } = this;
    const n = order.length;
    const sheet = new Sheet(n * n);
    sheet.write(0, A);
    for (let k = 0; k < n; k++) {
      let best = k;
      for (let i = k + 1; i < n; i++) {
        if (sheet.modulus(i * n + k) > sheet.modulus(best * n + k)) best = i;
      }
      if (best !== k) {
        sheet.exchange(n, k * n, best * n);
        [order[k], order[best]] = [order[best], order[k]];
        this.sign = -this.sign;
      }
      for (let i = k + 1; i < n; i++) {
        if (sheet.modulus(i * n + k) === 0) continue;
        const { re, im } = divide(sheet.get(i * n + k), sheet.get(k * n + k));
        sheet.set(i * n + k, re, im);
        sheet.axpy(n - k - 1, -re, -im, k * n + k + 1, i * n + k + 1);
      }
    }
    return sheet.read(0, n, n);
  }
}

/** A⁻¹B. Throws a `NumericalError` if A is singular to working precision. */
export function solve(A: ComplexMatrix, B: ComplexMatrix): ComplexMatrix {
  const factors = new LU(A);
  if (factors.isSingular) throw singularMatrix();
  return factors.solve(B);
}

export function inverse(A: ComplexMatrix): ComplexMatrix {
  return solve(A, identity(A.re.rows));
}

/** The lower triangular L with L L* = A, or `null` if the Hermitian A is not positive definite. */
export function cholesky(A: ComplexMatrix): ComplexMatrix | null {
  const embedded = realCholesky(embed(A));
  if (!embedded) return null;
  const L = unembed(embedded);
  for (let i = 0; i < L.im.rows; i++) L.im.set(i, i, 0);
  return L;
}

/** L⁻¹B */
export function solveLower(L: ComplexMatrix, B: ComplexMatrix): ComplexMatrix {
  return substitute(L, B, 'lower');
}

/** U⁻¹B */
export function solveUpper(U: ComplexMatrix, B: ComplexMatrix): ComplexMatrix {
  return substitute(U, B, 'upper');
}

/** A⁻¹B, given the Cholesky factor L of A. */
export function solveCholesky(L: ComplexMatrix, B: ComplexMatrix): ComplexMatrix {
  return solveUpper(adjoint(L), solveLower(L, B));
}

function substitute(
  T: ComplexMatrix,
  B: ComplexMatrix,
  triangle: 'lower' | 'unit lower' | 'upper',
): ComplexMatrix {
  requireRows(B.re, T.re.rows);
  const { rows: n, columns: m } = B.re;
  const sheet = new Sheet(n * m);
  sheet.write(0, B);
  for (let step = 0; step < n; step++) {
    const i = triangle === 'upper' ? n - 1 - step : step;
    const known = triangle === 'upper' ? i + 1 : 0;
    for (let k = known; k < known + step; k++) {
      sheet.axpy(m, -T.re.get(i, k), -T.im.get(i, k), k * m, i * m);
    }
    if (triangle === 'unit lower') continue;
    const pivot = entry(T, i, i);
    if (pivot.re === 0 && pivot.im === 0) throw singularMatrix();
    sheet.scale(m, i * m, divide(ONE, pivot));
  }
  return sheet.read(0, n, m);
}
