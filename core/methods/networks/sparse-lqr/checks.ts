import { type Matrix, diagonalOf } from '../../../linalg/index.ts';
import { CHECK_LIMITS, type Check, defineCheck } from '../../declaration/index.ts';
import { groupPenalty } from '../../optimisation/index.ts';
import type { WeightedPlant } from '../../plant/index.ts';
import {
  type Assessment,
  assess,
  judgeStability,
  stableInEitherTime,
  weightedPlantOf,
} from '../h2/index.ts';
import { totalsBy } from '../path/index.ts';
import { type Input, blocksOf } from './fields.ts';
import { perBlock, unitsOf } from './units.ts';

const stationary = defineCheck(
  'stationary',
  CHECK_LIMITS.stationarity,
  'How far one proximal gradient step moves the unpolished gain, relative to its cost.',
);

export const checks = [stableInEitherTime, stationary];

/** The share of its unit's square that stands in for the variance of a state that the noise misses. */
const SPARE = 1e-12;

/** How far one proximal gradient step moves K, in the metric of the step, relative to the cost. */
function stationarity(
  input: Input,
  plant: WeightedPlant,
  K: Matrix,
  loop: Assessment,
  prices: Float64Array,
): number {
  const { state } = unitsOf(plant, K, loop, input);
  const variances = diagonalOf(loop.X).map(
    (variance, j) => Math.abs(variance) + SPARE * state[j] ** 2,
  );
  const curvatures = perBlock(
    totalsBy(input.inputGroups, diagonalOf(loop.inputPrice().times(2))),
    totalsBy(input.stateGroups, variances),
  );
  const steps = curvatures.map((curvature) => 1 / curvature);
  const blocks = blocksOf(input);
  const stepped = K.minus(blocks.scale(loop.gradient(), steps));
  const D = groupPenalty(blocks, prices).prox(stepped, steps).minus(K);
  const moved = D.inner(blocks.scale(D, curvatures));
  return moved && Math.sqrt(moved / loop.cost);
}

/**
 * The costs and checks of a polished gain K and of the unpolished one. `barred` is the plant with
 * a barrier, if the unpolished gain was found for that.
 */
export function checkDesign(
  input: Input,
  K: Matrix,
  rawK: Matrix,
  prices: Float64Array,
  barred?: WeightedPlant,
): { cost: number; rawCost: number; rawMargin: number; checks: Check[] } {
  const plant = weightedPlantOf(input);
  const raw = assess(plant, rawK);
  const polished = K === rawK ? raw : assess(plant, K);
  const solved = barred ? assess(barred, rawK) : raw;
  const distance =
    raw.margin > 0 ? stationarity(input, barred ?? plant, rawK, solved, prices) : NaN;
  return {
    cost: polished.cost,
    rawCost: raw.cost,
    rawMargin: raw.margin,
    checks: [judgeStability(plant, polished), stationary.judge(distance)],
  };
}
