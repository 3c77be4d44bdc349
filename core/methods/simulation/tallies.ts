// Running sums over batches of runs, so that memory does not grow with their number.
import {
  type Matrix,
  congruence,
  maxAbs,
  normalTail,
  oneNorm,
  tabulate,
  zeros,
} from '../../linalg/index.ts';
import type { ChanceConstraint } from '../declaration/index.ts';
import type { Experiment } from './experiment.ts';
import type { Runs } from './finite-runs.ts';
import { rateInterval } from './intervals.ts';

/** The mean and variance of each signal at each step. Sums are taken about `centre`, lest they cancel. */
export class MomentTally {
  private readonly sums: Matrix;
  private readonly squares: Matrix;
  private runs = 0;

  constructor(private readonly centre: Matrix) {
    this.sums = zeros(centre.rows, centre.columns);
    this.squares = zeros(centre.rows, centre.columns);
  }

  /** By step, with a column for each run. */
  add(signals: readonly Matrix[]): void {
    const { centre, sums, squares } = this;
    signals.forEach(({ rows, columns, data }, step) => {
      for (let i = 0; i < rows; i++) {
        const at = step * rows + i;
        for (let run = 0; run < columns; run++) {
          const deviation = data[i * columns + run] - centre.data[at];
          sums.data[at] += deviation;
          squares.data[at] += deviation * deviation;
        }
      }
    });
    this.runs += signals[0].columns;
  }

  mean(): Matrix {
    return this.centre.plus(this.sums, 1 / this.runs);
  }

  variance(): Matrix {
    const { sums, squares, runs } = this;
    return squares.map(
      (square, k, i) => Math.max(square - sums.get(k, i) ** 2 / runs, 0) / (runs - 1),
    );
  }
}

/** How often one half-space was left at one step. */
export interface Violation extends Pick<ChanceConstraint, 'on' | 'step' | 'index'> {
  /** The named signals that the half-space limits, if they are few. */
  subject?: string;
  /** The risk that was allowed. */
  limit: number;
  /** The risk that the promised moments imply. A loop promises none for its inputs: then NaN. */
  promised: number;
  rate: number;
  low: number;
  high: number;
  /** How many sampled standard deviations the sampled mean keeps from the bound. */
  clearance: number;
}

/** A signal with no spread may lie on its bound, and pass it by rounding alone. */
const ROUNDING = 1e-7;

export class ViolationTally {
  /** The runs that left some half-space at some step. */
  failedRuns = 0;

  private readonly edges: number[];
  private readonly counts: number[];
  private readonly excesses: MomentTally;

  constructor(private readonly experiment: Experiment) {
    const { constraints, mu, v } = experiment;
    const sizes = { state: maxAbs(mu), input: maxAbs(v) };
    this.edges = constraints.map(
      ({ on, normal, bound }) => bound + ROUNDING * (Math.abs(bound) + oneNorm(normal) * sizes[on]),
    );
    this.counts = constraints.map(() => 0);
    this.excesses = new MomentTally(tabulate(constraints.length, 1, (k) => this.edges[k]));
  }

  add({ x, u }: Runs): void {
    const failed = new Set<number>();
    const values = this.experiment.constraints.map(({ on, step, normal }, k) => {
      const value = normal.T.times((on === 'state' ? x : u)[step]);
      value.data.forEach((entry, run) => {
        if (entry <= this.edges[k]) return;
        this.counts[k]++;
        failed.add(run);
      });
      return value;
    });
    if (values.length > 0) this.excesses.add(values);
    this.failedRuns += failed.size;
  }

  violations(runs: number, confidence: number): Violation[] {
    const [mean, variance] = [this.excesses.mean().data, this.excesses.variance().data];
    return this.experiment.constraints.map(({ on, step, index, risk }, k) => {
      const [low, high] = rateInterval(this.counts[k], runs, confidence);
      const [rate, promised] = [this.counts[k] / runs, this.promisedRisk(k)];
      const clearance = (this.edges[k] - mean[k]) / Math.sqrt(variance[k]);
      return { on, step, index, limit: risk, promised, rate, low, high, clearance };
    });
  }

  private promisedRisk(k: number): number {
    const { constraints, mu, Sigma } = this.experiment;
    const { on, step, normal } = constraints[k];
    if (on === 'input') return NaN;
    const room = this.edges[k] - mu.block(step, 0, 1, mu.columns).times(normal).get(0, 0);
    const variance = congruence(normal.T, Sigma[step]).get(0, 0);
    return variance > 0 ? normalTail(room / Math.sqrt(variance)) : Number(room < 0);
  }
}
