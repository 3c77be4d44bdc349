import { type Matrix, zeros } from '../../linalg/index.ts';
import {
  type ConicPoint,
  type ConicProblem,
  type ConicSolution,
  type ConicStatus,
  placeCones,
} from '../problem.ts';
import { Affine, type Operand } from './affine.ts';
import { type Constraint, coneOf, multiplierMatrix } from './constraint.ts';

/** What a program's solve found. `ConicStatus` says what the values mean under each status. */
export class Solution {
  readonly status: ConicStatus;
  readonly cost: number;
  readonly accuracy: number;
  readonly iterations: number;
  readonly isCutShort: boolean;
  readonly isGrowing: boolean;
  readonly suspicion: ConicSolution['suspicion'];
  /** Plain data, for the `warmStart` of a program with the same structure. */
  readonly point: ConicPoint;
  private readonly constraints: readonly Constraint[];
  private multipliers?: Map<Constraint, Float64Array>;

  /** `problem` is the minimisation that was solved. */
  constructor(
    readonly problem: ConicProblem,
    found: ConicSolution,
    constraints: readonly Constraint[],
    sense: 1 | -1,
  ) {
    this.status = found.status;
    this.cost = sense * found.cost;
    this.accuracy = found.accuracy;
    this.iterations = found.iterations;
    this.isCutShort = found.isCutShort;
    this.isGrowing = found.isGrowing;
    this.suspicion = found.suspicion;
    this.point = { x: found.x, s: found.s, z: found.z };
    this.constraints = [...constraints];
  }

  value(expression: Operand): Matrix {
    return Affine.from(expression).evaluate(this.point.x);
  }

  /** The value of a 1×1 expression. */
  scalar(expression: Operand): number {
    return this.value(expression).get(0, 0);
  }

  /**
   * The multiplier Z of a constraint, in the Lagrangian cost − tr(Z' expression). The expression is
   * left − right for an equation, and the side that must not be negative for an inequality.
   */
  dual(constraint: Constraint): Matrix {
    this.multipliers ??= new Map(
      placeCones(this.constraints.map(coneOf)).map(({ start, end }, at) => [
        this.constraints[at],
        this.point.z.subarray(start, end),
      ]),
    );
    const z = this.multipliers.get(constraint);
    if (z) return multiplierMatrix(constraint, z);
    const { rows, columns, size } = constraint.expression;
    if (size === 0) return zeros(rows, columns);
    throw new Error('That constraint is not part of the program that was solved.');
  }
}
