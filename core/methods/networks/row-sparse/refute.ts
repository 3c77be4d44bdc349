// Proofs that no feedback reproduces the observations, even to the tolerance of their check.
import { Program, product } from '../../../conic/index.ts';
import { type Matrix, congruence, diagonalOf, nullSpace } from '../../../linalg/index.ts';
import { CHECK_LIMITS, type Refusal, infeasible } from '../../declaration/index.ts';
import type { Watch } from '../../optimisation/index.ts';
import { chooseUnits, toUnits } from '../../units/index.ts';
import { assess, plantInUnits } from '../h2/index.ts';
import { dependenceOf } from './dependence.ts';
import { equationMatrix } from './observations.ts';
import type { RowSparseProblem } from './problem.ts';
import { suitsConicForm } from './sdp.ts';

function unreachableData(): Refusal {
  return infeasible('No feedback through B reproduces the observed entries.', 'observed');
}

/** Refuses observations that contradict the Lyapunov equation, or each other. K is any stabilising gain. */
export function requireConsistent(problem: RowSparseProblem, K: Matrix): void {
  if (dependenceOf(problem, K).isContradictory) throw unreachableData();
}

/**
 * Refuses the observations if the cone solver has a certificate that no X ⪰ 0 meets them and the
 * Lyapunov equation. The stabilising gain K only gives the units.
 */
export function requireReachable(
  { plant, observations }: RowSparseProblem,
  K: Matrix,
  watch: Watch,
): void {
  if (!suitsConicForm(plant.B)) return;
  const { X: start, rate } = assess(plant, K);
  const units = chooseUnits({
    A: [plant.A],
    B: [plant.B],
    variances: diagonalOf(start),
    rate,
  });
  const { A, B, noise: V } = plantInUnits(units, plant);
  const C = toUnits(units, 'stateRows', observations.C);
  const slack = CHECK_LIMITS.conicExcess.at();

  const program = new Program();
  const X = program.semidefinite(A.rows);
  // Y can balance all of the equation but the part that no input reaches.
  const N = nullSpace(B.T);
  if (N.columns > 0) {
    const drift = product(N.transposedTimes(A), X, N);
    program.requireEqual(drift.plusTranspose(), congruence(N.T, V).times(-1));
  }
  for (const equation of observations.equations) {
    const entry = X.inner(equationMatrix(C, equation));
    program.requireAtLeast(entry, equation.value - slack);
    program.requireAtMost(entry, equation.value + slack);
  }
  const { status } = program.minimise(0, { onIteration: ({ accuracy }) => watch(accuracy) });
  if (status === 'infeasible') throw unreachableData();
}
