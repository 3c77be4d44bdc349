import { type Matrix, largest, maxAbs } from '../../../linalg/index.ts';
import { type Check, below } from '../../declaration/index.ts';
import { assess, checkStable } from '../h2/index.ts';
import { deviationsOf } from './deviations.ts';
import type { Input } from './fields.ts';

/** The cost and the checks of the network with the Laplacian K added. */
export function checkNetwork(input: Input, K: Matrix): { cost: number; checks: Check[] } {
  const { plant, U, L } = deviationsOf(input);
  const loop = assess(plant, K.times(U));
  const imbalance = largest(K.sum('column').map(Math.abs)) / maxAbs(L.plus(K));
  return { cost: loop.cost, checks: [checkStable(loop), below('balanced', imbalance, 1e-6)] };
}
