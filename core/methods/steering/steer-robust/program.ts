import { Affine, type ConicPoint, type ConicStatus, Program } from '../../../conic/index.ts';
import type { Matrix } from '../../../linalg/index.ts';
import { type Progress, reportTo } from '../../declaration/index.ts';
import { dualBound } from '../../optimisation/index.ts';
import { isShownLeast } from '../shared/least-cost.ts';
import { LEAST_SCALE } from './checks.ts';
import {
  type Objective,
  type Sizes,
  cheapestEffect,
  coordinatesFor,
  guessSizes,
  leastSquaresCost,
  scaledTerms,
} from './coordinates.ts';
import type { Policies } from './policies.ts';
import type { RobustProblem } from './problem.ts';
import { Responses } from './responses.ts';
import type { Limit } from './terms.ts';
import {
  added,
  nominalSquare,
  requireAtMost,
  requireCovariance,
  spread,
  worstMean,
  worstSquare,
} from './worst-case.ts';

export interface Optimum {
  status: ConicStatus;
  /** The cost, or the factor on the bounds. */
  value: number;
  /** No policy that meets the limits, as far as they can be certified, has a lower value. */
  lowerBound: number;
  /** A value below this need not be told from zero. */
  negligible: number;
  /** The policy's response to the innovations. */
  seen: Matrix;
  point?: ConicPoint;
}

interface Search {
  problem: RobustProblem;
  policies: Policies;
  objective: Objective;
  progress: (progress: Progress) => void;
  warmStart?: ConicPoint;
}

/** An optimum outside these multiples of its guessed size is found again, with its own as the size. */
const WELL_SCALED = [1e-2, 1e3];
const MOST_PASSES = 3;
/** An optimum below this share of its guessed size is zero, which has no size. */
const ZERO = 1e-12;
/** A cost below this share of the cheapest way to move a limit is as good as none. */
const NO_COST = 1e-6;

export function optimise(search: Search): Optimum {
  const { problem, policies, objective } = search;
  const sizes = guessSizes(problem, policies, objective);
  const goal = objective === 'boundScale' ? 'scale' : 'cost';
  const negligible =
    goal === 'scale' ? LEAST_SCALE : NO_COST * cheapestEffect(problem, policies, sizes.ranges);
  const isZero = (value: number): boolean =>
    value < ZERO * sizes[goal] || isShownLeast({ achieved: value, lowerBound: 0, negligible });
  let found = solveOnce(search, sizes);
  for (let pass = 1; pass < MOST_PASSES && found.status !== 'infeasible'; pass++) {
    const ratio = found.value / sizes[goal];
    const isOff = ratio < WELL_SCALED[0] || (ratio > WELL_SCALED[1] && ratio < Infinity);
    if (!isOff || isZero(found.value)) break;
    sizes[goal] *= Math.max(ratio, 1e-6);
    const again = solveOnce({ ...search, warmStart: undefined }, sizes);
    if (again.status !== 'optimal' && found.status === 'optimal') break;
    found = again;
  }
  return { ...found, negligible };
}

function solveOnce(search: Search, sizes: Sizes): Omit<Optimum, 'negligible'> {
  const { problem, policies, objective, warmStart } = search;
  const { set } = problem;
  const coordinates = coordinatesFor(problem, policies, sizes, objective);
  const { cost, limits } = scaledTerms(problem, sizes);
  // With nothing to guard against and nothing to keep, the least-squares policy is the optimum.
  if (limits.length === 0 && set.size === 0) {
    const { seen } = coordinates;
    const lowerBound = leastSquaresCost(problem, policies, seen);
    return { status: 'optimal', value: sizes.cost, lowerBound, seen };
  }

  const program = new Program();
  const responses = new Responses(program, problem, policies, coordinates);
  const isScale = objective === 'boundScale';
  const scale = isScale ? program.scalar() : Affine.from(1);
  for (const limit of limits) requireLimit(program, problem, responses, limit, scale);

  let goal = { linear: scale, squares: [] as Affine[] };
  if (!isScale) {
    const response = responses.of(cost, true);
    const bounded = response.bounded();
    const mean =
      objective === 'nominalCost' ? nominalSquare(bounded) : worstSquare(program, set, bounded);
    goal = added(mean, spread(response));
  }
  const stage = isScale ? 'Finding the least factor on the bounds' : 'Finding the least cost';
  const solution = program.minimise(goal, {
    tolerance: 1e-9,
    warmStart,
    onIteration: reportTo(search, stage),
  });
  const unit = isScale ? sizes.scale : sizes.cost;
  return {
    status: solution.status,
    value: Math.max(solution.cost, 0) * unit,
    lowerBound:
      solution.status === 'infeasible'
        ? Infinity
        : dualBound(solution.problem, solution.point) * unit,
    seen: responses.seen((unknown) => solution.value(unknown)),
    point: solution.point,
  };
}

function requireLimit(
  program: Program,
  { set }: RobustProblem,
  responses: Responses,
  limit: Limit,
  scale: Affine,
): void {
  const { kind } = limit;
  const response = responses.of(limit, kind === 'mean' || kind === 'meanSquare');
  if (kind === 'covariance') {
    requireCovariance(program, response, scale);
  } else if (kind === 'linear') {
    program.requireAtMost(worstMean(program, set, response.bounded()), 0);
  } else {
    const mean = worstSquare(program, set, response.bounded());
    requireAtMost(program, kind === 'mean' ? mean : added(mean, spread(response)), scale);
  }
}
