import {
  type Matrix,
  congruence,
  gram,
  identity,
  range,
  stack,
  zeros,
} from '../../../linalg/index.ts';
import { reachByStep, shortReach } from '../shared/reach.ts';
import { regulator } from '../shared/riccati.ts';
import { type Innovations, innovationsOf } from './innovations.ts';
import type { RobustProblem } from './problem.ts';

/**
 * Every affine policy, by its response to the innovations: seen = base + forced Θ, and
 * w = [unseen; 0] + seen · basis. The rows of Θ are inputs added to a stabilising feedback, the
 * latest step first, so an innovation of step s may use the first m (N − s) of them.
 */
export interface Policies {
  innovations: Innovations;
  feedback: Matrix[];
  base: Matrix;
  forced: Matrix;
}

export function policiesOf(problem: RobustProblem): Policies {
  const { N, n, m, A, B, start } = problem;
  const innovations = innovationsOf(problem);
  const K = innerFeedback(problem);
  const respond = (x0: Matrix, added: (t: number) => Matrix, kick?: Matrix[]): Matrix => {
    const x = [x0];
    const u = range(N).map((t) => {
      const input = added(t).minus(K[t].times(x[t]));
      const next = A[t].times(x[t]).plus(B[t].times(input));
      x.push(kick ? next.plus(kick[t]) : next);
      return input;
    });
    return stack([...x.slice(1), ...u]);
  };
  const count = innovations.steps.length;
  const mean = zeros(n, count).setBlock(0, 0, start.block(0, 0, n, 1));
  return {
    innovations,
    feedback: K,
    base: respond(mean, () => zeros(m, count), innovations.kicks),
    forced: respond(zeros(n, m * N), (t) =>
      zeros(m, m * N).setBlock(0, m * (N - 1 - t), identity(m)),
    ),
  };
}

/** The response of w to [1; z; e]. */
export function closedLoop({ basis, unseen }: Innovations, seen: Matrix): Matrix {
  return stack([unseen, zeros(seen.rows - unseen.rows, unseen.columns)]).plus(seen.times(basis));
}

/**
 * Any feedback gives the same policies, but without one an unstable plant's responses are small
 * differences of huge numbers. This regulator minds the states that the cost or a limit minds.
 */
function innerFeedback(problem: RobustProblem): Matrix[] {
  const { N, n, A, B, R, limits } = problem;
  const reach = shortReach(reachByStep(problem));
  const Q = [zeros(n), ...problem.Q];
  for (const { entries, map } of limits) {
    // The states of one step stand together, and before the inputs.
    for (let first = 0; entries[first] < n * N; first += n) {
      const rows = map.block(0, first, map.rows, n);
      const effect = congruence(rows, reach).trace();
      const step = entries[first] / n + 1;
      if (effect > 0) Q[step] = Q[step].plus(gram(rows.T), 1 / effect);
    }
  }
  return regulator({ A, B, Q, R }, Q[N]).map((step) => step.K);
}
