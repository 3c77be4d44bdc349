import { type Affine, Program, congruent, total } from '../../../conic/index.ts';
import {
  type Matrix,
  congruence,
  diagonalOf,
  identity,
  reciprocals,
  scaleBoth,
  scaleColumns,
  zeros,
} from '../../../linalg/index.ts';
import { type Progress, reportTo } from '../../declaration/index.ts';
import { conflictAt } from './obstacles.ts';
import type { Sweeper } from './sweep.ts';

/**
 * Throws if no covariances Z_k of [x; u] obey the dynamics and equal the limits. Newton's method
 * cannot prove this, since its weights may have any sign. The last sweep sets the units.
 */
export function requireAssignable(
  { stages, gains }: Sweeper,
  context: { progress: (progress: Progress) => void },
): void {
  const n = stages[0].AB.rows;
  const units = unitsOf(gains.map(({ J, P }) => congruence(J, P)));
  const toUnits = reciprocals(units.slice(0, n));
  const program = new Program();
  let carried: Affine | Matrix = zeros(n);
  const sizes: Affine[] = [];
  const equalities = stages.flatMap(({ AB, F, blocks, news, error }) => {
    const Z = program.semidefinite(AB.columns);
    sizes.push(Z.trace());
    program.requireEqual(Z.block(0, 0, n, n).minus(carried), scaleBoth(news, toUnits, toUnits));
    carried = congruent(scaleBoth(AB, toUnits, units), Z);
    let first = 0;
    return blocks.map(({ bound, size }) => {
      const rows = F.block(first, 0, size, F.columns);
      first += size;
      const left = identity(size).minus(congruence(rows.block(0, 0, size, n), error));
      const constraint = program.requireEqual(congruent(scaleColumns(rows, units), Z), left);
      return { bound, constraint };
    });
  });
  const onIteration = reportTo(context, 'Testing the limits');
  const solution = program.minimise(total(sizes).times(1 / sizes.length), { onIteration });
  if (solution.status !== 'infeasible') return;
  const prices = equalities.map(({ constraint }) => solution.dual(constraint).norm());
  const tightest = prices.reduce((best, price, i) => (price > prices[best] ? i : best), 0);
  throw conflictAt(equalities[tightest].bound, true);
}

/** The root mean square of each entry of [x; u] over the horizon. */
function unitsOf(covariances: readonly Matrix[]): Float64Array {
  const all = covariances.reduce((a, b) => a.plus(b));
  return diagonalOf(all).map((variance) => Math.sqrt(variance / covariances.length) || 1);
}
