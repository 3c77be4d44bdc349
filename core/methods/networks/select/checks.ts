import type { Matrix } from '../../../linalg/index.ts';
import { CHECK_LIMITS, type Check, defineCheck } from '../../declaration/index.ts';
import { type Plant, assess, stable } from '../h2/index.ts';
import { lossAgainst } from '../path/index.ts';

const notBelowCentral = defineCheck(
  'not below the central cost',
  CHECK_LIMITS.costSaving,
  '1 - cost / centralCost: fewer candidates cannot do better than all.',
);

export const checks = [stable, notBelowCentral];

export function checkSelection(
  plant: Plant,
  K: Matrix,
  centralCost: number,
): { cost: number; checks: Check[] } {
  const loop = assess(plant, K);
  const saving = -lossAgainst(centralCost, loop.cost);
  return {
    cost: loop.cost,
    checks: [stable.judge(loop.abscissa), notBelowCentral.judge(saving)],
  };
}
