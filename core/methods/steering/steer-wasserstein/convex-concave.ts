import { Affine, Program, blockMatrix, product } from '../../../conic/index.ts';
import { Matrix, beside, diagonal, polar, requireCholesky, zeros } from '../../../linalg/index.ts';
import type { Context } from '../../declaration/index.ts';
import { Responses } from '../response/responses.ts';
import type { Design } from '../shared/controller.ts';
import { rootsOf } from '../shared/mean-model.ts';
import { sizeUp } from '../shared/sizes.ts';
import { BudgetedLeastSquares } from './least-squares.ts';
import type { SoftProblem } from './problem.ts';

const MAX_STEPS = 5000;
const SETTLED = 1e-9;

/**
 * Balci and Bakolas's convex–concave procedure, from no feedback. With L L' = SigmaN, the distance
 * is ‖mu_N − muN‖² + ‖Z_N − L O‖² at the best O with orthonormal rows, the polar factor of L'Z_N. Fixing
 * O leaves least squares. The search is local, and slow near the target.
 */
export function convexConcave(
  problem: SoftProblem,
  { progress }: Pick<Context, 'progress'>,
): Design {
  const { N, n, m, A, B, Q, R, mu0, muN, SigmaN, softWeight, budget, policy } = problem;
  const { units } = sizeUp(problem);
  const program = new Program();
  const responses = new Responses(program, { problem, units });
  const v = A.map(() => product(diagonal(units.input), program.vector(m)));
  const mu = [Affine.from(mu0)];
  v.forEach((input, k) => mu.push(product(A[k], mu[k]).plus(product(B[k], input))));
  const state = (k: number): Affine => blockMatrix([[mu[k], responses.Z[k]]]);
  const end = state(N);
  const parts = {
    others: rootsOf(Q).map((root, k) => product(root, state(k))),
    effort: rootsOf(R).map((root, k) => product(root, blockMatrix([[v[k], responses.Theta[k]]]))),
    end,
  };
  const leastSquares = new BudgetedLeastSquares(program, parts, softWeight, budget);

  const L = requireCholesky(SigmaN);
  const targetFor = (ends: ArrayLike<number>): Float64Array => {
    const Z = new Matrix(n, end.columns, Float64Array.from(ends)).block(0, 1, n, end.columns - 1);
    return beside([muN, Z.size > 0 ? L.times(polar(L.T.times(Z)).U) : zeros(n, 0)]).data;
  };
  let step = leastSquares.solve(targetFor(end.constants));
  let iterations = 1;
  let isSettled = false;
  while (!isSettled && iterations < MAX_STEPS) {
    const { objective } = step;
    step = leastSquares.solve(targetFor(step.end));
    isSettled = objective - step.objective <= SETTLED * Math.abs(step.objective);
    progress({ stage: 'Closing on the target', iteration: ++iterations });
  }

  const x = leastSquares.variables(step.y);
  const value = (expression: Affine): Matrix => expression.evaluate(x);
  return {
    controller: {
      v: v.map(value),
      historyGain: policy === 'openLoop' ? undefined : responses.historyGain({ value }),
    },
    iterations,
    // Only without feedback is O fixed, and the least squares the whole problem.
    lowerBound: policy === 'openLoop' ? step.lowerBound : undefined,
    stalled: isSettled
      ? undefined
      : `The distance was still falling after ${MAX_STEPS} steps. The policy "markov" needs no such search.`,
  };
}
