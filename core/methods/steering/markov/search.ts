import type { ConicOptions, ConicPoint } from '../../../conic/index.ts';
import { type Matrix, largest } from '../../../linalg/index.ts';
import { type Context, reportTo, stalled } from '../../declaration/index.ts';
import type { Design, SteeringMemo } from '../shared/controller.ts';
import { marginOn } from '../shared/mean-model.ts';
import { type Covariances, deviationOf } from '../shared/moments.ts';
import type { Setting } from '../shared/setting.ts';
import { nameOf } from '../shared/names.ts';
import { conflict } from '../shared/obstacles.ts';
import { mayDither } from '../shared/problem.ts';
import { framesFor } from './frames.ts';
import { priceBound } from './price-bound.ts';
import { MarkovProgram } from './program.ts';
import { withUnits } from './rows.ts';
import { type Round, type ScaledRow, Tangents } from './tangents.ts';

const MAX_ROUNDS = 200;
/** The fine one serves an exact target, a second attempt, and a search that gains little a round. */
const TOLERANCE = { usual: 1e-8, fine: 1e-10 };
/** A search that takes more rounds is crawling, and has many small gains still ahead. */
const BRISK_ROUNDS = 10;
/** The search ends when a round gains, or promises, less than this share of the cost. */
const SETTLED = 5e-8;
/** The mean's share of the cost may hide no more than this factor of the feedback's. */
const MOST_HIDDEN = 1e3;
const LEAST_TANGENT = 1e-6;
/** A tangent far beyond sigma would tie the mean down for no reason. */
const MOST_ROOM = 2;
const FEASIBLE_SLACK = 1e-7;

/** The convex–concave procedure on the Markov form. Every iterate is safe, and the cost never rises. */
export class MarkovSearch {
  private readonly rows: ScaledRow[];
  private readonly meanMoves: boolean;
  private readonly tangents: Tangents;
  private readonly createTangents: (elastic: boolean) => Tangents;
  /** The size of the cost, with any price on the distance to the target. */
  private readonly objectiveUnit: number;
  private rounds = 0;
  /** A round whose program admits every design that the problem does. */
  private relaxation?: Round;

  constructor(
    private readonly setting: Setting,
    gains: readonly Matrix[],
    private readonly context: Context<never, SteeringMemo>,
    private readonly isSecondAttempt: boolean,
  ) {
    const { problem, units, halved } = setting;
    this.objectiveUnit = units.cost + (problem.softWeight ?? 0) * (problem.SigmaN?.trace() ?? 0);
    const frames = framesFor(setting, gains);
    this.meanMoves = !halved;
    this.rows = withUnits(setting, halved ?? problem.rows, frames);
    this.createTangents = (elastic) => {
      const model = new MarkovProgram(setting, frames, { meanMoves: this.meanMoves, elastic });
      return new Tangents(model, this.rows, this.objectiveUnit);
    };
    this.tangents = this.createTangents(false);
  }

  run(): Design {
    const remembered = this.context.warmStart?.sigma;
    if (remembered?.length === this.rows.length && this.rows.length > 0 && this.meanMoves) {
      const round = this.solve(remembered.map((sigma, i) => tangentAt(sigma / this.rows[i].unit)));
      if (isOptimal(round)) return this.finish(round);
    }
    return this.descend(this.firstRound());
  }

  /** From the tangents at a design that meets the rows. */
  runFrom(covariances: Covariances): Design {
    const r = this.rows.map((row) => tangentAt(deviationOf(row, covariances) / row.unit));
    return this.descend(this.feasibleRound(r));
  }

  /** A feasible iterate. */
  private firstRound(): Round {
    const { rows, setting } = this;
    const planned = rows.map(
      (row) => marginOn(setting.plan, row) / (row.unit * Math.max(row.z, 1e-12)),
    );
    // Where the planned mean leaves every row some room, tangents there are nearly exact.
    if (rows.length > 0 && planned.every((room) => room > (this.meanMoves ? 0.05 : 0))) {
      const round = this.solve(
        this.meanMoves ? planned.map((room) => Math.min(room, MOST_ROOM)) : planned,
      );
      // About a mean that stays put they are exact.
      if (!this.meanMoves) this.relaxation = round;
      if (isOptimal(round)) return round;
    }

    const free = this.solve(undefined);
    if (free.solution.status === 'infeasible') throw conflict(setting.problem);
    if (!isOptimal(free))
      throw stalled('The solver could neither reach the target nor rule it out.');
    if (this.relaxation?.solution.status === 'infeasible') {
      throw conflict(setting.problem, this.tightest(this.relaxation));
    }
    this.relaxation = free;
    if (free.sigma.every((sigma, i) => sigma <= free.room[i])) return free;
    const r = free.sigma.map((sigma, i) => {
      const room = free.room[i];
      return Math.max(room > 0.1 * sigma ? Math.min(room, MOST_ROOM * sigma) : sigma, 1e-2);
    });
    return this.feasibleRound(r);
  }

  /** With these tangents, or else with others that can be met. */
  private feasibleRound(r: number[]): Round {
    const round = this.solve(r);
    if (isOptimal(round)) return round;

    const restored = this.solve(this.restoreFeasibility(r));
    if (isOptimal(restored)) return restored;
    throw stalled(
      'The constraints are on the very edge of what can be met, and no design was found.',
    );
  }

  /**
   * Moves the tangents to sigma until the cost settles. That is a gradient step in r, and can crawl
   * like one, so it gets Nesterov's momentum. Any r is safe; one that does not help is dropped.
   */
  private descend(first: Round): Design {
    let round = first;
    let before = first;
    let streak = 0;
    let fall = Infinity;
    while (Math.min(2 * round.promise * (1 + streak), fall) > this.negligibleFall(round)) {
      if (this.rounds >= MAX_ROUNDS) {
        return this.finish(round, `The cost was still falling after ${MAX_ROUNDS} rounds.`);
      }
      const momentum = Math.max(0, (streak - 1) / (streak + 1));
      const next = this.solve(
        extrapolate(before.sigma, round.sigma, momentum),
        round.solution.point,
      );
      const gain = isOptimal(next) ? round.solution.cost - next.solution.cost : -Infinity;
      if (gain === -Infinity && momentum === 0) {
        const isNear = Math.min(round.promise, fall) <= 100 * this.negligibleFall(round);
        return this.finish(round, isNear ? undefined : 'The search ended before the cost settled.');
      }
      if (momentum === 0) fall = gain;
      streak = gain > this.negligibleFall(round) ? streak + 1 : 0;
      if (gain > 0) [before, round] = [round, next];
    }
    return this.finish(round);
  }

  /** Tangents that can be met. When the first ones cannot, they are blamed before the problem is. */
  private restoreFeasibility(start: number[]): number[] {
    const elastic = this.createTangents(true);
    let r = start;
    let slack = Infinity;
    let fall = Infinity;
    while (this.rounds < MAX_ROUNDS) {
      const round = elastic.solve(r, this.options('Looking for a feasible design'));
      if (round.solution.accuracy > 1e-3) break;
      const previous = { slack, fall };
      slack = round.solution.scalar(elastic.model.slack);
      fall = previous.slack - slack;
      r = round.sigma.map((sigma) => Math.max(sigma, slack / 100, FEASIBLE_SLACK / 100));
      if (slack < FEASIBLE_SLACK) return r;
      const isLevellingOff = fall < 2e-3 * slack && fall < previous.fall / 2;
      // The search is local, so even slack that better tangents would not remove proves nothing.
      if ((fall < 1e-4 * slack || isLevellingOff) && round.promise < slack / 10) {
        const tightest = `The tightest is ${nameOf(this.setting.problem.names, this.tightest(round))}.`;
        throw stalled(`No feasible design was found, and none was ruled out. ${tightest}`);
      }
    }
    throw stalled('No feasible design was found, and none was ruled out.');
  }

  private tightest({ prices }: Round): ScaledRow {
    return this.rows[prices.indexOf(largest(prices))];
  }

  private negligibleFall({ solution }: Round): number {
    const { plan, units } = this.setting;
    const own = Math.max(
      solution.cost,
      1e-6 * units.cost,
      1e-3 * (this.objectiveUnit - units.cost),
    );
    const crawl = Math.max(1, this.rounds / BRISK_ROUNDS) ** 2;
    return (SETTLED / crawl) * (own + Math.min(plan.cost, MOST_HIDDEN * own));
  }

  private solve(r: readonly number[] | undefined, warmStart?: ConicPoint): Round {
    const negligibleCost = 1e-3 * this.objectiveUnit;
    return this.tangents.solve(r, { ...this.options('Steering'), negligibleCost, warmStart });
  }

  /** Counts a round. */
  private options(task: string): ConicOptions {
    const stage = `${task}, round ${++this.rounds}`;
    const isFine = this.isSecondAttempt || this.setting.problem.exact || this.rounds > BRISK_ROUNDS;
    return {
      tolerance: isFine ? TOLERANCE.fine : TOLERANCE.usual,
      onIteration: reportTo(this.context, stage),
    };
  }

  /** On the cost above the plan's. */
  private boundAfter(round: Round): number {
    const { setting, relaxation } = this;
    const relaxed = relaxation?.lowerBound() ?? 0;
    if (relaxation === round || !this.meanMoves || mayDither(setting.problem)) return relaxed;
    const V = this.tangents.model.targetPrice(round.solution);
    return Math.max(relaxed, priceBound(setting, this.rows, round, V));
  }

  private finish(round: Round, stalled?: string): Design {
    this.context.remember({ sigma: round.sigma.map((sigma, i) => sigma * this.rows[i].unit) });
    const controller = this.tangents.model.controller(round.solution);
    const lowerBound = this.setting.plan.cost + Math.max(0, this.boundAfter(round) || 0);
    return { controller, iterations: this.rounds, lowerBound, stalled };
  }
}

function isOptimal({ solution }: Round): boolean {
  return solution.status === 'optimal';
}

function tangentAt(sigma: number): number {
  return Math.max(sigma, LEAST_TANGENT);
}

/** Geometrically, since a sigma may be on its way to zero. */
function extrapolate(
  before: readonly number[],
  now: readonly number[],
  momentum: number,
): number[] {
  return now.map((sigma, i) => {
    const ratio = Math.min(tangentAt(sigma) / tangentAt(before[i]), MOST_ROOM);
    return tangentAt(sigma * ratio ** momentum);
  });
}
