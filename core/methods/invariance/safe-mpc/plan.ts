import {
  Affine,
  type ConicPoint,
  type Cost,
  Program,
  product,
  total,
} from '../../../conic/index.ts';
import { type Matrix, infinityNorm, semidefiniteFactor } from '../../../linalg/index.ts';
import { toUnits } from '../../units/index.ts';
import { pointIn, unitsOf } from '../system/walls.ts';
import type { Problem } from './problem.ts';
import type { Terminal } from './terminal.ts';

/**
 * Plans ride the walls, and the next plan then has no interior. So the walls of predicted step j
 * are moved out by (N − j + 1)/N of this many half-widths: each plan has more room than the last.
 */
export const GIVE = 5e-6;
/** How far past its set, and its walls, a plan may go when it can do no better. */
const MOST_EXCESS = 2e-6;
/** The room that the cheapest plan gets beyond the least excess. */
const ELBOW_ROOM = 1e-8;
/** The share of the way to the safest plan that wins that room back, so that it cannot add up. */
const RETREAT = 1e-5;

/**
 * States are written in terms of the inputs, which keeps a short horizon small, until errors could
 * have grown this much. Then one is a variable, which keeps a long horizon sparse and accurate.
 */
const [LEAST_GROWTH, MOST_GROWTH] = [1.5, 200];

interface Horizon {
  program: Program;
  cost: Cost;
  /** The first input, in the user's units. */
  first: Affine;
}

/** Plans one step after another, each from the optimum of the last. */
export class Planner {
  /** The steps at which rounding hid the cheapest plan, and the safest was taken. */
  readonly cautiousSteps: number[] = [];
  private readonly stateRoot: Matrix;
  private readonly inputRoot: Matrix;
  private last?: ConicPoint;

  constructor(
    private readonly problem: Problem,
    private readonly terminal: Terminal,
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
    const solution = program.minimise(cost, { ...this.terminal.accuracy, warmStart: this.last });
    if (solution.status !== 'optimal') return undefined;
    this.last = solution.point;
    return solution.value(first);
  }

  /** Decides whether there is a plan by a program that has an interior: that of the least excess. */
  private atTheEdge(x: Matrix, step: number): Matrix | 'infeasible' | 'stalled' {
    const program = new Program();
    const excess = program.nonnegative();
    const { first } = this.horizon(program, x, step, excess);
    const least = program.minimise(excess, { tolerance: 1e-9 });
    if (least.status === 'infeasible') return 'infeasible';
    if (least.status !== 'optimal') return 'stalled';
    if (least.cost > this.terminal.margin + MOST_EXCESS) return 'infeasible';
    const safest = least.value(first);
    const cheapest = this.cheapest(x, step, least.cost + ELBOW_ROOM);
    if (cheapest) return cheapest.plus(safest.minus(cheapest), RETREAT);
    this.cautiousSteps.push(step);
    return safest;
  }

  /** `excess` grows the terminal set, and moves the walls out in proportion. */
  private horizon(program: Program, x: Matrix, start: number, excess: Affine): Horizon {
    const { system, route, N, xRef, reward } = this.problem;
    const { members, margin } = this.terminal;
    const wallExcess = excess.times(MOST_EXCESS / (margin + MOST_EXCESS));
    const origin = system.modes[route[start].from];
    let state = Affine.from(pointIn(origin, x));
    let growth = 1;
    const inputs: Affine[] = [];
    const squares: Affine[] = [];
    const earnings: Affine[] = [];

    for (const [k, { from, to, step }] of route.slice(start, start + N).entries()) {
      const { walls, middle, half } = system.modes[to];
      const w = program.vector(system.m);
      let next = total([product(step.A, state), product(step.B, w), step.c]);
      growth *= Math.max(infinityNorm(step.A), LEAST_GROWTH);
      if (growth > MOST_GROWTH) [next, growth] = [asVariable(program, next), 1];
      const bounded = w.select(system.modes[from].boxed, null);
      program.requireAtMost(bounded, 1);
      program.requireAtLeast(bounded, -1);
      if (members && k === N - 1) {
        members[to](program, next, excess.plus(1 - margin));
      } else {
        const give = wallExcess.plus((GIVE * (N - k)) / N);
        program.requireAtMost(product(walls.H, next), give.plus(walls.h));
      }

      const u = w.timesEach(step.uUnit).plus(step.uMiddle);
      const error = product(toUnits(unitsOf(system.modes[to]), 'stateRows', this.stateRoot), next);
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

function asVariable(program: Program, expression: Affine): Affine {
  const variable = program.vector(expression.rows);
  program.requireEqual(variable, expression);
  return variable;
}
