import { Matrix, stack, vectorNorm, zeros } from '../../../linalg/index.ts';

/**
 * Orthonormal rows, by Gram–Schmidt done twice. Unlike a QR factorisation it keeps the order of the
 * rows, passes over those that add nothing, and leaves exact zeros where no row has an entry.
 */
export class GrowingBasis {
  private readonly rows: Float64Array[] = [];

  constructor(private readonly width: number) {}

  get count(): number {
    return this.rows.length;
  }

  get matrix(): Matrix {
    const { width } = this;
    return stack([zeros(0, width), ...this.rows.map((row) => new Matrix(1, width, row))]);
  }

  /** Removes from the row, in place, its part in the basis, and gives that part's coordinates. */
  project(row: Float64Array): number[] {
    const coordinates = this.rows.map(() => 0);
    for (let pass = 0; pass < 2; pass++) {
      this.rows.forEach((unit, j) => {
        let overlap = 0;
        for (let i = 0; i < row.length; i++) overlap += unit[i] * row[i];
        if (overlap === 0) return;
        for (let i = 0; i < row.length; i++) row[i] -= overlap * unit[i];
        coordinates[j] += overlap;
      });
    }
    return coordinates;
  }

  /** Gives the row's coordinates, after adding its remainder if that is longer than `negligible`. */
  add(row: ArrayLike<number>, negligible: number): number[] {
    const rest = Float64Array.from(row);
    const coordinates = this.project(rest);
    const length = vectorNorm(rest);
    if (length <= negligible) return coordinates;
    this.rows.push(rest.map((entry) => entry / length));
    return [...coordinates, length];
  }
}

/** Lists of coordinates as the rows of a matrix, filled up with zeros. */
export function padded(rows: readonly number[][], columns: number): Matrix {
  const result = zeros(rows.length, columns);
  rows.forEach((row, i) => result.data.set(row, i * columns));
  return result;
}

export function rowOf({ columns, data }: Matrix, i: number): Float64Array {
  return data.subarray(i * columns, (i + 1) * columns);
}

/** The columns in which any entry is not zero. */
export function usedColumns({ columns, data }: Matrix): number[] {
  const used = new Set<number>();
  data.forEach((entry, at) => entry !== 0 && used.add(at % columns));
  return [...used].sort((a, b) => a - b);
}
