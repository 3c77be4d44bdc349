import { Affine, type Program, type Solution, entriesOf, product } from '../../../conic/index.ts';
import { type Matrix, diagonal, semidefiniteFactor, zeros } from '../../../linalg/index.ts';
import { type MeanPath, follow } from './mean-plan.ts';
import { type Row, mapSteps } from './problem.ts';
import type { Setting } from './setting.ts';

/** b − a'mu, or b − a'v */
export function marginOn({ mu, v }: MeanPath, { on, step, normal, bound }: Row): number {
  return bound - normal.inner((on === 'state' ? mu : v)[step]);
}

/** The square roots F' of a sequence of weights, with F F' = weight. */
export function rootsOf(weights: readonly Matrix[]): Matrix[] {
  return mapSteps([weights], (weight) => semidefiniteFactor(weight).T);
}

/**
 * The mean as a departure from the plan. The plan is optimal, so a departure adds just its own
 * squares to the cost, and the mean's share, often nearly all, costs the solver no digits.
 */
export class MeanModel {
  private readonly state: Affine[];
  private readonly input: Affine[];

  /** If the mean need not move, it has no variables. */
  constructor(
    program: Program,
    private readonly setting: Setting,
    moves: boolean,
  ) {
    const { problem, units, plan } = setting;
    const { n, A, B } = problem;
    const departure = (scales: Float64Array): Affine =>
      moves
        ? product(diagonal(scales), program.vector(scales.length))
        : Affine.from(zeros(scales.length, 1));
    this.input = A.map(() => departure(units.input));
    this.state = [Affine.from(zeros(n, 1)), ...A.map(() => departure(units.state))];
    if (!moves) return;
    const perUnit = diagonal(units.state.map((unit) => 1 / unit));
    this.input.forEach((v, k) => {
      const next = product(A[k], this.state[k]).plus(product(B[k], v));
      program.requireEqual(product(perUnit, this.state[k + 1].minus(next)), 0);
    });
    program.requireEqual(product(plan.aim, this.state[problem.N]), 0);
  }

  /** The sum of their squares is the cost above the plan's. */
  costRoots(): Affine[] {
    const { N, Q, R, softWeight = 0 } = this.setting.problem;
    if (this.input[0].isConstant) return [];
    return [
      ...rootsOf(Q).map((root, k) => product(root, this.state[k])),
      ...rootsOf(R).map((root, k) => product(root, this.input[k])),
      this.state[N].times(Math.sqrt(softWeight)),
    ];
  }

  /** The sum of its squares is Σ v'R v. */
  effortRoots(): Affine {
    const { problem, plan } = this.setting;
    return entriesOf(
      rootsOf(problem.R).map((root, k) => product(root, this.input[k].plus(plan.v[k]))),
    );
  }

  margin(row: Row): Affine {
    const departure = this[row.on][row.step].inner(row.normal);
    return departure.times(-1).plus(marginOn(this.setting.plan, row));
  }

  /** The feedforward inputs v. */
  inputs(solution: Solution): Matrix[] {
    const { problem, plan } = this.setting;
    if (this.input[0].isConstant) return plan.v;
    return follow(problem, plan, {
      mu: this.state.map((departure, k) => plan.mu[k].plus(solution.value(departure))),
      v: this.input.map((departure, k) => plan.v[k].plus(solution.value(departure))),
    });
  }
}
