// What each block of a gain is worth, by the model ⟨∇J, D⟩ + Σᵢ Rᵢᵢ Dᵢ X Dᵢ' of the H2 cost. In it a
// row that loses a state makes up for that with the others, as in a regression. It is rough far from
// the LQR gain, and does not see that one input can stand in for another, so it only ranks.
import {
  type Matrix,
  cholesky,
  column,
  solveCholesky,
  identity,
  range,
  zeros,
} from '../../../linalg/index.ts';
import { FORBIDDEN, type Groups } from '../../optimisation/index.ts';
import type { Assessment } from '../h2/index.ts';

/** The share by which each variance is raised, so that states that move as one can be told apart. */
const RIDGE = 1e-9;

export class GainModel {
  private readonly X: Matrix;
  private readonly gradient: Matrix;
  private readonly R: Matrix;

  /** K is optimal on its own pattern, and `loop` is its assessment. */
  constructor(
    private readonly K: Matrix,
    loop: Assessment,
    private readonly blocks: Groups,
  ) {
    const floor = RIDGE ** 2 * loop.X.trace() || 1;
    this.X = loop.X.map((entry, i, j) => (i === j ? Math.abs(entry) * (1 + RIDGE) + floor : entry));
    this.gradient = loop.gradient();
    this.R = loop.inputPrice();
  }

  /** The rise in cost from dropping each kept block, and the fall from adding each other one. */
  worth(kept: readonly boolean[]): Float64Array {
    const { K, X, R, gradient } = this;
    const worth = new Float64Array(this.blocks.count);
    for (const i of range(K.rows)) {
      const used = this.columnsOf(i, kept);
      const precision = this.regress(used, identity(used.length));
      for (const [block, columns] of this.blocksIn(i)) {
        if (kept[block]) {
          const places = columns.map((j) => used.indexOf(j));
          const gains = K.select([i], columns).T;
          worth[block] += R.get(i, i) * inverseForm(precision.select(places, places), gains);
        } else {
          const cross = X.select(columns, used);
          const unexplained = X.select(columns, columns).minus(
            cross.times(precision).times(cross.T),
          );
          const slope = gradient.select([i], columns).T;
          worth[block] += inverseForm(unexplained, slope) / (4 * R.get(i, i));
        }
      }
    }
    return worth;
  }

  /** The gain on the kept blocks that minimises the model. `descent` scales the step down the gradient. */
  minimiser(kept: readonly boolean[], descent: number): Matrix {
    const { K, X, R, gradient } = this;
    const [Y, Z] = [K.times(X), zeros(K.rows, K.columns)];
    for (const i of range(K.rows)) {
      const used = this.columnsOf(i, kept);
      const target = used.map(
        (j) => Y.get(i, j) - (descent * gradient.get(i, j)) / (2 * R.get(i, i)),
      );
      const gains = this.regress(used, column(target));
      used.forEach((j, place) => Z.set(i, j, gains.data[place]));
    }
    return Z;
  }

  /** Solves with the covariance of the used states, or with its diagonal if rounding leaves that indefinite. */
  private regress(used: readonly number[], right: Matrix): Matrix {
    const factor = cholesky(this.X.select(used, used));
    if (factor) return solveCholesky(factor, right);
    return right.map((entry, place) => entry / this.X.get(used[place], used[place]));
  }

  private blocksIn(row: number): Map<number, number[]> {
    const members = new Map<number, number[]>();
    for (const j of range(this.K.columns)) {
      const block = this.blocks.labels[row * this.K.columns + j];
      if (block !== FORBIDDEN) members.set(block, [...(members.get(block) ?? []), j]);
    }
    return members;
  }

  private columnsOf(row: number, kept: readonly boolean[]): number[] {
    return [...this.blocksIn(row)].flatMap(([block, columns]) => (kept[block] ? columns : []));
  }
}

/** v'M⁻¹v. It is 0 if rounding has left M indefinite: those states then say nothing new. */
function inverseForm(M: Matrix, v: Matrix): number {
  const factor = cholesky(M);
  return factor ? v.inner(solveCholesky(factor, v)) : 0;
}
