import { LIMITS } from '../limits.ts';
import { NumericalError } from '../linalg/index.ts';
import { type Equilibrated, equilibrate } from './equilibrate.ts';
import { Feasibility } from './feasibility.ts';
import { moveInside } from './move-inside.ts';
import { followPath } from './path.ts';
import {
  type ConicOptions,
  type ConicPoint,
  type ConicProblem,
  type ConicSolution,
  type Settings,
  hasCost,
  withoutCost,
} from './problem.ts';
import { requireAtMost } from './size.ts';
import { maxNorm } from './vectors.ts';

let watcher: ((problem: ConicProblem) => void) | undefined;

/** Shows the watcher every problem before it is solved, whichever method or notebook built it. */
export function watchConicProblems(next: typeof watcher): void {
  watcher = next;
}

/**
 * Minimises x'Px/2 + q'x subject to A x + s = b, s in a product of cones, by Mehrotra's
 * predictor–corrector method on the homogeneous self-dual embedding.
 *
 * Where the problem or its dual has no strictly feasible point, the attainable accuracy is lower.
 * A problem that is infeasible with no certificate, or unbounded with no ray, is `stalled`.
 */
export function solveConic(problem: ConicProblem, options: ConicOptions = {}): ConicSolution {
  requireSolvable(problem);
  watcher?.(problem);
  const settings: Settings = {
    ...options,
    tolerance: options.tolerance ?? 1e-8,
    acceptable: options.acceptable ?? 1e-5,
    negligibleCost: options.negligibleCost ?? 1,
    maxIterations: options.maxIterations ?? 100,
    warmStart: undefined,
  };
  const { warmStart } = options;
  const scaled = equilibrate(problem);
  const warm = fits(warmStart, problem) && followPath(scaled, { ...settings, warmStart });
  const found = warm && warm.status !== 'stalled' ? warm : followPath(scaled, settings);
  if (!isFeasibilityInDoubt(found, scaled, settings)) return found;

  // A cost slows the way to a certificate, and can hide that no point is feasible.
  const witness = followPath(equilibrate(withoutCost(problem)), settings);
  const iterations = found.iterations + witness.iterations;
  return { ...reconcile(found, witness, scaled, settings), iterations };
}

function isFeasibilityInDoubt(
  { status, suspicion, isCutShort, x }: ConicSolution,
  scaled: Equilibrated,
  { strict }: Settings,
): boolean {
  if (status === 'infeasible' || !hasCost(scaled.original)) return false;
  if (status === 'stalled') return !isCutShort && (strict === true || suspicion === 'infeasible');
  return strict === true && (status === 'unbounded' || !new Feasibility(scaled, x).isWitness);
}

function reconcile(
  found: ConicSolution,
  witness: ConicSolution,
  scaled: Equilibrated,
  settings: Settings,
): ConicSolution {
  if (witness.status === 'infeasible') return witness;
  if (witness.status === 'stalled') {
    const best = found.status === 'unbounded' ? witness : found;
    return { ...best, status: 'stalled', suspicion: witness.suspicion };
  }
  if (found.status === 'optimal') return moveInside(found, witness.x, scaled, settings);
  return found.suspicion === 'infeasible' ? { ...found, suspicion: undefined } : found;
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
