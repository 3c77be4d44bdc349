import {
  type Affine,
  type Program,
  SparseBuilder,
  type SparseMatrix,
} from '../../../conic/index.ts';
import { type Matrix, generalisedSymmetricEigen, vectorNorm } from '../../../linalg/index.ts';

const MAX_NEWTON_STEPS = 100;

interface Minimum {
  y: Float64Array;
  end: Float64Array;
  objective: number;
  /** The least of the Lagrangian at the budget's price. */
  lowerBound: number;
}

/**
 * Minimises ‖others‖² + ‖effort‖² + weight·‖end − target‖² subject to ‖effort‖² ≤ budget, for one
 * target after another. All three are affine, and `effort` is linear and one to one.
 *
 * Diagonalised once, so that the effort is ‖y‖², the answer is y = g / (curvature + price), and only
 * the price of the budget is left to find.
 */
export class BudgetedLeastSquares {
  private readonly curvature: number[] = [];
  /** Row i is the change in the variables for a unit of y_i. */
  private readonly basis: SparseMatrix;
  /** Likewise for `end`. */
  private readonly reach: SparseMatrix;
  private readonly endAtRest: Float64Array;
  /** g, but for the target's part. */
  private readonly pull: Float64Array;
  private readonly costAtRest: number;

  constructor(
    program: Program,
    { others, effort, end }: { others: Affine[]; effort: Affine[]; end: Affine },
    private readonly weight: number,
    private readonly budget = Infinity,
  ) {
    const whole = program.toProblem({
      squares: [...others, ...effort, end.times(Math.sqrt(weight))],
    });
    const metric = program.toProblem({ squares: effort }).P;
    const linear = program.linearPart([end]);
    const byVariable = linear.T;
    const basis = new SparseBuilder(metric.rows);
    const reach = new SparseBuilder(end.size);
    for (const group of whole.P.coupledGroups()) {
      const half = (P: SparseMatrix): Matrix => P.denseBlock(group).times(0.5);
      const { values, vectors } = generalisedSymmetricEigen(half(whole.P), half(metric));
      values.forEach((value, i) => {
        // The effort alone gives a curvature of 1; anything less is rounding.
        this.curvature.push(Math.max(value, 1));
        group.forEach((variable, place) => {
          basis.add(variable, vectors.get(place, i));
          reach.addRowOf(byVariable, variable, vectors.get(place, i));
        });
        basis.endRow();
        reach.endRow();
      });
    }
    this.basis = basis.finish();
    this.reach = reach.finish();
    this.endAtRest = new Float64Array(end.constants);
    this.pull = new Float64Array(this.curvature.length);
    this.basis.multiplyAdd(-0.5, whole.q, this.pull);
    this.costAtRest = program.toProblem({ squares: others }).constant;
  }

  solve(target: Float64Array): Minimum {
    const { curvature, weight } = this;
    const g = this.pull.slice();
    this.reach.multiplyAdd(weight, target, g);
    const price = this.priceOfBudget(g);
    const y = g.map((value, i) => value / (curvature[i] + price));
    const end = this.endAtRest.slice();
    this.reach.multiplyAddTransposed(1, y, end);

    let objective = this.costAtRest;
    for (let i = 0; i < end.length; i++) objective += weight * (this.endAtRest[i] - target[i]) ** 2;
    for (let i = 0; i < y.length; i++) objective += y[i] * (curvature[i] * y[i] - 2 * g[i]);
    const unspent = price > 0 ? this.budget - vectorNorm(y) ** 2 : 0;
    return { y, end, objective, lowerBound: objective - price * unspent };
  }

  variables(y: Float64Array): Float64Array {
    const x = new Float64Array(this.basis.columns);
    this.basis.multiplyAddTransposed(1, y, x);
    return x;
  }

  /** Newton's method on 1/‖y‖, which is concave and nearly linear in the price (Moré and Sorensen). */
  private priceOfBudget(g: Float64Array): number {
    const { curvature, budget } = this;
    let price = 0;
    for (let step = 0; step < MAX_NEWTON_STEPS; step++) {
      let effort = 0;
      let slope = 0;
      for (let i = 0; i < g.length; i++) {
        const square = (g[i] / (curvature[i] + price)) ** 2;
        effort += square;
        slope += square / (curvature[i] + price);
      }
      if (effort <= budget * (1 + 1e-13)) break;
      price += (effort / slope) * (Math.sqrt(effort / budget) - 1);
    }
    return price;
  }
}
