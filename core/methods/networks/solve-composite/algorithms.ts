import { cholesky, rank } from '../../../linalg/index.ts';
import { invalid } from '../../declaration/index.ts';
import {
  type Ending,
  type PrimalDual,
  type Stopping,
  proximalGradient,
  proximalMultipliers,
} from '../../optimisation/index.ts';
import { alternatingDirections } from './admm.ts';
import type { Input } from './fields.ts';
import { newtonMultipliers } from './newton.ts';
import type { Problem } from './problem.ts';
import { secondOrder } from './second-order.ts';
import type { Task } from './systems.ts';

export type Algorithm = (task: Task, start: PrimalDual, stopping: Stopping) => Ending<PrimalDual>;

const forwardBackward: Algorithm = (task, start, stopping) => {
  const { f, g } = task;
  // Clipping the start to the bounds may leave the domain of f; multipliers can find a way in.
  const first = f(g.prox(start.x, 0)) ?? f(proximalMultipliers(task, start, stopping).at.z);
  if (first === null) return { at: start, converged: false };
  const { at, converged } = proximalGradient(f, g, first, stopping);
  return { at: { x: at.x, z: at.x, y: at.gradient.times(-1) }, converged };
};

const ALGORITHMS = {
  newton: newtonMultipliers,
  secondOrder,
  pal: proximalMultipliers,
  admm: alternatingDirections,
  proximalGradient: forwardBackward,
};

/** What the algorithm needs that the problem lacks. */
function unmetNeed(name: keyof typeof ALGORITHMS, input: Input, problem: Problem): string | null {
  const { T, hessian, origin } = problem;
  const usesJacobian = name === 'newton' || name === 'secondOrder';
  if (usesJacobian && input.penalty === 'nuclear') return 'the penalty "l1" or "group"';
  if (name === 'proximalGradient' && !T.isIdentity) return 'the identity as its transform';
  if (name !== 'secondOrder') return null;
  if (!T.isIdentity && rank(T.matrix) < T.matrix.rows) return 'a transform of full row rank';
  const H = hessian(origin);
  const lowered = H.map((entry, i, j) => (i === j ? entry * (1 - 1e-12) : entry));
  return cholesky(lowered) ? null : 'a strictly convex cost';
}

export function chooseAlgorithm(input: Input, problem: Problem): Algorithm {
  const usual = input.penalty === 'nuclear' ? 'pal' : 'newton';
  const name = input.algorithm ?? usual;
  const need = unmetNeed(name, input, problem);
  if (need === null) return ALGORITHMS[name];
  throw invalid('algorithm', `The algorithm "${name}" needs ${need}. Use "${usual}" here.`);
}
