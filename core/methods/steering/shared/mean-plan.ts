import {
  type Matrix,
  beside,
  diagonal,
  frobeniusNorm,
  identity,
  range,
  rowLengths,
  scaleColumns,
  scaleRows,
  solveLower,
  solveLowerTransposed,
  truncatedSvd,
  zeros,
} from '../../../linalg/index.ts';
import { infeasible } from '../../declaration/index.ts';
import type { Units } from '../../units/index.ts';
import type { SteeringProblem } from './problem.ts';
import { type RiccatiStep, regulator } from './riccati.ts';

/** Singular values of the reach, relative to the largest, below which a direction is out of it. */
const UNREACHABLE = 1e-12;

export interface MeanPath {
  /** Steps 0 to N. */
  mu: Matrix[];
  v: Matrix[];
}

/** The cheapest path of the mean, with no regard to bounds or the budget. */
export interface MeanPlan extends MeanPath {
  /** Independent rows that say all that muN asks: aim·mu_N is fixed. */
  aim: Matrix;
  /** Feedback that returns to the plan. */
  steps: RiccatiStep[];
  /** Orthonormal columns that span the inputs η which would move the mean off its aim. */
  barred: Matrix;
  cost: number;
}

/**
 * Minimises Σ mu'Q mu + v'R v, with the given entries of mu_N fixed. In the inputs η of the
 * regulator's loop, v = −K mu + L⁻ᵀη, the cost is a constant plus ‖η‖² and mu_N is affine in η, so
 * the answer is a solution of least norm. A terminal weight on the fixed entries changes nothing
 * but keeps that loop stable. A soft target is a terminal weight, and a linear term that sets η.
 */
export function planMean(problem: SteeringProblem, units: Units): MeanPlan {
  const { N, n, m, A, B, Q, R, mu0, muN, softWeight } = problem;
  const fixed = range(n).filter((i) => !Number.isNaN(muN.data[i]));
  const pick = softWeight
    ? identity(n)
    : diagonal(units.state.map((unit) => 1 / unit)).select(fixed, null);
  const steps = regulator(problem, pick.T.times(pick).times(softWeight ?? units.cost));

  const effects = new Array<Matrix>(N);
  let carry = pick;
  for (let k = N - 1; k >= 0; k--) {
    effects[k] = solveLower(steps[k].priceFactor, carry.times(B[k]).T).T;
    carry = carry.times(steps[k].closedLoop);
  }
  const wanted = pick.times(muN.map((value) => value || 0));
  const reach = beside(effects);
  const { eta, directions, barred } = softWeight
    ? {
        eta: reach.T.times(wanted).times(softWeight),
        directions: zeros(0, n),
        barred: zeros(N * m, 0),
      }
    : leastNorm(reach, wanted, carry.times(mu0), N);

  const mu = [mu0];
  const v: Matrix[] = [];
  let cost = 0;
  for (const [k, { K, priceFactor }] of steps.entries()) {
    v.push(solveLowerTransposed(priceFactor, eta.block(k * m, 0, m, 1)).minus(K.times(mu[k])));
    mu.push(A[k].times(mu[k]).plus(B[k].times(v[k])));
    cost += mu[k].inner(Q[k].times(mu[k])) + v[k].inner(R[k].times(v[k]));
  }
  if (softWeight) cost += softWeight * frobeniusNorm(mu[N].minus(muN)) ** 2;
  return { mu, v, aim: directions.times(pick), steps, barred, cost };
}

/** The least η with reach·η = wanted − drift, and rows that span what η can change. */
function leastNorm(
  reach: Matrix,
  wanted: Matrix,
  drift: Matrix,
  N: number,
): Record<'eta' | 'directions' | 'barred', Matrix> {
  if (reach.rows === 0)
    return { eta: zeros(reach.columns, 1), directions: zeros(0), barred: zeros(reach.columns, 0) };
  const lengths = rowLengths(reach);
  const longest = Math.max(...lengths) || 1;
  // Rows of like length make the rank independent of the states' units.
  const weights = lengths.map((length) => 1 / (length > 1e-14 * longest ? length : longest));
  const scaled = scaleRows(reach, weights);
  const { U, values, V } = truncatedSvd(scaled, UNREACHABLE);
  const miss = wanted.minus(drift);
  const coordinates = U.T.times(scaleRows(miss, weights));
  const eta = V.times(
    scaleRows(
      coordinates,
      values.map((value) => 1 / value),
    ),
  );
  const left = frobeniusNorm(
    scaleRows(
      scaleRows(miss, weights).minus(U.times(coordinates)),
      weights.map((weight) => 1 / weight),
    ),
  );
  if (left > 1e-8 * (1 + frobeniusNorm(wanted) + frobeniusNorm(drift))) {
    const message = `muN cannot be reached in ${N} step${N === 1 ? '' : 's'}, whatever the inputs.`;
    throw infeasible(`${message} Allow more steps, or leave entries of muN free.`, 'muN');
  }
  return { eta, directions: scaleColumns(U.T, weights), barred: V };
}

/**
 * The inputs that follow a path which meets the dynamics only to a solver's tolerance. Open loop,
 * an unstable plant would magnify that error at every step.
 */
export function follow({ A, B, mu0 }: SteeringProblem, plan: MeanPlan, path: MeanPath): Matrix[] {
  let mu = mu0;
  return plan.steps.map(({ K }, k) => {
    const v = path.v[k].minus(K.times(mu.minus(path.mu[k])));
    mu = A[k].times(mu).plus(B[k].times(v));
    return v;
  });
}
