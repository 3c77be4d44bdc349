// What a closed loop achieves. The policy is fixed here: only multipliers are searched for.
import { Program, blockMatrix } from '../../../conic/index.ts';
import {
  Matrix,
  frobeniusNorm,
  gram,
  largest,
  range,
  spectralNorm,
  stack,
  sum,
  symmetricEigenvalues,
} from '../../../linalg/index.ts';
import { CHECK_LIMITS, type Check, type CheckLimit, defineCheck } from '../../declaration/index.ts';
import { DUALITY_GAP } from '../shared/least-cost.ts';
import { reachOf } from './extremes.ts';
import { usedColumns } from './growing-basis.ts';
import { envelope, tiedTo } from './multipliers.ts';
import { limitName } from './names.ts';
import { type RobustProblem, partsOf } from './problem.ts';
import { type Limit, linearScale, rangesOf, responseOf } from './terms.ts';
import type { UncertaintySet } from './uncertainty.ts';

export interface Achieved {
  worstCost: number;
  nominalCost: number;
  specValues: number[][];
  mu: Matrix;
  muRadius: Matrix;
  Sigma: Matrix[];
  inputCovariance: Matrix[];
}

const { agreement, linearExcess } = CHECK_LIMITS;

/** The least factor on the bounds can be zero, which leaves nothing to be relative to. */
export const LEAST_SCALE = 1e-3;
const WITHIN_SCALE: CheckLimit<[scale: number]> = {
  relation: 'at most',
  formula: `1 + ${linearExcess.formula}, times \`boundScale\` where that is the objective`,
  at: (scale) => scale + linearExcess.at() * Math.max(scale, LEAST_SCALE),
};

const LIMIT_CHECKS = {
  meanSquare: defineCheck(
    'mean square limits',
    WITHIN_SCALE,
    'The largest certified mean square over its bound.',
  ),
  mean: defineCheck(
    'mean limits',
    WITHIN_SCALE,
    'The largest certified squared mean over its bound.',
  ),
  linear: defineCheck(
    'linear limits',
    linearExcess,
    "The most by which any disturbance breaks a linear limit, against that signal's range.",
  ),
  covariance: defineCheck(
    'covariance limits',
    WITHIN_SCALE,
    'The largest variance over its bound, in any direction.',
  ),
};

export const AS_DESIGNED = defineCheck(
  'closed loop as designed',
  agreement,
  "How far the controller, run step by step on the plant, is from the design, against each signal's range.",
);

export const robustChecks = [...Object.values(LIMIT_CHECKS), AS_DESIGNED, DUALITY_GAP];

/** `w` is the closed loop's response, and `scale` the factor that the bounds may take. */
export function evaluate(
  problem: RobustProblem,
  w: Matrix,
  scale: number,
): Achieved & { checks: Check[] } {
  const { N, n, m, set, limits, start } = problem;
  const ranges = rangesOf(problem, w);
  const specValues = range(problem.specCount).map((): number[] => []);
  const worst = new Map<Limit['kind'], { limit: Limit; excess: number }>();
  for (const limit of limits) {
    const { kind, bound } = limit;
    const value = worstValue(set, kind, responseOf(limit, w));
    specValues[limit.spec].push(kind === 'linear' ? value + bound : value * bound);
    const excess = kind === 'linear' ? value / linearScale(limit, ranges) : value;
    const before = worst.get(kind);
    if (!before || excess > before.excess || Number.isNaN(excess))
      worst.set(kind, { limit, excess });
  }
  const checks = [...worst].map(([kind, { limit, excess }]) => {
    const check =
      kind === 'linear'
        ? LIMIT_CHECKS.linear.judge(excess)
        : LIMIT_CHECKS[kind].judge(excess, scale);
    return { ...check, at: limitName(problem, limit) };
  });

  const cost = responseOf(problem.cost, w);
  const nominal = partsOf(set, cost);
  const states = partsOf(set, stack([start, w.block(0, 0, n * N, w.columns)]));
  const inputs = partsOf(set, w.block(n * N, 0, m * N, w.columns));
  const covariances = (E: Matrix, size: number): Matrix[] =>
    range(E.rows / size).map((t) => gram(E.block(size * t, 0, size, E.columns)));
  return {
    worstCost: worstValue(set, 'meanSquare', cost),
    nominalCost: frobeniusNorm(nominal.f) ** 2 + frobeniusNorm(nominal.E) ** 2,
    specValues,
    mu: new Matrix(N + 1, n, states.f.data),
    muRadius: new Matrix(N + 1, n, Float64Array.from(reachOf(set, states.F))),
    Sigma: covariances(states.E, n),
    inputCovariance: covariances(inputs.E, m),
    checks,
  };
}

function worstValue(set: UncertaintySet, kind: Limit['kind'], X: Matrix): number {
  const { f, F, E } = partsOf(set, X);
  if (kind === 'linear') return f.data[0] + reachOf(set, F)[0];
  if (kind === 'covariance') return largest(symmetricEigenvalues(gram(E)));
  return certifiedSquare(set, X) + (kind === 'meanSquare' ? frobeniusNorm(E) ** 2 : 0);
}

/** The least τ + c with blkdiag(τ, D) ⪰ [f F]'[f F], which bounds ‖f + F z‖² on the set. */
function certifiedSquare(set: UncertaintySet, response: Matrix): number {
  const { f, F } = partsOf(set, response);
  const coordinates = tiedTo(set, usedColumns(F));
  if (coordinates.length === 0) return frobeniusNorm(f) ** 2;
  const X = response.select(null, [0, ...coordinates.map((j) => 1 + j)]);
  const size = spectralNorm(X);

  const program = new Program();
  const { D, c } = envelope(program, set, coordinates);
  const tau = program.scalar();
  const slack = blockMatrix([
    [tau, 0],
    [0, D],
  ]).minus(gram(X.T.times(1 / size)));
  program.requireSemidefinite(slack);
  const solution = program.minimise(tau.plus(c), { tolerance: 1e-10 });
  // Whatever the solver left unmet is paid for at the longest [1; z], so the bound does not rest on it.
  const deficit = Math.max(0, -symmetricEigenvalues(solution.value(slack))[0]);
  const longest =
    1 + sum(set.pieces.map(({ norm, M }) => (norm === 'ball' ? 1 : Math.sqrt(M.rows))));
  return size ** 2 * (solution.scalar(tau.plus(c)) + deficit * longest);
}
