// Unknowns in which the cone program is well scaled, whatever the units and the plant's growth.
import {
  type Matrix,
  diagonalOf,
  frobeniusNorm,
  identity,
  largest,
  qr,
  range,
  reciprocals,
  rowLengths,
  scaleColumns,
  smallest,
  solveUpper,
  stack,
  truncatedSvd,
  zeros,
} from '../../../linalg/index.ts';
import { type Policies, closedLoop } from './policies.ts';
import { type RobustProblem, partsOf } from './problem.ts';
import { type Limit, type Term, linearScale, rangesOf, responseOf } from './terms.ts';

export type Objective = RobustProblem['objective'];

/** The values that count as 1. */
export interface Sizes {
  cost: number;
  /** The common factor on the bounds. */
  scale: number;
  /** Of each entry of w. */
  ranges: number[];
}

/** Column j of Θ is directions_j θ_j, in its first rows, about the policy `seen`. */
export interface Coordinates {
  seen: Matrix;
  directions: Matrix[];
}

/** A direction that the limits see less than this is left at its cheapest. */
const UNSEEN = 1e-10;
/** The cost alone sets the coordinates, unless it sees a direction this much less than the limits do. */
const FAINT = 1e-2;

/** The terms of the program, each divided by its size. */
export function scaledTerms(problem: RobustProblem, sizes: Sizes): { cost: Term; limits: Limit[] } {
  const divided = <T extends Term>(term: T, size: number): T => {
    return { ...term, map: term.map.times(1 / size), target: term.target.times(1 / size) };
  };
  const limits = problem.limits.map((limit) =>
    divided(
      limit,
      limit.kind === 'linear' ? linearScale(limit, sizes.ranges) : Math.sqrt(sizes.scale),
    ),
  );
  return { cost: divided(problem.cost, Math.sqrt(sizes.cost)), limits };
}

export function slopeOf({ entries, map }: Term, forced: Matrix): Matrix {
  return map.times(forced.select(entries, null));
}

/** The least cost at which any one input, at one step, moves a limit by its own size. */
export function cheapestEffect(
  problem: RobustProblem,
  { forced }: Policies,
  ranges: number[],
): number {
  const { cost, limits } = scaledTerms(problem, { cost: 1, scale: 1, ranges });
  const strengths = (term: Term): number[] => rowLengths(slopeOf(term, forced).T);
  const prices = strengths(cost);
  const yields = limits.flatMap((limit) => strengths(limit).map((effect, j) => effect / prices[j]));
  const best = largest(yields);
  return best > 0 ? best ** -2 : 0;
}

/** The least cost without limits or disturbance: that of any policy, less what its gradient promises. */
export function leastSquaresCost(
  problem: RobustProblem,
  { innovations, forced }: Policies,
  seen: Matrix,
): number {
  const { N, m, cost } = problem;
  const response = responseOf(cost, closedLoop(innovations, seen));
  const { Q } = qr(slopeOf(cost, forced), { thin: true });
  const pulls = Q.transposedTimes(response).timesTransposed(innovations.basis);
  const causal = pulls.map((pull, i, j) => (i < m * (N - innovations.steps[j]) ? pull : 0));
  return frobeniusNorm(response) ** 2 - frobeniusNorm(causal) ** 2;
}

/** Sizes from least-squares policies: first one that heeds mostly the limits, then a balanced one. */
export function guessSizes(
  problem: RobustProblem,
  policies: Policies,
  objective: Objective,
): Sizes {
  const { innovations, base } = policies;
  const measure = (seen: Matrix): Sizes => {
    const w = closedLoop(innovations, seen);
    const squares = (term: Term, parts: readonly ('f' | 'F' | 'E')[]): number => {
      const all = partsOf(problem.set, responseOf(term, w));
      return Math.hypot(...parts.map((part) => frobeniusNorm(all[part]))) ** 2;
    };
    const scale = largest(problem.limits.map((limit) => squares(limit, PARTS[limit.kind])));
    return {
      cost: squares(problem.cost, objective === 'nominalCost' ? ['f', 'E'] : PARTS.meanSquare),
      scale: objective === 'boundScale' ? Math.max(scale, 1e-6) : 1,
      ranges: rangesOf(problem, w),
    };
  };

  let sizes = measure(base);
  const effort = cheapestEffect(problem, policies, sizes.ranges);
  sizes.cost = 1e3 * (Math.max(sizes.cost, effort) || 1);
  for (const most of [1e9, 30]) {
    const next = measure(centred(problem, policies, sizes, 'balanced').seen);
    sizes = { ...next, cost: Math.max(next.cost, sizes.cost / most) };
  }
  return sizes;
}

export function coordinatesFor(
  problem: RobustProblem,
  policies: Policies,
  sizes: Sizes,
  objective: Objective,
): Coordinates {
  return centred(problem, policies, sizes, objective === 'boundScale' ? 'limits' : 'cost');
}

/** The parts of its response that each kind depends on. A linear one has no common factor. */
const PARTS = {
  meanSquare: ['f', 'F', 'E'],
  mean: ['f', 'F'],
  linear: [],
  covariance: ['E'],
} as const;

/** Coordinates about the least-squares policy, orthonormal in the terms that are in `focus`. */
function centred(
  problem: RobustProblem,
  { innovations, base, forced }: Policies,
  sizes: Sizes,
  focus: 'balanced' | 'cost' | 'limits',
): Coordinates {
  const { N, m, set, start } = problem;
  const { cost, limits } = scaledTerms(problem, sizes);
  const w = closedLoop(innovations, base);
  const hasNoise = start.columns > 1 + set.size;
  const feelsFeedback = ({ kind }: Limit): boolean =>
    kind === 'meanSquare' || (kind === 'covariance' ? hasNoise : set.size > 0);
  const [forMean, forFeedback] = [
    limits.filter(({ kind }) => kind !== 'covariance'),
    limits.filter(feelsFeedback),
  ].map((own) => {
    const terms = [cost, ...own];
    const slopes = stack(terms.map((term) => slopeOf(term, forced)));
    const offsets = stack(terms.map((term) => responseOf(term, w))).timesTransposed(
      innovations.basis,
    );
    return fit(slopes, offsets, cost.map.rows, focus);
  });

  const Theta = zeros(m * N, base.columns);
  const directions = innovations.steps.map((step, j) => {
    const own = (j === 0 ? forMean : forFeedback)(j, m * (N - step));
    Theta.setBlock(0, j, own.centre);
    return own.directions;
  });
  return { seen: base.plus(forced.times(Theta)), directions };
}

/**
 * For column j of the offsets and the first `count` inputs: the least-squares inputs, and directions
 * about them. The first `costRows` rows belong to the cost, and give the slopes full rank.
 */
function fit(
  slopes: Matrix,
  offsets: Matrix,
  costRows: number,
  focus: 'balanced' | 'cost' | 'limits',
): (j: number, count: number) => { centre: Matrix; directions: Matrix } {
  const { Q, R } = qr(slopes, { thin: true });
  const width = R.rows;
  let D = solveUpper(R, identity(width));
  const pulls = Q.transposedTimes(offsets);
  const centres = D.times(-1);
  if (focus === 'cost') {
    // Where each unknown is one entry of the cost's response, its matrix inequality is sparse.
    const own = qr(Q.block(0, 0, costRows, width), { thin: true }).R;
    if (smallest(diagonalOf(own).map(Math.abs)) > FAINT)
      D = D.times(solveUpper(own, identity(width)));
  }
  const limitRows = range(slopes.rows).slice(costRows);

  return (j, count) => {
    const pull = pulls.block(0, j, count, 1);
    const centre = centres.block(0, 0, count, count).times(pull);
    const directions = D.block(0, 0, count, count);
    if (focus !== 'limits') return { centre, directions };
    if (limitRows.length === 0) return { centre, directions: zeros(count, 0) };

    const seenByLimits = Q.select(limitRows, range(count));
    const { U, values, V } = truncatedSvd(seenByLimits, UNSEEN);
    const visible = directions.times(scaleColumns(V, reciprocals(values)));
    const left = offsets.select(limitRows, [j]).minus(seenByLimits.times(pull));
    return { centre: centre.minus(visible.times(U.transposedTimes(left))), directions: visible };
  };
}
