import { integrateNoise } from '../../../control/index.ts';
import {
  type Matrix,
  beside,
  blocks,
  column,
  congruence,
  expm,
  gram,
  identity,
  isFinite,
  largest,
  range,
  shifted,
  solve,
  spectralRadius,
  stack,
  sum,
  symmetricEigenvalues,
  unlessItBreaksDown,
  zeros,
} from '../../../linalg/index.ts';
import { type PositiveSystem, closedLoop } from '../positive/index.ts';

/**
 * The mean of |Cψ|² + x'Rx in the periodic steady state, for the worst constant d of unit length;
 * `null` if the cycle is unstable. It follows z = (ψ, d) through the stages.
 */
export function scheduleCost(
  system: PositiveSystem,
  R: Matrix,
  schedule: Matrix,
  period: number,
): number | null {
  const { B, C } = system;
  const [n, q] = [B.rows, B.columns];
  const dwell = period / schedule.rows;
  const doses = range(schedule.rows).map((stage) => column(schedule.getRow(stage)));
  const stages = doses.map((x) => blocks([[closedLoop(system, x), B], [zeros(q, n + q)]]));

  const reached = [identity(n + q)];
  for (const [stage, Z] of stages.entries()) {
    const step = unlessItBreaksDown(() => expm(Z.times(dwell)));
    if (!step) return null;
    reached.push(step.times(reached[stage]));
  }
  const cycle = reached[stages.length];
  const monodromy = cycle.block(0, 0, n, n);
  if (!isFinite(cycle) || spectralRadius(monodromy) >= 1 - 1e-14) return null;

  const start = stack([
    solve(shifted(monodromy.times(-1), 1), cycle.block(0, n, n, q)),
    identity(q),
  ]);
  const weight = gram(beside([C, zeros(C.rows, q)]).T);
  const energy = stages
    .map((Z, stage) =>
      congruence(reached[stage].times(start).T, integrateNoise(Z.T, weight, dwell)),
    )
    .reduce((total, part) => total.plus(part));
  const effort = sum(doses.map((x) => x.inner(R.times(x)))) / doses.length;
  return largest(symmetricEigenvalues(energy)) / period + effort;
}
