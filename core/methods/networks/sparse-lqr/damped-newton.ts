import type { Matrix } from '../../../linalg/index.ts';
import type { Ending, GroupPenalty, Smooth, Watch } from '../../optimisation/index.ts';
import type { H2Sample } from '../h2/index.ts';
import { ExactModel } from './exact-model.ts';

/** The damping σ. Near 1 it doubles the curvature that J has at the LQR gain. */
const DAMPING = { first: 1, least: 1e-9, most: 1e12, up: 4, down: 5 };
/** Shares of the predicted fall: with the first a step is taken, and the second earns less damping. */
const [ACCEPTED, GOOD] = [0.05, 0.6];
/** A fall of this share of the objective is not worth another step. */
const SETTLED = 1e-11;
const MOST_STEPS = 300;
const ROUNDING = 1e-13;

/** The most nonzero gains for which factorising their Hessian is quick. */
const MOST_GAINS = 500;

export function suitsDampedNewton(K: Matrix): boolean {
  return K.data.filter((gain) => gain !== 0).length <= MOST_GAINS;
}

/**
 * Minimises J + g by proximal Newton steps with the exact Hessian, damped as by Levenberg and
 * Marquardt. A step costs a Hessian product for each gain in use, but it follows the narrow valleys
 * of a stiff plant, in which closely correlated states can stand in for each other.
 */
export function dampedNewton(
  { J, g, watch }: { J: Smooth<H2Sample>; g: GroupPenalty; watch: Watch },
  start: H2Sample,
  limit = MOST_STEPS,
): Ending<H2Sample> {
  let at = start;
  let model = new ExactModel(at, g);
  let sigma = DAMPING.first;

  for (let steps = 0; steps < limit && sigma < DAMPING.most;) {
    const objective = at.value + g.value(at.x);
    const proposal = model.minimise(sigma);
    const trial = proposal && J(proposal.Z);
    const fall = trial ? objective - trial.value - g.value(trial.x) : -Infinity;
    if (proposal && trial && Math.max(1, sigma) * proposal.fall <= SETTLED * objective) {
      return { at: trial, converged: true };
    }
    if (!proposal || !trial || fall < ACCEPTED * proposal.fall - ROUNDING * objective) {
      sigma *= DAMPING.up;
      continue;
    }
    watch(Math.sqrt(proposal.fall));
    [at, model] = [trial, new ExactModel(trial, g)];
    if (fall >= GOOD * proposal.fall) sigma = Math.max(sigma / DAMPING.down, DAMPING.least);
    steps++;
  }
  return { at, converged: false };
}
