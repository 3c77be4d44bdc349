import { largest } from '../../../linalg/index.ts';
import { type Progress, shareOfDigits } from '../../declaration/index.ts';
import { dualityGap } from '../../optimisation/index.ts';
import type { OutputController } from './checks.ts';
import { conflictAt } from './obstacles.ts';
import type { OutputProblem } from './problem.ts';
import type { Sweep, Sweeper } from './sweep.ts';
import { type Weights, inner } from './weights.ts';

export interface Iteration {
  cost: number;
  lowerBound: number;
  /** How many limits are broken by more than the tolerance. */
  violations: number;
}

export interface Candidate {
  sweep: Sweep;

  /** The worst violation, or for Newton's method the relative duality gap if that is larger. */
  error: number;
}

/** A controller, with the weights that bound its cost from below. */
export interface Design extends OutputController {
  weights: Weights;
  lowerBound: number;
}

/** The least excess over the limits, per unit of weight, that proves a conflict. */
const PROOF = 1e-7;

/** Judges the sweeps of either algorithm, and keeps their history. */
export class Recorder {
  readonly history: Iteration[] = [];

  constructor(
    readonly problem: OutputProblem,
    readonly sweeper: Sweeper,
    private readonly progress: (progress: Progress) => void,
  ) {}

  judge(sweep: Sweep): Candidate & { violations: number } {
    const { exact, tolerance, algorithm } = this.problem;
    const ratios = this.sweeper.layout.eigenvalues(sweep.Y);
    const misses = ratios.map((ratio) => (exact ? Math.abs(ratio - 1) : ratio - 1));
    const gap = algorithm === 'newton' ? dualityGap(sweep.cost, { least: sweep.dual }) : 0;
    const violations = misses.filter((miss) => miss > tolerance).length;
    return { sweep, error: Math.max(largest(misses), gap), violations };
  }

  /** Counts a sweep as an iteration. */
  note(sweep: Sweep): Candidate {
    const { violations, ...candidate } = this.judge(sweep);
    const iteration = this.history.push({ cost: sweep.cost, lowerBound: sweep.dual, violations });
    const fraction = shareOfDigits(candidate.error, this.problem.tolerance);
    this.progress({ stage: 'Tuning the weights', iteration, fraction });
    return candidate;
  }

  /**
   * Throws if even free control leaves the weighted sum of the variances above that of their
   * limits. Otherwise the sweeper is left as it was.
   */
  refuseIfRefuted({ weights, cost, dual }: Sweep): void {
    if (dual <= 2 * cost) return;
    const { sweeper } = this;
    const least = sweeper.leastWithFreeControl(weights) ?? 0;
    if (least > (1 + PROOF) * inner(weights, sweeper.layout.identity)) {
      throw conflictAt(this.problem, sweeper.layout.heaviest(weights), false);
    }
    sweeper.run(weights);
  }
}

export function better(best: Candidate | undefined, next: Candidate): Candidate {
  return best && best.error <= next.error ? best : next;
}
