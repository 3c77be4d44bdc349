import { AbstractMatrix } from 'ml-matrix';
import { ShapeError } from './errors.ts';
import { gemm } from './gemm.ts';

/**
 * A dense real matrix, row by row in one flat array.
 *
 * The methods defined here return new matrices. Those inherited from ml-matrix serve its users:
 * many of them (`add`, `mul`, `neg`) work in place, so Sigmapad's own code avoids them.
 */
export class Matrix extends AbstractMatrix {
  override readonly rows: number;
  override readonly columns: number;
  readonly data: Float64Array;

  /** Zeros, or a view of `data`, which is not copied. */
  constructor(
    rows: number,
    columns: number,
    data: Float64Array = new Float64Array(rows * columns),
  ) {
    super();
    if (data.length !== rows * columns) {
      throw new ShapeError(`${data.length} numbers cannot fill a ${rows}×${columns} matrix.`);
    }
    this.rows = rows;
    this.columns = columns;
    this.data = data;
  }

  get(row: number, column: number): number {
    return this.data[row * this.columns + column];
  }

  set(row: number, column: number, value: number): this {
    this.data[row * this.columns + column] = value;
    return this;
  }

  /** The size as users read it, such as `3×2`. */
  get shape(): string {
    return `${this.rows}×${this.columns}`;
  }

  /** The transpose. */
  get T(): Matrix {
    const { rows, columns, data } = this;
    const result = new Float64Array(data.length);
    for (let i = 0; i < rows; i++) {
      for (let j = 0; j < columns; j++) result[j * rows + i] = data[i * columns + j];
    }
    return new Matrix(columns, rows, result);
  }

  copy(): Matrix {
    return new Matrix(this.rows, this.columns, this.data.slice());
  }

  /** this + factor · other */
  plus(other: Matrix, factor = 1): Matrix {
    this.requireSameShape(other);
    const result = this.data.slice();
    const { data } = other;
    for (let i = 0; i < result.length; i++) result[i] += factor * data[i];
    return new Matrix(this.rows, this.columns, result);
  }

  minus(other: Matrix): Matrix {
    return this.plus(other, -1);
  }

  /** The product with a matrix or a number. */
  times(other: Matrix | number): Matrix {
    if (typeof other === 'number') {
      const result = this.data.slice();
      for (let i = 0; i < result.length; i++) result[i] *= other;
      return new Matrix(this.rows, this.columns, result);
    }
    if (this.columns !== other.rows) {
      throw new ShapeError(`A ${this.shape} matrix cannot multiply a ${other.shape} matrix.`);
    }
    const result = new Matrix(this.rows, other.columns);
    gemm(this.rows, other.columns, this.columns, this.data, other.data, result.data);
    return result;
  }

  /** this · other', without forming the transpose. */
  timesTransposed(other: Matrix): Matrix {
    if (this.columns !== other.columns) return this.times(other.T);
    const result = new Matrix(this.rows, other.rows);
    gemm(this.rows, other.rows, this.columns, this.data, other.data, result.data, 'right');
    return result;
  }

  /** this' · other, without forming the transpose. */
  transposedTimes(other: Matrix): Matrix {
    if (this.rows !== other.rows) return this.T.times(other);
    const result = new Matrix(this.columns, other.columns);
    gemm(this.columns, other.columns, this.rows, this.data, other.data, result.data, 'left');
    return result;
  }

  /** The entrywise product. */
  timesEach(other: Matrix): Matrix {
    this.requireSameShape(other);
    const result = this.data.slice();
    for (let i = 0; i < result.length; i++) result[i] *= other.data[i];
    return new Matrix(this.rows, this.columns, result);
  }

  /** The sum of the entrywise products, tr(this' other). */
  inner(other: Matrix): number {
    this.requireSameShape(other);
    let sum = 0;
    for (let i = 0; i < this.data.length; i++) sum += this.data[i] * other.data[i];
    return sum;
  }

  map(change: (value: number, row: number, column: number) => number): Matrix {
    const { rows, columns, data } = this;
    const result = new Float64Array(data.length);
    for (let i = 0; i < rows; i++) {
      for (let j = 0; j < columns; j++) {
        result[i * columns + j] = change(data[i * columns + j], i, j);
      }
    }
    return new Matrix(rows, columns, result);
  }

  /** (this + this') / 2 */
  symmetrised(): Matrix {
    const { rows: n, data } = this;
    if (n !== this.columns) throw new ShapeError(`A ${this.shape} matrix cannot be symmetric.`);
    const result = data.slice();
    for (let i = 1; i < n; i++) {
      for (let j = 0; j < i; j++) {
        result[i * n + j] = result[j * n + i] = (data[i * n + j] + data[j * n + i]) / 2;
      }
    }
    return new Matrix(n, n, result);
  }

  /** A copy of the block of the given size whose top left entry is at (row, column). */
  block(row: number, column: number, rows: number, columns: number): Matrix {
    this.requireRoom(row, column, rows, columns);
    const result = new Matrix(rows, columns);
    for (let i = 0; i < rows; i++) {
      const start = (row + i) * this.columns + column;
      for (let j = 0; j < columns; j++) result.data[i * columns + j] = this.data[start + j];
    }
    return result;
  }

  /** Overwrites, in place, the block whose top left entry is at (row, column). */
  setBlock(row: number, column: number, block: Matrix): this {
    const { rows, columns, data } = block;
    this.requireRoom(row, column, rows, columns);
    for (let i = 0; i < rows; i++) {
      const start = (row + i) * this.columns + column;
      for (let j = 0; j < columns; j++) this.data[start + j] = data[i * columns + j];
    }
    return this;
  }

  /** The entries in the listed rows and columns; `null` lists them all. */
  select(rows: readonly number[] | null, columns: readonly number[] | null): Matrix {
    const result = new Matrix(rows?.length ?? this.rows, columns?.length ?? this.columns);
    const width = result.columns;
    for (let i = 0; i < result.rows; i++) {
      const start = (rows ? rows[i] : i) * this.columns;
      for (let j = 0; j < width; j++) {
        result.data[i * width + j] = this.data[start + (columns ? columns[j] : j)];
      }
    }
    return result;
  }

  private requireSameShape(other: Matrix): void {
    if (this.rows !== other.rows || this.columns !== other.columns) {
      throw new ShapeError(`A ${this.shape} matrix does not match a ${other.shape} matrix.`);
    }
  }

  private requireRoom(row: number, column: number, rows: number, columns: number): void {
    if (row < 0 || column < 0 || row + rows > this.rows || column + columns > this.columns) {
      throw new ShapeError(`A ${rows}×${columns} block does not fit in a ${this.shape} matrix.`);
    }
  }
}

/** re + i·im, both of one size. */
export interface ComplexMatrix {
  re: Matrix;
  im: Matrix;
}

/** A list of complex numbers, such as poles. */
export interface ComplexVector {
  re: number[];
  im: number[];
}
