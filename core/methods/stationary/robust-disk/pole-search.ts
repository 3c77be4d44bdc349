import { Lyapunov } from '../../../control/index.ts';
import {
  type Matrix,
  cholesky,
  gram,
  identity,
  shifted,
  spectralRadius,
  zeros,
} from '../../../linalg/index.ts';
import { type Sample, type Smooth, lbfgs } from '../../optimisation/index.ts';
import { attempt } from '../shared/judge.ts';
import { scaleGoals } from '../shared/search/frame.ts';
import { firstGuesses } from '../shared/search/guesses.ts';
import { type Search, evenOutputs, openLoop } from './search.ts';

const ROUNDS = 20;
const STEPS = 60;
/** The share of the gap between the poles and the rim that is left when the rim closes in. */
const CLOSING = 0.2;

/**
 * An output gain that puts the nominal poles in the disk, with a factor T of its Lyapunov matrix.
 * It starts from a disk wide enough for the poles as they are, and closes the rim in on them, while
 * the loop's H₂ norm over that disk drives them away from it. A step costs O(n³), and no program.
 */
export function searchPoles({ problem, context }: Search): { K: Matrix; T: Matrix } | undefined {
  // The best state feedback's bound may be all but singular, and the first guess at it is not.
  const scaled = scaleGoals(problem, firstGuesses(problem)[0]);
  const { T, inputs, disk } = scaled;
  const { C, outputs } = evenOutputs(problem.C.times(T));
  const plant = {
    A: shifted(openLoop(problem, scaled), -disk.center).times(1 / disk.radius),
    B: scaled.B.times(1 / disk.radius),
    C,
  };
  const reachOf = (K: Matrix): number =>
    spectralRadius(plant.A.minus(plant.B.times(K).times(plant.C)));

  let K = zeros(plant.B.columns, plant.C.rows);
  let rim = Math.max(1, 1.1 * reachOf(K));
  for (let round = 1; round <= ROUNDS; round++) {
    context.progress({ stage: 'Moving the poles into the disk', iteration: round });
    const f = normOver(plant, rim);
    const start = f(K);
    if (!start) return undefined;
    const { x, X } = lbfgs(f, start, { tolerance: 1e-3, limit: STEPS }).at;
    K = x;
    if (rim === 1) {
      const root = cholesky(X);
      return root ? { K: inputs.times(K).times(outputs), T: T.times(root) } : undefined;
    }
    const reach = reachOf(K);
    rim = Math.max(1, reach + CLOSING * (rim - reach));
  }
  return undefined;
}

/** log tr((I + C'K'KC) X), where X = E X E' + I and E = (A − BKC)/rim. */
function normOver(
  { A, B, C }: Record<'A' | 'B' | 'C', Matrix>,
  rim: number,
): Smooth<Sample & { X: Matrix }> {
  const I = identity(A.rows);
  return (K) =>
    attempt(() => {
      const gain = K.times(C);
      const E = A.minus(B.times(gain)).times(1 / rim);
      const form = new Lyapunov(E, { discrete: true });
      if (!form.isStable) return null;
      const weight = I.plus(gram(gain.T));
      const [X, P] = [form.solve(I), form.solveAdjoint(weight)];
      const norm = weight.inner(X);
      const slope = gain.plus(B.transposedTimes(P).times(E), -1 / rim);
      const gradient = slope
        .times(X)
        .timesTransposed(C)
        .times(2 / norm);
      return norm > 0 ? { x: K, value: Math.log(norm), gradient, X } : null;
    }) ?? null;
}
