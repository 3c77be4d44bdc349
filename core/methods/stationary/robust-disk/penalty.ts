import { type ConicPoint, Program, product } from '../../../conic/index.ts';
import {
  type Matrix,
  cholesky,
  congruence,
  identity,
  solveLower,
  solveUpper,
  zeros,
} from '../../../linalg/index.ts';
import { type Sample, lbfgs } from '../../optimisation/index.ts';
import { feedbackTerms, quadraticOver, requireGoals } from '../shared/search/conditions.ts';
import type { Scaled } from '../shared/search/frame.ts';
import { FLOOR } from '../shared/search/pass.ts';

/** The goals are tightened by this share, so that a gain near the penalised optimum meets them. */
const MARGIN = 1e-3;
/** Steps that lower the cost by less than this share, twice in a row, end a minimisation. */
const LEAST_FALL = 1e-5;

export interface Penalised {
  K: Matrix;
  /** The optimum, in the frame's unit of cost. */
  cost: number;
  X: Matrix;
  /** price·(Y − K C X) */
  mismatch: Matrix;
}

/**
 * f(K), the least of tr(R Y X⁻¹ Y') + ρ tr(R (Y − KCX) X⁻¹ (Y − KCX)') over the certified state
 * feedbacks. Its feasible set does not depend on K, so it is defined for every gain, and as ρ grows
 * it tends to the certified cost of the output feedback K.
 */
export class Penalty {
  private readonly program = new Program();
  private readonly terms;
  private readonly effort;
  private point?: ConicPoint;

  constructor(
    private readonly scaled: Scaled,
    private readonly C: Matrix,
    /** Told of every program that is solved. */
    private readonly onSolve: () => void,
  ) {
    const { program } = this;
    this.terms = feedbackTerms(program, scaled);
    const { X, input } = this.terms;
    requireGoals(program, scaled, this.terms, MARGIN);
    program.requireSemidefinite(X.minus(identity(X.rows).times(FLOOR)));
    this.effort = quadraticOver(program, input, X);
  }

  at(K: Matrix, rho: number): Penalised | undefined {
    const { price, T } = this.scaled;
    const { X, input } = this.terms;
    const program = this.program.copy();
    const mismatch = input.minus(product(price.times(K).times(this.C).times(T), X));
    const penalty = quadraticOver(program, mismatch.times(Math.sqrt(rho)), X);
    const solution = program.minimise(this.effort.plus(penalty), { warmStart: this.point });
    this.onSolve();
    if (solution.status !== 'optimal' || !(solution.cost > 0)) return undefined;
    this.point = solution.point;
    return { K, cost: solution.cost, X: solution.value(X), mismatch: solution.value(mismatch) };
  }

  /**
   * Minimises log f by BFGS, with ∇f = −2ρ R (Y − KCX) C'. The gain is measured in units in which
   * the first step is the exact minimiser for fixed X and Y, and therefore never too long.
   */
  minimise(from: Matrix, rho: number, mostSolves: number): Penalised | undefined {
    const { price, T } = this.scaled;
    const first = this.at(from, rho);
    const root = first && cholesky(congruence(this.C.times(T), first.X));
    if (!first || !root) return first;
    const whiten = solveLower(root, identity(root.rows));
    const sensed = whiten.times(this.C).times(T);
    const unit = Math.sqrt(first.cost / (2 * rho));
    const sampleOf = (x: Matrix, found: Penalised): Sample & { found: Penalised } => ({
      x,
      found,
      value: Math.log(found.cost),
      gradient: found.mismatch.timesTransposed(sensed).times((-2 * rho * unit) / found.cost),
    });

    let [solves, smallFalls, value] = [1, 0, Math.log(first.cost)];
    const f = (x: Matrix): ReturnType<typeof sampleOf> | null => {
      if (smallFalls >= 2 || solves++ >= mostSolves) return null;
      const found = this.at(from.plus(solveUpper(price, x).times(whiten), unit), rho);
      return found ? sampleOf(x, found) : null;
    };
    const onStep = (at: Sample): void => {
      smallFalls = value - at.value < LEAST_FALL ? smallFalls + 1 : 0;
      value = at.value;
    };
    const start = sampleOf(zeros(from.rows, from.columns), first);
    return lbfgs(f, start, { tolerance: 1e-3 / Math.sqrt(rho), onStep }).at.found;
  }
}
