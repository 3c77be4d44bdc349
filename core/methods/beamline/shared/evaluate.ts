// What given inputs do, from the plant alone: nothing here comes from a search.
import {
  type Matrix,
  congruence,
  fromRows,
  identity,
  largest,
  sum,
} from '../../../linalg/index.ts';
import { CHECK_LIMITS, type Check, defineCheck, limitTimes } from '../../declaration/index.ts';
import { type Figures, type Goal, type OpenLoopProblem, kappaOf, scoreOf } from './problem.ts';

const inputBounds = defineCheck(
  'input bounds',
  CHECK_LIMITS.exact,
  'The farthest that any input lies beyond a bound.',
);
const isotropy = defineCheck(
  'isotropy',
  limitTimes('kappaMax', CHECK_LIMITS.scalarRatio),
  'kappa.',
);
const noWorse = defineCheck(
  'no worse than the start',
  limitTimes('start', CHECK_LIMITS.scalarRatio),
  'The objective. `start` is its value at the start, if that meets kappaMax.',
);

export const SEARCH_CHECKS = [inputBounds, isotropy, noWorse];

export interface Evaluation extends Figures {
  spot: Matrix;
  spotMean: number[];
  /** A row per step, from 0. */
  mu: Matrix;
  Sigma: Matrix[];
}

/** The two parts of [f g]. */
export function partsOf(map: Matrix): { f: Matrix; g: Matrix } {
  const n = map.rows;
  return { f: map.block(0, 0, n, n), g: map.block(0, n, n, 1) };
}

/**
 * mu ← f mu + g and Sigma = Φ Sigma0 Φ' with Φ ← f Φ. Stepping Sigma itself would lose twice as many
 * digits where a cloud is stretched thin and then made round again.
 */
export function evaluate(problem: OpenLoopProblem, u: Matrix): Evaluation {
  const { plant, C, mu0, Sigma0, Q, R, QN } = problem;
  const N = u.rows;
  const [means, Sigma] = [[mu0], [Sigma0]];
  let transition = identity(mu0.rows);
  for (let t = 0; t < N; t++) {
    const { f, g } = partsOf(plant.map(t, u.getRow(t)));
    transition = f.times(transition);
    means.push(f.times(means[t]).plus(g));
    Sigma.push(congruence(transition, Sigma0));
  }
  const stateCosts = means.map((mean, t) =>
    (t < N ? Q : QN).inner(Sigma[t].plus(mean.timesTransposed(mean))),
  );
  const cost = sum(stateCosts) + u.times(R).inner(u);
  const spot = congruence(C.times(transition), Sigma0);
  return {
    cost: Number.isFinite(cost) ? Math.max(cost, 0) : Infinity,
    kappa: kappaOf(spot),
    spot,
    spotMean: C.times(means[N]).getColumn(0),
    mu: fromRows(means.map((mean) => mean.data)),
    Sigma,
  };
}

export function checksOf(problem: OpenLoopProblem, goal: Goal, u: Matrix, at: Figures): Check[] {
  const excess = largest([...problem.uMin.minus(u).data, ...u.minus(problem.uMax).data]);
  const checks = [inputBounds.judge(excess)];
  if (goal.objective === 'none') return checks;

  if (goal.kappaMax < Infinity) {
    checks.push(isotropy.judge(at.kappa, goal.kappaMax));
  }
  const start = scoreOf(evaluate(problem, problem.u0), goal);
  if (start < Infinity) {
    const reached = goal.objective === 'isotropy' ? at.kappa : at.cost;
    checks.push(noWorse.judge(reached, start));
  }
  return checks;
}
