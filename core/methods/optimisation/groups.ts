import { Matrix } from '../../linalg/index.ts';

/** The label of an entry that is in no group, and must be zero. */
export const FORBIDDEN = -1;

/** A partition of the entries of a matrix, read row by row. */
export class Groups {
  constructor(
    /** The zero-based group of each entry. */
    readonly labels: Int32Array,
    readonly count: number,
  ) {}

  /** Every entry on its own. */
  static entries(count: number): Groups {
    return Groups.rows(count, 1);
  }

  static rows(rows: number, columns: number): Groups {
    const labels = new Int32Array(rows * columns).map((_, k) => Math.floor(k / columns));
    return new Groups(labels, rows);
  }

  /** The inner product of A and B over each group. */
  inner(A: Matrix, B: Matrix): Float64Array {
    const { labels } = this;
    const totals = new Float64Array(this.count);
    for (let k = 0; k < labels.length; k++) {
      if (labels[k] !== FORBIDDEN) totals[labels[k]] += A.data[k] * B.data[k];
    }
    return totals;
  }

  norms(A: Matrix): Float64Array {
    const norms = this.inner(A, A);
    for (let g = 0; g < norms.length; g++) norms[g] = Math.sqrt(norms[g]);
    return norms;
  }

  /** A with each group multiplied by its factor, and the forbidden entries zero. */
  scale(A: Matrix, factors: ArrayLike<number>): Matrix {
    const { labels } = this;
    const result = new Float64Array(labels.length);
    for (let k = 0; k < labels.length; k++) {
      const factor = labels[k] === FORBIDDEN ? 0 : factors[labels[k]];
      if (factor !== 0) result[k] = factor * A.data[k];
    }
    return new Matrix(A.rows, A.columns, result);
  }
}
