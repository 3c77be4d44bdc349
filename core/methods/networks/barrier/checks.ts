import type { Matrix } from '../../../linalg/index.ts';
import { type Check, atMost } from '../../declaration/index.ts';
import { type Region, excessOver } from './region.ts';

export const CONSTRAINTS_HELP =
  'The most by which x breaks a bound, the budget or a row of H x ≤ h, relative to the size of its terms.';

export function checkConstraints(region: Region, x: Matrix): Check {
  return atMost('constraints met', excessOver(region, x), 1e-6);
}
