// The results and the checks of a steering controller, from its gains alone.
import {
  type Matrix,
  beside,
  cholesky,
  column,
  generalisedSymmetricEigenvalues,
  largest,
  range,
  sum,
  symmetricEigenvalues,
} from '../../../linalg/index.ts';
import { type Check, type Verdict, judgeWorst } from '../../declaration/index.ts';
import { type Moments, type Violations, assessRows } from './chances.ts';
import { EFFORT, SEMIDEFINITE, TERMINAL_COVARIANCE, TERMINAL_MEAN } from './checks.ts';
import type { Design, SteeringController } from './controller.ts';
import { squaredDistance } from './distance.ts';
import type { Claim } from './least-cost.ts';
import {
  type Covariances,
  covariancesUnder,
  propagateCovariance,
  propagateMean,
} from './moments.ts';
import type { SteeringProblem } from './problem.ts';

const LOCAL = {
  exact:
    'With an exact target and chance constraints, the cost is only known to be a local optimum.',
  soft: 'The search is local, so a design nearer the target may exist.',
};

export interface SteeringResult extends Covariances, Omit<SteeringController, 'v'> {
  cost: number;
  effort: number;
  /** A row per step, as in `mu`. */
  feedforward: Matrix;
  mu: Matrix;
  stateViolation?: Violations;
  inputViolation?: Violations;
  riskBound?: number;
  iterations: number;
}

export type Judged = SteeringResult & Verdict;

export function judge(
  problem: SteeringProblem,
  { controller, iterations, stalled }: Design,
): Judged {
  const { v, ...feedback } = controller;
  const mu = propagateMean(problem, v);
  const { Sigma, inputCovariance } = covariancesUnder(problem, problem.policy, controller);
  const state = { means: mu, covariances: Sigma };
  const input = { means: v, covariances: inputCovariance };
  const effort = expectedCost(problem.R, input);
  const onState = assessRows(problem, 'state', state);
  const onInput = assessRows(problem, 'input', input);
  const risks = [onState, onInput].flatMap((rows) => rows?.violations.flat() ?? []);

  const checks = problem.softWeight === undefined ? judgeEnd(problem, state) : [];
  if (problem.budget) checks.push(EFFORT.judge(effort, problem.budget));
  checks.push(...[onState, onInput].flatMap((rows) => rows?.check ?? []));
  checks.push(SEMIDEFINITE.judge(largest(Sigma.map(negativity))));
  return {
    cost: effort + expectedCost(problem.Q, state),
    effort,
    feedforward: beside(v).T,
    ...feedback,
    mu: beside(mu).T,
    Sigma,
    inputCovariance,
    stateViolation: onState?.violations,
    inputViolation: onInput?.violations,
    riskBound: risks.length > 0 ? sum(risks.map((risk) => risk ?? 0)) : undefined,
    iterations,
    checks,
    stalled,
  };
}

/** The squared Wasserstein distance from the final distribution to a soft target. */
export function distanceOf(
  { N, muN }: SteeringProblem,
  SigmaN: Matrix,
  { mu, Sigma }: SteeringResult,
): number {
  return squaredDistance(column(mu.getRow(N)), Sigma[N], muN, SigmaN);
}

/** What a design achieves of the problem's objective, beside a lower bound on that. */
export function claimOf(problem: SteeringProblem, design: SteeringResult, lowerBound = 0): Claim {
  const { SigmaN, softWeight, negligible, exact, rows, policy } = problem;
  if (SigmaN && softWeight) {
    const achieved = design.cost + softWeight * distanceOf(problem, SigmaN, design);
    const isLocal = policy === 'markov' ? rows.length > 0 : policy !== 'openLoop';
    const caveat = isLocal ? LOCAL.soft : undefined;
    return { achieved, lowerBound, negligible, name: 'objective', caveat };
  }
  const caveat = exact && rows.length > 0 ? LOCAL.exact : undefined;
  return { achieved: design.cost, lowerBound, negligible, name: 'cost', caveat };
}

/** Whether these gains keep the final covariance within the target, if there is one. */
export function meetsTarget(problem: SteeringProblem, K: readonly Matrix[]): boolean {
  if (!problem.SigmaN) return true;
  const { Sigma } = propagateCovariance(problem, K);
  return largest(generalisedSymmetricEigenvalues(Sigma[problem.N], problem.SigmaN)) <= 1;
}

/** The expected sum of x'Qx. */
export function stateCost(Q: readonly Matrix[], { mu, Sigma }: SteeringResult): number {
  return expectedCost(Q, { means: mu.to2DArray().map(column), covariances: Sigma });
}

function expectedCost(weights: readonly Matrix[], { means, covariances }: Moments): number {
  return sum(weights.map((W, k) => W.inner(covariances[k]) + means[k].inner(W.times(means[k]))));
}

/** The most negative eigenvalue, against the trace. */
function negativity(Sigma: Matrix): number {
  if (cholesky(Sigma)) return 0;
  return Math.max(0, -symmetricEigenvalues(Sigma)[0] / (Sigma.trace() || 1));
}

function judgeEnd(
  { N, n, muN, SigmaN, exact, names }: SteeringProblem,
  { means, covariances }: Moments,
): Check[] {
  const checks: Check[] = [];
  const aimed = range(n).filter((i) => !Number.isNaN(muN.data[i]));
  const errors = aimed.map((i) => {
    const farthest = largest(means.map((mean) => Math.abs(mean.data[i])));
    const widest = Math.sqrt(largest(covariances.map((Sigma) => Sigma.get(i, i))));
    return Math.abs(means[N].data[i] - muN.data[i]) / (farthest + widest || 1);
  });
  if (errors.length > 0)
    checks.push(judgeWorst(TERMINAL_MEAN, errors, (i) => names.state[aimed[i]].name));
  if (SigmaN) {
    const ratios = generalisedSymmetricEigenvalues(covariances[N], SigmaN);
    const offTarget = largest(ratios.map((ratio) => Math.abs(ratio - 1)));
    checks.push(TERMINAL_COVARIANCE.judge(exact ? offTarget : largest(ratios), exact));
  }
  return checks;
}
