import type { Matrix } from '../../../linalg/index.ts';
import { type Check, below } from '../../declaration/index.ts';
import { type Plant, assess, checkStable } from '../h2/index.ts';
import { lossAgainst } from '../path/index.ts';

export function checkSelection(
  plant: Plant,
  K: Matrix,
  centralCost: number,
): { cost: number; checks: Check[] } {
  const loop = assess(plant, K);
  const saving = -lossAgainst(centralCost, loop.cost);
  return {
    cost: loop.cost,
    checks: [checkStable(loop), below('not below the central cost', saving, 1e-7)],
  };
}
