import { type Affine, type ConicOptions, type Solution, entriesOf } from '../../../conic/index.ts';
import { column, range, sum } from '../../../linalg/index.ts';
import { dualBound } from '../../optimisation/index.ts';
import type { Row } from '../shared/problem.ts';
import type { MarkovProgram } from './program.ts';

/** A row with the size of a'x, or a'u, that counts as 1. */
export interface ScaledRow extends Row {
  unit: number;
}

/** One solve. Its figures are in each row's own unit. */
export interface Round {
  solution: Solution;
  /** The tangents, if the rows were imposed. */
  r?: readonly number[];
  sigma: number[];
  /** The largest sigma that the mean leaves room for: margin / z. */
  room: number[];
  /** The multipliers of the rows. */
  prices: number[];
  /** To first order, how much the cost would fall with tangents at sigma. */
  promise: number;
  /** On the cost with these tangents. It is computed on demand. */
  lowerBound: () => number;
}

/** In an elastic program, the cost only breaks ties. */
const TIE_BREAK = 1e-7;

/**
 * The chance constraints z·sigma ≤ margin, in which sigma is concave. For every r > 0,
 * sigma ≤ (sigma²/r + r)/2, so the linear row z (sigma²/r + r)/2 ≤ margin is safe, and it is exact
 * where sigma = r.
 */
export class Tangents {
  private readonly variance: Affine;
  private readonly margin: Affine;

  constructor(
    readonly model: MarkovProgram,
    private readonly rows: readonly ScaledRow[],
    private readonly costUnit: number,
  ) {
    this.variance = entriesOf(rows.map((row) => model.variance(row).times(row.unit ** -2)));
    this.margin = entriesOf(rows.map((row) => model.mean.margin(row).times(1 / row.unit)));
  }

  /** With tangents at r, or with no rows at all. */
  solve(r: readonly number[] | undefined, options: ConicOptions): Round {
    const { model, rows } = this;
    const program = model.program.copy();
    const constraint =
      r && program.requireAtMost(this.spreadBound(r), this.margin.plus(model.slack));
    const objective = this.objective();
    const solution = program.minimise(objective, options);

    const sigma = Array.from(solution.value(this.variance).data, (square) =>
      Math.sqrt(Math.max(square, 0)),
    );
    const margin = solution.value(this.margin).data;
    const room = rows.map(({ z }, i) => margin[i] / Math.max(z, 1e-12));
    const prices = constraint ? [...solution.dual(constraint).data] : rows.map(() => 0);
    const looseness = (i: number): number =>
      r ? (rows[i].z * (sigma[i] - r[i]) ** 2) / (2 * r[i]) : 0;
    const promise = sum(range(rows.length).map((i) => prices[i] * looseness(i)));
    const lowerBound = (): number => dualBound(solution.problem, solution.point);
    return { solution, r, sigma, room, prices, promise, lowerBound };
  }

  /** z (sigma²/r + r) / 2 */
  private spreadBound(r: readonly number[]): Affine {
    const slopes = this.rows.map(({ z }, i) => z / (2 * r[i]));
    const offsets = this.rows.map(({ z }, i) => (z * r[i]) / 2);
    return this.variance.timesEach(column(slopes)).plus(column(offsets));
  }

  private objective(): MarkovProgram['cost'] {
    const { cost, slack } = this.model;
    if (slack.isConstant) return cost;
    const weight = TIE_BREAK / this.costUnit;
    const squares = cost.squares.map((root) => root.times(Math.sqrt(weight)));
    return { linear: slack.plus(cost.linear, weight), squares };
  }
}
