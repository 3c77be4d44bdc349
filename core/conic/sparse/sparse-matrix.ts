import { type Matrix, range, zeros } from '../../linalg/index.ts';

/** Compressed rows: row i holds the entries from `starts[i]` up to `starts[i + 1]`, in any order. */
export class SparseMatrix {
  constructor(
    readonly rows: number,
    readonly columns: number,
    readonly starts: Int32Array,
    readonly indices: Int32Array,
    readonly values: Float64Array,
  ) {}

  static zero(rows: number, columns: number): SparseMatrix {
    const starts = new Int32Array(rows + 1);
    return new SparseMatrix(rows, columns, starts, new Int32Array(0), new Float64Array(0));
  }

  static fromDense(M: Matrix): SparseMatrix {
    const builder = new SparseBuilder(M.columns);
    for (let i = 0; i < M.rows; i++) {
      for (let j = 0; j < M.columns; j++) builder.add(j, M.get(i, j));
      builder.endRow();
    }
    return builder.finish();
  }

  toDense(): Matrix {
    const { rows, columns, starts, indices, values } = this;
    const M = zeros(rows, columns);
    for (let i = 0; i < rows; i++) {
      for (let at = starts[i]; at < starts[i + 1]; at++) M.set(i, indices[at], values[at]);
    }
    return M;
  }

  /** y ← y + factor·M x */
  multiplyAdd(factor: number, x: Float64Array, y: Float64Array): void {
    const { rows, starts, indices, values } = this;
    for (let i = 0; i < rows; i++) {
      const end = starts[i + 1];
      let total = 0;
      for (let at = starts[i]; at < end; at++) total += values[at] * x[indices[at]];
      y[i] += factor * total;
    }
  }

  /** y ← y + factor·M'x */
  multiplyAddTransposed(factor: number, x: Float64Array, y: Float64Array): void {
    const { rows, starts, indices, values } = this;
    for (let i = 0; i < rows; i++) {
      const end = starts[i + 1];
      const weight = factor * x[i];
      for (let at = starts[i]; at < end; at++) y[indices[at]] += values[at] * weight;
    }
  }

  /** The transpose, with each row's entries in ascending order. */
  get T(): SparseMatrix {
    const starts = new Int32Array(this.columns + 1);
    for (let at = 0; at < this.indices.length; at++) starts[this.indices[at] + 1]++;
    for (let j = 0; j < this.columns; j++) starts[j + 1] += starts[j];
    const next = starts.slice();
    const indices = new Int32Array(this.indices.length);
    const values = new Float64Array(this.values.length);
    for (let i = 0; i < this.rows; i++) {
      for (let at = this.starts[i]; at < this.starts[i + 1]; at++) {
        const place = next[this.indices[at]]++;
        indices[place] = i;
        values[place] = this.values[at];
      }
    }
    return new SparseMatrix(this.columns, this.rows, starts, indices, values);
  }

  /** factor · diag(left) M diag(right) */
  scaled(left: Float64Array, right: Float64Array, factor = 1): SparseMatrix {
    const { rows, columns, starts, indices } = this;
    const values = this.values.slice();
    for (let i = 0; i < rows; i++) {
      const weight = factor * left[i];
      for (let at = starts[i]; at < starts[i + 1]; at++) values[at] *= weight * right[indices[at]];
    }
    return new SparseMatrix(rows, columns, starts, indices, values);
  }

  /** M x */
  times(x: Float64Array): Float64Array {
    const y = new Float64Array(this.rows);
    this.multiplyAdd(1, x, y);
    return y;
  }

  /** Where the entries of row i lie in `indices` and `values`. */
  placesIn(i: number): number[] {
    return range(this.starts[i + 1] - this.starts[i]).map((k) => this.starts[i] + k);
  }

  /** Entry i of M x. */
  rowTimes(i: number, x: Float64Array): number {
    const { starts, indices, values } = this;
    let total = 0;
    for (let at = starts[i]; at < starts[i + 1]; at++) total += values[at] * x[indices[at]];
    return total;
  }

  /** |M| |x|: the size of the terms that are summed in each entry of M x. */
  termSizes(x: Float64Array): Float64Array {
    const { rows, starts, indices, values } = this;
    const sizes = new Float64Array(rows);
    for (let i = 0; i < rows; i++) {
      const end = starts[i + 1];
      for (let at = starts[i]; at < end; at++) sizes[i] += Math.abs(values[at] * x[indices[at]]);
    }
    return sizes;
  }

  diagonal(): Float64Array {
    const diagonal = new Float64Array(this.rows);
    for (let i = 0; i < this.rows; i++) {
      for (let at = this.starts[i]; at < this.starts[i + 1]; at++) {
        if (this.indices[at] === i) diagonal[i] = this.values[at];
      }
    }
    return diagonal;
  }

  /** Of a symmetric matrix: the connected components of its graph, without its empty rows. */
  coupledGroups(): number[][] {
    const { starts, indices } = this;
    const seen = new Set<number>();
    const groups: number[][] = [];
    for (let first = 0; first < this.rows; first++) {
      if (seen.has(first) || starts[first] === starts[first + 1]) continue;
      // A set's iterator also visits what is added on the way.
      const group = new Set([first]);
      for (const i of group) {
        seen.add(i);
        for (let at = starts[i]; at < starts[i + 1]; at++) group.add(indices[at]);
      }
      groups.push([...group]);
    }
    return groups;
  }

  /** The entries in the listed rows and the same columns. */
  denseBlock(listed: readonly number[]): Matrix {
    const placeOf = new Map(listed.map((index, place) => [index, place]));
    const block = zeros(listed.length);
    listed.forEach((i, row) => {
      for (let at = this.starts[i]; at < this.starts[i + 1]; at++) {
        const column = placeOf.get(this.indices[at]);
        if (column !== undefined) block.set(row, column, this.values[at]);
      }
    });
    return block;
  }

  /** factor · M'M */
  gram(factor: number): SparseMatrix {
    const { starts, indices, values } = this.T;
    const result = new SparseBuilder(this.columns);
    for (let j = 0; j < this.columns; j++) {
      for (let at = starts[j]; at < starts[j + 1]; at++) {
        result.addRowOf(this, indices[at], factor * values[at]);
      }
      result.endRow();
    }
    return result.finish();
  }
}

/** Builds a sparse matrix row by row. Entries added to one place are summed, and zeros dropped. */
export class SparseBuilder {
  private readonly starts = [0];
  private indices = new Int32Array(16);
  private values = new Float64Array(16);
  private count = 0;
  private rowStart = 0;
  /** For each column, where its entry was last put. */
  private readonly placeOf: Int32Array;

  constructor(private readonly columns: number) {
    this.placeOf = new Int32Array(columns);
  }

  get rowCount(): number {
    return this.starts.length - 1;
  }

  add(column: number, value: number): void {
    const place = this.placeOf[column];
    if (place >= this.rowStart && place < this.count && this.indices[place] === column) {
      this.values[place] += value;
      return;
    }
    if (this.count === this.indices.length) this.grow();
    this.placeOf[column] = this.count;
    this.indices[this.count] = column;
    this.values[this.count++] = value;
  }

  addRowOf(M: SparseMatrix, row: number, factor: number): void {
    for (let at = M.starts[row]; at < M.starts[row + 1]; at++) {
      this.add(M.indices[at], factor * M.values[at]);
    }
  }

  endRow(): void {
    const { indices, values } = this;
    let kept = this.rowStart;
    for (let at = this.rowStart; at < this.count; at++) {
      if (values[at] === 0) continue;
      indices[kept] = indices[at];
      values[kept++] = values[at];
    }
    this.count = this.rowStart = kept;
    this.starts.push(kept);
  }

  finish(): SparseMatrix {
    const indices = this.indices.subarray(0, this.count);
    const values = this.values.subarray(0, this.count);
    const starts = new Int32Array(this.starts);
    return new SparseMatrix(starts.length - 1, this.columns, starts, indices, values);
  }

  private grow(): void {
    const { indices, values } = this;
    this.indices = new Int32Array(4 * this.count);
    this.values = new Float64Array(4 * this.count);
    this.indices.set(indices);
    this.values.set(values);
  }
}
