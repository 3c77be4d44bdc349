import type { Context } from '../../declaration/index.ts';
import type { Found } from '../shared/search/pass.ts';
import type { Design, RobustProblem } from './problem.ts';

/** What the local searches for output feedback start from. */
export interface Search {
  problem: RobustProblem;
  /** The best state feedback, and its cost, which no output feedback can beat. */
  start: Found;
  leastCost: number;
  /** Whether a design passes its checks. */
  accepts: (design: Design) => boolean;
  context: Pick<Context, 'progress'>;
}

/** Counts down the programs that a search may still solve. */
export class Budget {
  spent = 0;

  constructor(readonly total: number) {}

  get left(): number {
    return this.total - this.spent;
  }
}
