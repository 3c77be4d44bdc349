import { LIMITS } from '../../limits.ts';
import { ShapeError } from '../../linalg/index.ts';
import type { ConicOptions, ConicProblem } from '../problem.ts';
import { requireAtMost } from '../size.ts';
import { solveConic } from '../solver.ts';
import { packedIndex } from '../sparse/pattern.ts';
import { SparseBuilder, type SparseMatrix } from '../sparse/sparse-matrix.ts';
import { Affine, type Operand, build } from './affine.ts';
import { entriesOf } from './compose.ts';
import { type Constraint, appendRows, coneOf } from './constraint.ts';
import { Solution } from './solution.ts';

/** A 1×1 expression, or linear + the sum of the squares of every entry of `squares`. */
export type Cost = Operand | { linear?: Operand; squares: readonly Affine[] };

/** Variables and constraints. Solving changes nothing, so one program can serve several costs. */
export class Program {
  constructor(
    private variableCount = 0,
    private readonly constraints: Constraint[] = [],
  ) {}

  /** A program with the same variables and constraints, to which more can be added. */
  copy(): Program {
    return new Program(this.variableCount, [...this.constraints]);
  }

  scalar(): Affine {
    return this.matrix(1, 1);
  }

  vector(length: number): Affine {
    return this.matrix(length, 1);
  }

  matrix(rows: number, columns: number): Affine {
    const first = this.addVariables(rows * columns);
    return build(rows, columns, (entry, i, j) => entry.addVariable(first + i * columns + j, 1));
  }

  symmetric(n: number): Affine {
    const first = this.addVariables(packedIndex(n, 0));
    return build(n, n, (entry, i, j) =>
      entry.addVariable(first + packedIndex(Math.max(i, j), Math.min(i, j)), 1),
    );
  }

  /** A symmetric variable X ⪰ 0. It is cheapest when it appears in no other matrix inequality. */
  semidefinite(n: number): Affine {
    const X = this.symmetric(n);
    this.requireSemidefinite(X);
    return X;
  }

  /** A column of variables that are at least 0. */
  nonnegative(length = 1): Affine {
    const x = this.vector(length);
    this.requireAtLeast(x, 0);
    return x;
  }

  /** left = right. Between symmetric matrices, only one triangle is imposed. */
  requireEqual(left: Operand, right: Operand): Constraint {
    const difference = Affine.from(left).minus(right);
    return this.add('zero', difference, difference.size > 1 && difference.isSymmetric());
  }

  /** left ≥ right, entry by entry. */
  requireAtLeast(left: Operand, right: Operand): Constraint {
    return this.add('nonnegative', Affine.from(left).minus(right));
  }

  /** left ≤ right, entry by entry. */
  requireAtMost(left: Operand, right: Operand): Constraint {
    return this.requireAtLeast(right, left);
  }

  /** M ⪰ 0. Only the symmetric part of M counts. */
  requireSemidefinite(M: Operand): Constraint {
    const expression = Affine.from(M);
    if (expression.rows !== expression.columns) {
      throw new ShapeError(`A matrix inequality must be square, but it is ${expression.shape}.`);
    }
    if (expression.size === 1) return this.add('nonnegative', expression);
    return this.add('semidefinite', expression, true);
  }

  /** ‖x‖ ≤ bound, in the Euclidean norm of all the entries. */
  requireNormAtMost(x: Operand, bound: Operand): Constraint {
    return this.add('secondOrder', entriesOf([requireScalar(bound), x]));
  }

  /** ‖x‖² ≤ a·b with a, b ≥ 0. It is best conditioned when a and b are of like size. */
  requireSquareAtMost(x: Operand, a: Operand, b: Operand = 1): Constraint {
    const first = requireScalar(a);
    return this.requireNormAtMost(
      entriesOf([first.minus(b), Affine.from(x).times(2)]),
      first.plus(b),
    );
  }

  /** With no cost, looks for any feasible point. */
  minimise(cost: Cost = 0, options?: ConicOptions): Solution {
    const problem = this.toProblem(cost);
    return new Solution(problem, solveConic(problem, options), this.constraints, 1);
  }

  maximise(gain: Operand, options?: ConicOptions): Solution {
    const problem = this.toProblem(Affine.from(gain).times(-1));
    return new Solution(problem, solveConic(problem, options), this.constraints, -1);
  }

  /** The standard form of minimising the cost. */
  toProblem(cost: Cost): ConicProblem {
    const isQuadratic = typeof cost === 'object' && 'squares' in cost;
    const linear = requireScalar(isQuadratic ? (cost.linear ?? 0) : cost);
    const q = new Float64Array(this.variableCount);
    linear.variables.forEach((variable, at) => (q[variable] = linear.factors[at]));

    // The squares are ‖f − F x‖² = x'F'F x − 2 f'F x + f'f.
    const { A: F, b: f } = this.rowsOf((isQuadratic ? cost.squares : []).map(asRows));
    F.multiplyAddTransposed(-2, f, q);
    const constant = f.reduce((sum, value) => sum + value * value, linear.constants[0]);
    const cones = this.constraints.map(coneOf);
    return { P: F.gram(2), q, constant, ...this.rowsOf(this.constraints), cones };
  }

  /** The coefficients of the variables in every entry of the expressions, a row for each entry. */
  linearPart(expressions: readonly Affine[]): SparseMatrix {
    return this.rowsOf(expressions.map((expression) => asRows(expression.times(-1)))).A;
  }

  private rowsOf(constraints: readonly Constraint[]): Pick<ConicProblem, 'A' | 'b'> {
    const A = new SparseBuilder(this.variableCount);
    const b: number[] = [];
    for (const constraint of constraints) appendRows(constraint, A, b);
    return { A: A.finish(), b: new Float64Array(b) };
  }

  private addVariables(count: number): number {
    requireAtMost(this.variableCount + count, LIMITS.conicSize, 'variables');
    this.variableCount += count;
    return this.variableCount - count;
  }

  private add(kind: Constraint['kind'], expression: Affine, packed = false): Constraint {
    const constraint = { kind, expression, packed };
    if (expression.size > 0) this.constraints.push(constraint);
    return constraint;
  }
}

function asRows(expression: Affine): Constraint {
  return { kind: 'zero', expression, packed: false };
}

function requireScalar(operand: Operand): Affine {
  const expression = Affine.from(operand);
  if (expression.size !== 1) throw new ShapeError(`A number is needed, not ${expression.shape}.`);
  return expression;
}
