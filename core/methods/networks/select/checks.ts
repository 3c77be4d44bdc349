import { type Matrix, rowLengths } from '../../../linalg/index.ts';
import { CHECK_LIMITS, type Verdict, defineCheck } from '../../declaration/index.ts';
import { priceOf } from '../../optimisation/index.ts';
import type { WeightedPlant } from '../../plant/index.ts';
import { assess, judgeStability, stableInEitherTime } from '../h2/index.ts';
import { lossAgainst } from '../path/index.ts';
import {
  type Bound,
  checkOptimality,
  dualityGap,
  gapOf,
  polishedGap,
} from '../row-sparse/index.ts';

const notBelowCentral = defineCheck(
  'not below the central cost',
  CHECK_LIMITS.costSaving,
  '1 - cost / centralCost: fewer candidates cannot do better than all.',
);

export const checks = [stableInEitherTime, notBelowCentral, dualityGap, polishedGap];

/** A gain before polishing, with what its objective is judged by. */
export interface Raw {
  K: Matrix;
  prices: Float64Array;
  bound?: Bound;
}

/** The Riccati design on the kept candidates, with the least cost that its equation gives. */
export interface Polished {
  K: Matrix;
  cost: number;
}

export function checkSelection(
  plant: WeightedPlant,
  centralCost: number,
  { K, prices, bound }: Raw,
  polished?: Polished,
): { cost: number; rawCost: number; objective: number } & Verdict {
  const raw = assess(plant, K);
  const loop = polished ? assess(plant, polished.K) : raw;
  const objective = raw.cost + priceOf(prices, rowLengths(K.times(raw.X)));
  const negligible = bound?.negligible ?? 0;
  const optimality = checkOptimality(
    gapOf(objective, bound),
    polished && gapOf(loop.cost, { least: polished.cost, negligible }),
  );
  const saving = -lossAgainst(centralCost, loop.cost);
  return {
    cost: loop.cost,
    rawCost: raw.cost,
    objective,
    checks: [judgeStability(plant, loop), notBelowCentral.judge(saving), ...optimality.checks],
    message: optimality.message,
  };
}
