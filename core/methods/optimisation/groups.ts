import { Matrix } from '../../linalg/index.ts';

/** The label of an entry that is in no group, and must be zero. */
export const FORBIDDEN = -1;

/** A partition of the entries of a matrix, read row by row. */
export class Groups {
  /** Where each run of equal labels begins, and where the last one ends. */
  private readonly starts: Int32Array;

  constructor(
    /** The zero-based group of each entry. */
    readonly labels: Int32Array,
    readonly count: number,
  ) {
    const starts = [];
    for (let k = 0; k < labels.length; k++)
      if (k === 0 || labels[k] !== labels[k - 1]) starts.push(k);
    this.starts = Int32Array.from([...starts, labels.length]);
  }

  /** Every entry on its own. */
  static entries(count: number): Groups {
    return Groups.rows(count, 1);
  }

  static rows(rows: number, columns: number): Groups {
    const labels = new Int32Array(rows * columns).map((_, k) => Math.floor(k / columns));
    return new Groups(labels, rows);
  }

  /** The inner product of A and B over each group. */
  inner({ data: a }: Matrix, { data: b }: Matrix): Float64Array {
    const { labels, starts } = this;
    const totals = new Float64Array(this.count);
    for (let run = 1, k = 0; run < starts.length; run++) {
      const group = labels[k];
      let total = 0;
      for (const end = starts[run]; k < end; k++) total += a[k] * b[k];
      if (group !== FORBIDDEN) totals[group] += total;
    }
    return totals;
  }

  norms(A: Matrix): Float64Array {
    const norms = this.inner(A, A);
    for (let g = 0; g < norms.length; g++) norms[g] = Math.sqrt(norms[g]);
    return norms;
  }

  /** A with each group multiplied by its factor, and the forbidden entries zero. */
  scale(A: Matrix, factors: Float64Array): Matrix {
    return this.addScaled(new Matrix(A.rows, A.columns), A, factors);
  }

  /** Adds `scale(A, factors)` to the target, in place, and returns the target. */
  addScaled(target: Matrix, { data: from }: Matrix, factors: Float64Array): Matrix {
    const { labels, starts } = this;
    const to = target.data;
    for (let run = 1; run < starts.length; run++) {
      const end = starts[run];
      let k = starts[run - 1];
      const factor = labels[k] === FORBIDDEN ? 0 : factors[labels[k]];
      if (factor !== 0) for (; k < end; k++) to[k] += factor * from[k];
    }
    return target;
  }
}
