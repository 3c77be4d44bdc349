import { range } from '../linalg/index.ts';
import type { Equilibrated } from './equilibrate.ts';
import { Feasibility } from './feasibility.ts';
import { FAINT_COST, negligibleCost } from './optimality.ts';
import { type ConicSolution, type Settings, costAt, slackAt } from './problem.ts';

/** Of the way to the feasible point: 0, and from 3e-16 to 1. */
const SHARES = [0, ...range(32).map((k) => 10 ** ((k - 31) / 2))];

/**
 * The path nears an optimum from outside the cones, by more than a margin like eps allows. This goes
 * the least way towards a feasible point that ends inside them, or else keeps the margins. If both
 * would cost more than the acceptable error, the solution is `stalled`.
 */
export function moveInside(
  optimum: ConicSolution,
  feasible: Float64Array,
  scaled: Equilibrated,
  settings: Settings,
): ConicSolution {
  const { original: problem } = scaled;
  const { acceptable } = settings;
  const start = costAt(problem, optimum.x);

  function firstWhere(
    test: (at: Feasibility) => boolean,
    floor: number,
  ): ConicSolution | undefined {
    for (const share of SHARES) {
      const x = optimum.x.map((value, j) => value + share * (feasible[j] - value));
      const rise = costAt(problem, x) - start;
      const loss = rise / Math.max(Math.abs(optimum.cost), floor);
      if (loss > acceptable) break;
      if (!test(new Feasibility(scaled, x))) continue;
      const accuracy = Math.max(optimum.accuracy, loss);
      return { ...optimum, x, s: slackAt(problem, x), cost: optimum.cost + rise, accuracy };
    }
    return undefined;
  }

  const negligible = negligibleCost(scaled, settings);
  return (
    firstWhere((at) => at.isWitness, FAINT_COST * negligible) ??
    firstWhere((at) => at.keepsMargins(acceptable), negligible) ?? { ...optimum, status: 'stalled' }
  );
}
