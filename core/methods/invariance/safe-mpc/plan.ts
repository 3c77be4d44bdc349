import {
  Affine,
  type ConicPoint,
  type Cost,
  Program,
  product,
  total,
} from '../../../conic/index.ts';
import {
  type Matrix,
  reciprocals,
  scaleColumns,
  scaleRows,
  semidefiniteFactor,
} from '../../../linalg/index.ts';
import type { Problem } from './problem.ts';
import type { Terminal } from './terminal.ts';

/**
 * Plans ride the walls, and the next plan then has no interior. So the walls of predicted step j
 * are moved out by (N − j + 1)/N of this many half-widths: each plan has more room than the last.
 */
export const GIVE = 5e-6;
/** The accuracy that is asked of a plan, and that which is taken. Both lie well below the give. */
const ACCURACY = { tolerance: 1e-9, acceptable: 1e-7 };
/** How far past its set, or its walls, a plan may end when it can do no better. */
const MOST_EXCESS = 2e-6;

interface Horizon {
  program: Program;
  cost: Cost;
  /** The first input, in the user's units. */
  first: Affine;
}

/** Plans one step after another, each from the optimum of the last. */
export class Planner {
  private readonly stateRoot: Matrix;
  private readonly inputRoot: Matrix;
  private last?: ConicPoint;

  constructor(
    private readonly problem: Problem,
    private readonly terminals: readonly Terminal[] | undefined,
  ) {
    this.stateRoot = semidefiniteFactor(problem.Q).T;
    this.inputRoot = semidefiniteFactor(problem.R, 0).T;
  }

  /** The first input of the best plan from x at that step. */
  input(x: Matrix, step: number): Matrix | 'infeasible' | 'stalled' {
    return this.cheapest(x, step, 0) ?? this.atTheEdge(x, step);
  }

  private cheapest(x: Matrix, step: number, excess: number): Matrix | undefined {
    const { program, cost, first } = this.horizon(new Program(), x, step, Affine.from(excess));
    const solution = program.minimise(cost, { ...ACCURACY, warmStart: this.last });
    if (solution.status !== 'optimal') return undefined;
    this.last = solution.point;
    return solution.value(first);
  }

  /** Decides whether there is a plan by a program that has an interior: that of the least excess. */
  private atTheEdge(x: Matrix, step: number): Matrix | 'infeasible' | 'stalled' {
    const program = new Program();
    const excess = program.nonnegative();
    const { first } = this.horizon(program, x, step, excess);
    const safest = program.minimise(excess, { tolerance: ACCURACY.tolerance });
    if (safest.status === 'infeasible') return 'infeasible';
    if (safest.status !== 'optimal') return 'stalled';
    if (safest.cost > (this.terminalAt(step)?.margin ?? 0) + MOST_EXCESS) return 'infeasible';
    return this.cheapest(x, step, safest.cost + 1e-8) ?? safest.value(first);
  }

  private terminalAt(step: number): Terminal | undefined {
    const { route, N } = this.problem;
    return this.terminals?.[route[step + N - 1].to];
  }

  /**
   * The states are variables, so that a long horizon is cheap and an unstable plant does no harm.
   * `excess` grows the terminal set, or the walls if there is none.
   */
  private horizon(program: Program, x: Matrix, start: number, excess: Affine): Horizon {
    const { system, route, N, xRef, reward } = this.problem;
    const terminal = this.terminalAt(start);
    const origin = system.modes[route[start].from];
    let state = Affine.from(scaleRows(x.minus(origin.middle), reciprocals(origin.half.data)));
    const inputs: Affine[] = [];
    const squares: Affine[] = [];
    const earnings: Affine[] = [];

    for (const [k, { from, to, step }] of route.slice(start, start + N).entries()) {
      const { walls, middle, half } = system.modes[to];
      const [w, next] = [program.vector(system.m), program.vector(system.n)];
      program.requireEqual(next, total([product(step.A, state), product(step.B, w), step.c]));
      const bounded = w.select(system.modes[from].boxed, null);
      program.requireAtMost(bounded, 1);
      program.requireAtLeast(bounded, -1);
      if (terminal && k === N - 1) {
        terminal.contain(program, next, excess.plus(1 - terminal.margin));
      } else {
        const give = Affine.from((GIVE * (N - k)) / N).plus(excess, terminal ? 0 : 1);
        program.requireAtMost(product(walls.H, next), give.plus(walls.h));
      }

      const u = w.timesEach(step.uUnit).plus(step.uMiddle);
      const error = product(scaleColumns(this.stateRoot, half.data), next);
      squares.push(
        error.plus(this.stateRoot.times(middle.minus(xRef))),
        product(this.inputRoot, u),
      );
      earnings.push(next.inner(reward.timesEach(half)));
      inputs.push(u);
      state = next;
    }
    return { program, cost: { linear: total(earnings).times(-1), squares }, first: inputs[0] };
  }
}
