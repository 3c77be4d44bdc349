// The sparsest design within a given loss: a path in units of its own, and then a local search.
import { column, range } from '../../../linalg/index.ts';
import {
  CHECK_LIMITS,
  type Context,
  Refusal,
  type Verdict,
  defineCheck,
  invalid,
  isSound,
  limitTimes,
} from '../../declaration/index.ts';
import { Exchange, type Fit, type Patterns } from './exchange.ts';
import { type PathProblem, type PathSettings, followPath } from './follow.ts';
import { type PathResult, type Point, pathTo, resultOf, verdictOn } from './points.ts';

export interface LossSettings extends PathSettings {
  maxLoss: number;
  polish: boolean;
}

/** `Relaxed` is a design of the priced problem, and `Design` one that is polished. */
export interface Thinning<Relaxed, Design, Entry> extends Patterns<Design> {
  centralCost: number;
  /** The norm at which each group alone would take about the whole cost. */
  scales: Float64Array;
  polish: (relaxed: Relaxed, tick: () => void) => Fit<Design> | undefined;
  report: (fit: Fit<Design>) => Entry & Verdict;
}

type Relaxation<Relaxed> = Pick<PathProblem<Relaxed, unknown>, 'start' | 'solve'>;
type Origin = Pick<Point<unknown>, 'gamma' | 'history'>;
type Reporting = Pick<Context, 'progress'>;

export const withinLimit = defineCheck(
  'loss',
  limitTimes('maxLoss', CHECK_LIMITS.whole),
  'With `maxLoss`: cost / centralCost - 1.',
);

const REWEIGHTINGS = 2;
const GAMMAS = 20;
/** The path goes on to this multiple of maxLoss, to show what lies beyond it. */
const OVERSHOOT = 5;
const MOST_POINTS = 30;
/** A loss that only rounding explains. */
const NO_LOSS = 1e-9;

const HEURISTIC = 'The search is heuristic, so a sparser design within this loss may exist.';
const OUT_OF_REACH =
  'No design within maxLoss was found, though the search is local. This is the one that loses least.';

/** Reweighted, gamma is about the cost that a group must save. They start where none is missed. */
function gammasFor(maxLoss: number, groups: number, centralCost: number): number[] {
  const [first, last] = [Math.min(maxLoss, 0.1) / (10 * groups), 2 * (1 + maxLoss)];
  return range(GAMMAS).map((k) => centralCost * first * (last / first) ** (k / (GAMMAS - 1)));
}

/** With each norm measured against its scale, so that the plant's units play no part. */
function unitFree<Relaxed>(
  { start, solve }: Relaxation<Relaxed>,
  scales: Float64Array,
): Relaxation<Relaxed> {
  const scaled = (values: Float64Array): Float64Array => values.map((each, g) => each / scales[g]);
  return {
    start,
    solve(from, prices, watch) {
      const answer = solve(from, scaled(prices), watch);
      return { ...answer, norms: scaled(answer.norms) };
    },
  };
}

/** Follows a path until `isFarEnough`, and polishes each point. */
function fitsAlong<Relaxed, Design>(
  settings: PathSettings,
  { start, solve }: Relaxation<Relaxed>,
  polish: Thinning<Relaxed, Design, unknown>['polish'],
  isFarEnough: (fit: Fit<Design>) => boolean,
  { progress }: Reporting,
): { fit: Fit<Design>; origin: Origin }[] {
  const problem: PathProblem<Relaxed, { fit?: Fit<Design> }> = {
    start,
    solve,
    report: ({ design }, _prices, tick) => ({ fit: polish(design, tick), checks: [] }),
    isLast: ({ fit }) => fit !== undefined && isFarEnough(fit),
  };
  const ignore = (): void => undefined;
  const { path } = followPath(
    settings,
    problem,
    {},
    { progress, partial: ignore, remember: ignore },
  );
  return path.flatMap(({ fit, gamma, history }) =>
    fit ? [{ fit, origin: { gamma, history } }] : [],
  );
}

/** The sound designs that no sparser one beats, densest first. */
function frontOf<Design, Entry extends { loss: number }>(
  exchange: Exchange<Design, Origin>,
  report: (fit: Fit<Design>) => Entry & Verdict,
): Point<Entry>[] {
  const front: Point<Entry>[] = [];
  let least = Infinity;
  for (const fit of exchange.fits.flat()) {
    if (!(fit.cost < least * (1 - NO_LOSS))) continue;
    const point = { ...fit.origin, ...report(fit) };
    if (!isSound(point)) continue;
    least = fit.cost;
    front.unshift(point);
  }
  return front;
}

/** Few enough to draw: the ends, those around `chosen`, and the rest evenly. */
function thinned<Item>(points: readonly Item[], chosen: number): Item[] {
  const stride = Math.ceil(points.length / MOST_POINTS);
  return points.filter(
    (_, k) => k % stride === 0 || k === points.length - 1 || Math.abs(k - chosen) <= 1,
  );
}

export function withinLoss<Relaxed, Design, Entry extends { loss: number }>(
  settings: LossSettings,
  relaxation: Relaxation<Relaxed>,
  thinning: Thinning<Relaxed, Design, Entry>,
  context: Reporting,
): PathResult<Entry, { centralCost: number }> & Verdict {
  const { maxLoss, weights, reweight = REWEIGHTINGS } = settings;
  const { centralCost, scales, polish } = thinning;
  if (!settings.polish) {
    throw invalid(
      'polish',
      'maxLoss compares polished designs, so polish cannot be false with it.',
    );
  }
  const isPriced = Array.from(weights.data, (weight) => weight > 0);
  const exchange = new Exchange<Design, Origin>(thinning, isPriced, centralCost * (1 + maxLoss));
  const isFarEnough = (fit: Fit<Design>): boolean =>
    fit.cost > centralCost * (1 + OVERSHOOT * maxLoss) || exchange.sizeOf(fit) === 0;

  const gamma = column([0, ...gammasFor(maxLoss, weights.size, centralCost)]);
  const own = { ...settings, gamma, reweight };
  const seeds = fitsAlong(own, unitFree(relaxation, scales), polish, isFarEnough, context);
  if (settings.gamma.data.some(Boolean)) {
    seeds.push(...fitsAlong(settings, relaxation, polish, () => false, context));
  }
  for (const { fit, origin } of seeds) exchange.add(fit, origin);

  let iteration = 0;
  exchange.search((fraction) =>
    context.progress({ stage: 'dropping and swapping', iteration: ++iteration, fraction }),
  );
  return choose(frontOf(exchange, thinning.report), maxLoss, centralCost);
}

/** The last point within the loss, or else the first. */
function choose<Entry extends { loss: number }>(
  front: readonly Point<Entry>[],
  maxLoss: number,
  centralCost: number,
): PathResult<Entry, { centralCost: number }> & Verdict {
  if (front.length === 0) {
    const message =
      'The search found no design that passes its checks. Try gamma=0 without maxLoss to see why.';
    throw new Refusal('stalled', message, 'maxLoss');
  }
  const index = Math.max(
    front.findLastIndex(({ loss }) => loss <= maxLoss),
    0,
  );
  const check = withinLimit.judge(front[index].loss, maxLoss);
  const best = { ...front[index], checks: [...front[index].checks, check] };
  // The last losses can be huge, and would flatten the rest of the curve.
  const near = front.filter(({ loss }, k) => k <= index + 1 || loss <= OVERSHOOT * maxLoss);
  const points = thinned(near.with(index, best), index);
  return {
    ...resultOf(points, { centralCost }, HEURISTIC, points.indexOf(best)),
    ...verdictOn([best], HEURISTIC),
    stalled: check.passed ? undefined : OUT_OF_REACH,
  };
}

/** No gamma leads to a point of that search, so solving it again searches within its own loss. */
export function pathOrLossTo(
  { maxLoss }: { maxLoss?: number },
  result: PathResult<{ loss: number }>,
  point: number,
): { gamma?: number[]; maxLoss?: number } {
  if (maxLoss === undefined) return pathTo(undefined, result, point);
  if (point === result.point) return {};
  return { maxLoss: Math.max(result.path[point - 1].loss, 0) + NO_LOSS };
}
