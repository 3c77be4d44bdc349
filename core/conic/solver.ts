import { LIMITS } from '../limits.ts';
import { NumericalError } from '../linalg/index.ts';
import { BestIterates, type Candidate } from './best-iterates.ts';
import { Embedding } from './embedding.ts';
import { equilibrate } from './equilibrate.ts';
import type { ConicOptions, ConicPoint, ConicProblem, ConicSolution } from './problem.ts';
import { ReducedProblem } from './reduction.ts';
import { requireAtMost } from './size.ts';
import { maxNorm } from './vectors.ts';

const LEAST_STEP = 1e-6;

let watcher: ((problem: ConicProblem) => void) | undefined;

/** Shows the watcher every problem before it is solved, whichever method or notebook built it. */
export function watchConicProblems(next: typeof watcher): void {
  watcher = next;
}

/**
 * Minimises x'Px/2 + q'x subject to A x + s = b, s in a product of cones, by Mehrotra's
 * predictor–corrector method on the homogeneous self-dual embedding.
 *
 * Where the problem or its dual has no strictly feasible point, the attainable accuracy is lower,
 * and a problem that is infeasible by less than the tolerance may get either answer.
 */
export function solveConic(problem: ConicProblem, options: ConicOptions = {}): ConicSolution {
  requireSolvable(problem);
  watcher?.(problem);
  const settings = {
    ...options,
    tolerance: options.tolerance ?? 1e-8,
    acceptable: options.acceptable ?? 1e-5,
  };
  const { tolerance, acceptable, warmStart } = settings;
  const scaled = equilibrate(problem);
  const reduced = new ReducedProblem(scaled.problem);
  const start = fits(warmStart, problem) ? reduced.reduce(scaled.toScaled(warmStart)) : undefined;
  const { candidates, iterations } = followPath(
    new Embedding(reduced, start),
    (options.negligibleCost ?? 1) / scaled.costUnit,
    settings,
  );

  const nearest = candidates.reduce((a, b) => (b.accuracy < a.accuracy ? b : a));
  const isAnswer = nearest.accuracy <= Math.max(acceptable, tolerance);
  if (start && !isAnswer) return solveConic(problem, { ...options, warmStart: undefined });
  const { verdict, accuracy, assessment, point } = isAnswer ? nearest : candidates[0];
  const isRay = verdict !== 'optimal';
  const size = isRay ? point.kappa : point.tau;
  const [w, u, v] = [point.w, point.u, point.v].map((part) => part.map((value) => value / size));
  const rayCost = verdict === 'infeasible' ? Infinity : -Infinity;
  return {
    ...scaled.toOriginal(reduced.expand({ w, u, v }, isRay ? 0 : 1)),
    status: isAnswer ? verdict : 'stalled',
    cost: isRay ? rayCost : assessment.cost * scaled.costUnit,
    dualCost: isRay ? rayCost : assessment.dualCost * scaled.costUnit,
    accuracy,
    iterations,
  };
}

function followPath(
  embedding: Embedding,
  negligibleCost: number,
  {
    tolerance,
    acceptable,
    maxIterations = 100,
    onIteration,
  }: ConicOptions & { tolerance: number; acceptable: number },
): { candidates: Candidate[]; iterations: number } {
  const record = new BestIterates(embedding, negligibleCost, acceptable);
  let iterations = 0;
  while (record.accuracy > tolerance && record.isImproving && iterations < maxIterations) {
    if (!embedding.linearise()) break;
    const reach = embedding.maxStep(embedding.predictor(), 1, 0.03);
    const sigma = (1 - reach) ** 2;
    const step = embedding.corrector(sigma);
    // Matrix cones suffer from iterates near their boundary, so keep away while steps are short.
    const damping = 0.9 + 0.09 * reach;
    const length = damping * embedding.maxStep(step, 1 / damping, 0.01);
    if (!(length > LEAST_STEP)) break;
    embedding.move(step, length);

    record.note(embedding);
    const { accuracy } = record;
    const fraction = Math.min(1, Math.max(0, Math.log(accuracy) / Math.log(tolerance)));
    iterations++;
    onIteration?.({ iteration: iterations, accuracy, fraction });
  }
  return { candidates: record.candidates, iterations };
}

function fits(start: ConicPoint | undefined, { A }: ConicProblem): start is ConicPoint {
  return start?.x.length === A.columns && start.s.length === A.rows;
}

function requireSolvable({ P, q, A, b }: ConicProblem): void {
  requireAtMost(A.columns, LIMITS.conicSize, 'variables');
  requireAtMost(A.rows, LIMITS.conicSize, 'constraint rows');
  if (![P.values, q, A.values, b].every((data) => Number.isFinite(maxNorm(data)))) {
    throw new NumericalError('The conic problem holds a number that is not finite.');
  }
}
