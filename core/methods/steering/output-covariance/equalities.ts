import { type Affine, Program, congruent, total } from '../../../conic/index.ts';
import {
  type Matrix,
  congruence,
  diagonalOf,
  identity,
  largest,
  maxAbs,
  pack,
  reciprocals,
  scaleBoth,
  scaleColumns,
  solveCholesky,
  symmetricFunction,
  zeros,
} from '../../../linalg/index.ts';
import { type Progress, reportTo } from '../../declaration/index.ts';
import type { Start } from './newton.ts';
import { conflictAt } from './obstacles.ts';
import type { Design, Recorder } from './record.ts';
import type { Sweeper } from './sweep.ts';
import { plus } from './weights.ts';

/** A variance below this, in the program's units, is taken as zero. */
const NEGLIGIBLE = 1e-9;
/** Shares of the way from the optimal weights, where M may be singular, to some where it is not. */
const RETREATS = [0, 1e-10, 1e-9, 1e-8, 1e-7, 1e-6];

/**
 * Exact limits as a semidefinite program in Z_k = cov([x; u]), with K = −Z_ux Z_xx⁺ and the rest of
 * Z_uu as dither. Unlike Newton's method it proves a conflict, and reaches an optimum that has dither.
 */
export function assignByProgram(
  { problem, sweeper }: Recorder,
  start: Start,
  context: { progress: (progress: Progress) => void },
): Design | undefined {
  const { stages, layout } = sweeper;
  const n = stages[0].AB.rows;
  const typical = sweeper.run(start.weights, start.mu);
  if (!typical) return undefined;
  const units = unitsOf(sweeper, start.mu);

  const program = new Program();
  const Z = stages.map(({ AB }) => program.semidefinite(AB.columns));
  const equalities = stages.flatMap(({ F, blocks, news, error }, k) => {
    const toUnits = reciprocals(units[k].slice(0, n));
    const carried: Affine | Matrix =
      k === 0 ? zeros(n) : congruent(scaleBoth(stages[k - 1].AB, toUnits, units[k - 1]), Z[k - 1]);
    program.requireEqual(
      Z[k].block(0, 0, n, n).minus(carried),
      scaleBoth(news, toUnits, toUnits).symmetrised(),
    );
    let first = 0;
    return blocks.map(({ size }) => {
      const rows = F.block(first, 0, size, F.columns);
      first += size;
      const left = identity(size).minus(congruence(rows.block(0, 0, size, n), error));
      return program.requireEqual(left, congruent(scaleColumns(rows, units[k]), Z[k]));
    });
  });
  const cost = total(stages.map(({ base }, k) => Z[k].inner(scaleBoth(base, units[k], units[k]))));
  const onIteration = reportTo(context, 'Assigning the covariances');
  const solution = program.minimise(cost.times(1 / typical.cost), {
    tolerance: 1e-10,
    onIteration,
  });

  const prices = new Float64Array(layout.length);
  layout.blocks.forEach(({ at }, i) =>
    prices.set(pack(solution.dual(equalities[i]).times(typical.cost)), at),
  );
  if (solution.status === 'infeasible') throw conflictAt(problem, layout.heaviest(prices), true);
  if (solution.status !== 'optimal') return undefined;

  const inwards = plus(start.weights, prices, -1);
  const sweeps = RETREATS.flatMap((share) => sweeper.run(plus(prices, inwards, share)) ?? []);
  const { weights, dual } = sweeps.reduce((a, b) => (b.dual > a.dual ? b : a), typical);
  const laws = Z.slice(0, -1).map((own, k) => lawOf(solution.value(own), units[k], n));
  const hasDither = largest(laws.map(({ dither }) => maxAbs(dither))) > 0;
  return {
    K: laws.map(({ K }) => K),
    dither: hasDither ? laws.map(({ dither }) => dither) : undefined,
    weights,
    lowerBound: dual,
  };
}

/** The deviation of each entry of [x; u] in the last sweep, but not far below its mean over the steps. */
function unitsOf({ gains }: Sweeper, dither: number): Float64Array[] {
  const variances = gains.map(({ J, P, factor }) => {
    const own = diagonalOf(congruence(J, P));
    const added = diagonalOf(solveCholesky(factor, identity(factor.rows)));
    added.forEach((variance, j) => (own[P.rows + j] += dither * variance));
    return own;
  });
  const sums = variances.slice(0, -1).reduce((a, b) => plus(a, b));
  return variances.map((own) =>
    plus(own, sums, 1e-3 / gains.length).map((variance) => Math.sqrt(variance) || 1),
  );
}

function lawOf(Z: Matrix, units: Float64Array, n: number): { K: Matrix; dither: Matrix } {
  const m = Z.rows - n;
  const [states, inputs] = [units.slice(0, n), units.slice(n)];
  const inverse = symmetricFunction(Z.block(0, 0, n, n), (value) =>
    value > NEGLIGIBLE ? 1 / value : 0,
  );
  const cross = Z.block(n, 0, m, n);
  const rest = Z.block(n, n, m, m).minus(congruence(cross, inverse));
  const dither = symmetricFunction(rest, (value) => (value > NEGLIGIBLE ? value : 0));
  return {
    K: scaleBoth(cross.times(inverse).times(-1), inputs, reciprocals(states)),
    dither: scaleBoth(dither, inputs, inputs),
  };
}
