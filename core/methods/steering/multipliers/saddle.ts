import { largest, range, sum, unlessItBreaksDown, zeros } from '../../../linalg/index.ts';
import { type Context, shareOfDigits } from '../../declaration/index.ts';
import { pushes } from '../../units/index.ts';
import type { SteeringController } from '../shared/controller.ts';
import type { Row } from '../shared/problem.ts';
import type { Setting } from '../shared/setting.ts';
import { CentralPath } from './central-path.ts';
import { Lagrangian, type Point } from './lagrangian.ts';

/** Of the excess over the constraints and of the duality gap. A frame of a drag needs less. */
const TOLERANCE = { usual: 1e-9, dragged: 2e-5 };
/** What is still an answer where rounding allows no more, and the excess that any answer may have. */
const ACCEPTABLE = 1e-7;
/** The mean's share of the cost may hide no more than this factor of the feedback's. */
const MOST_HIDDEN = 1e3;
/** Prices of the slack, against the usual cost. At the second, the cost only breaks ties. */
const SLACK_PRICES = { modest: 1e3, dominant: 1e15 };
/** A slack that costs this many duality gaps is not the barrier's doing. */
const LASTING = 3;
/** A lower bound this far above the cost of using every input, and above what is spent, has no end. */
const UNBOUNDED = { overDear: 1e10, overSpent: 100 };
/** The prices single out the tightest row once the bound is this share of the slack's cost. */
const SHARP = 0.9;
const MAX_STEPS = 120;
/** Steps that may bring no better answer, once there is one. */
const PATIENCE = 5;

type Reporting = Pick<Context, 'progress' | 'warmStart'>;

export interface Saddle {
  /** Absent if the search broke down. */
  controller?: SteeringController;
  /** On the whole cost. It is infinite if no controller meets the rows and the target. */
  lowerBound: number;
  /** The row with the highest price. */
  tightest?: Row;
}

interface Run {
  best?: Point;
  last: Point;
  lowerBound: number;
}

/** The least cost that meets these rows and the target, with no regard to a budget. */
export function findSaddle(setting: Setting, rows: readonly Row[], context: Reporting): Saddle {
  const lagrangian = new Lagrangian(setting, rows);
  let lowerBound = 0;
  for (const price of [SLACK_PRICES.modest, SLACK_PRICES.dominant]) {
    const run = unlessItBreaksDown(() => followPath(lagrangian, price, context));
    if (!run) continue;
    lowerBound = Math.max(lowerBound, setting.plan.cost + run.lowerBound);
    if (!run.best && lowerBound < Infinity) continue;
    const prices = (run.best ?? run.last).lambda.map((value, i) => value * lagrangian.units[i]);
    const tightest = lagrangian.rows.at(prices.indexOf(largest(prices)));
    return { controller: run.best && controllerAt(lagrangian, run.best), lowerBound, tightest };
  }
  return { lowerBound };
}

function followPath(lagrangian: Lagrangian, relativePrice: number, context: Reporting): Run {
  const { guess, plan, units } = lagrangian.setting;
  const usualCost = (guess.cost || 0) + plan.cost + units.cost;
  const isDominant = relativePrice === SLACK_PRICES.dominant;
  const dearCost = Math.max(usualCost, costOfUsingAll(lagrangian.setting));
  const slackPrice = relativePrice * (isDominant ? dearCost : usualCost);
  const tolerance = context.warmStart ? TOLERANCE.dragged : TOLERANCE.usual;
  const path = new CentralPath(lagrangian, slackPrice);
  let best: Point | undefined;
  let leastError = Math.max(ACCEPTABLE, tolerance);
  let lowerBound = 0;
  let isRefuted = false;

  for (let iteration = 1, idle = 0; iteration <= MAX_STEPS && idle < PATIENCE; iteration++) {
    const { point } = path;
    if (point.lowerBound > lowerBound) lowerBound = point.lowerBound;
    const size = point.cost + plan.cost / MOST_HIDDEN + Number.EPSILON * usualCost;
    const excess = lagrangian.excess(point);
    const error = Math.max(excess, Math.abs(point.cost - lowerBound) / size);
    if (error < leastError && excess < ACCEPTABLE) [best, leastError, idle] = [point, error, 0];
    else if (best) idle++;
    if (best && leastError < tolerance) break;

    isRefuted ||=
      point.lowerBound > Math.max(UNBOUNDED.overDear * dearCost, UNBOUNDED.overSpent * point.cost);
    if (isRefuted && lowerBound > SHARP * slackPrice * point.t) break;
    const isSlackTooCheap = !isDominant && path.slackInGaps > LASTING;
    if (isSlackTooCheap) break;

    context.progress({ stage: 'Steering', iteration, fraction: shareOfDigits(error, tolerance) });
    if (!unlessItBreaksDown(() => path.advance((tolerance * size) / 10))) break;
  }
  return { best, last: path.point, lowerBound: isRefuted && !best ? Infinity : lowerBound };
}

/** The cost of moving the state by one unit with each input. A feeble one may be all that can help. */
function costOfUsingAll({ problem: { B, R }, units }: Setting): number {
  const strengths = [...new Set(B)].map((step) => pushes(step, units.state));
  const costs = range(R[0].rows).map((j) => {
    const push = largest(strengths.map((strength) => strength[j]));
    return push && largest(R.map((weight) => weight.get(j, j))) / push ** 2;
  });
  return sum(costs);
}

function controllerAt({ mean, setting }: Lagrangian, { steps, xi }: Point): SteeringController {
  const K = steps.map((step) => step.K);
  return { v: mean.inputs(xi), K, dither: K.map(() => zeros(setting.problem.m)) };
}
